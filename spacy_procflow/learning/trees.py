"""Chu-Liu-Edmonds over a list of candidate arcs, and paths in the result.

It is written here because the ready-made binding is under the GPL and needs a dense matrix.
"""

import numpy as np

from .arrays import Floats, Ints, running_total

# More than any tree can gain by having another root.
_ROOT_TOLL = 1e8


def _best_in_groups(groups: Ints, scores: Floats, size: int) -> Ints:
    """The place of each group's first highest score, or -1 for an empty group."""
    top = np.full(size, -np.inf)
    np.maximum.at(top, groups, scores)
    winners = np.flatnonzero(scores == top[groups])[::-1]
    best = np.full(size, -1)
    best[groups[winners]] = winners
    return best


def _one_node_of_each_cycle(heads: Ints) -> list[int]:
    """A root is its own head, and is no cycle."""
    far, lowest = heads, np.arange(len(heads))
    for _ in range(len(heads).bit_length()):
        far, lowest = far[far], np.minimum(lowest, lowest[far])
    # Not `np.unique`, whose first call here would import numpy.ma.
    return sorted(set(lowest[far[heads[far] != far]].tolist()))


class _Contraction:
    """Nodes with their best arcs. A cycle becomes a new node, at a cost of only its own arcs."""

    def __init__(self, sources: Ints, targets: Ints, scores: Floats, best: Ints) -> None:
        self.sources, self.targets, self.size = sources, targets, len(best)
        self.is_root = sources == targets
        self.losses = scores[best][sources] - scores  # against the best arc of the same node
        self.best: list[int] = best.tolist()
        self.outermost = np.arange(self.size)  # the node that each first node now lies in
        self.merged_into: dict[int, int] = {}
        self._merged: dict[int, tuple[Ints, Ints]] = {}
        self._by_source = np.argsort(sources, kind="stable")
        self._firsts = running_total(np.bincount(sources)).tolist()

    def cycle_from(self, start: int) -> list[int]:
        """Empty if the best arcs don't lead back to the start."""
        path, node = {start: None}, start
        while (node := self.outermost.item(self.targets.item(self.best[node]))) not in path:
            path[node] = None
        return list(path) if node == start and len(path) > 1 else []

    def _members_and_arcs(self, node: int) -> tuple[Ints, Ints]:
        if node >= self.size:
            return self._merged.pop(node)
        return np.array([node]), self._by_source[self._firsts[node] : self._firsts[node + 1]]

    def merge(self, cycle: list[int]) -> int:
        node = len(self.best)
        members, arcs = map(np.concatenate, zip(*map(self._members_and_arcs, cycle), strict=True))
        self.outermost[members] = node
        self.merged_into |= dict.fromkeys(cycle, node)
        arcs = np.sort(arcs[(self.outermost[self.targets[arcs]] != node) | self.is_root[arcs]])
        if len(arcs) > 2 * self.size:
            # Of the arcs to one target, only the best can ever be chosen.
            places = _best_in_groups(self.targets[arcs], -self.losses[arcs], self.size)
            arcs = arcs[np.sort(places[places >= 0])]
        self.best.append(int(arcs[self.losses[arcs].argmin()]))
        self.losses[arcs] -= self.losses[self.best[node]]
        self._merged[node] = members, arcs
        return node

    def expanded(self) -> Ints:
        """Each cycle is opened where its arc out starts."""
        best, opened = self.best.copy(), set()
        for node in reversed(range(self.size, len(best))):
            inner = int(self.sources[best[node]])
            while node not in opened and inner != node:
                opened.add(inner)
                best[inner], inner = best[node], self.merged_into[inner]
        return np.array(best[: self.size], np.int64)


def spanning_arcs(sources: Ints, targets: Ints, scores: Floats, size: int) -> Ints:
    """For each node, the number of its arc out in the best forest.

    An arc from a node to itself makes it a root, and every node must have such an arc.
    """
    scores = scores.astype(np.float64)
    best = _best_in_groups(sources, scores, size)
    if not (pending := _one_node_of_each_cycle(targets[best])):
        return best
    contraction = _Contraction(sources, targets, scores, best)
    for node in pending:
        while cycle := contraction.cycle_from(node):
            node = contraction.merge(cycle)
    return contraction.expanded()


def single_root_arcs(sources: Ints, targets: Ints, scores: Floats, groups: Ints) -> Ints:
    """Like `spanning_arcs`, with as few roots in each group of nodes as the candidates allow."""
    is_root = sources == targets
    best = spanning_arcs(sources, targets, scores, len(groups))
    again = (np.bincount(groups, is_root[best]) > 1)[groups]
    if again.any():
        arcs, numbers = np.flatnonzero(again[sources]), np.cumsum(again) - 1
        tolled = scores[arcs].astype(np.float64) - _ROOT_TOLL * is_root[arcs]
        ends = numbers[sources[arcs]], numbers[targets[arcs]]
        best[again] = arcs[spanning_arcs(*ends, tolled, int(again.sum()))]
    return best


def paths(heads: Ints) -> tuple[Ints, Ints]:
    """Each node with each that following heads leads it to, itself included."""
    starts, reached = [np.arange(len(heads))], [np.arange(len(heads))]
    while (moving := heads[reached[-1]] != reached[-1]).any():
        starts.append(starts[-1][moving])
        reached.append(heads[reached[-1][moving]])
    return np.concatenate(starts), np.concatenate(reached)


def reaches(onward: list[list[int]], start: int, goal: int) -> bool:
    """Whether a path leads from start to goal, given the targets of each node's arcs."""
    seen, pending = {start}, [start]
    while pending and goal not in seen:
        fresh = set(onward[pending.pop()]) - seen
        seen |= fresh
        pending += fresh
    return goal in seen
