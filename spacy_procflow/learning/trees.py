"""Chu-Liu-Edmonds over a list of candidate arcs.

It is written here because the ready-made binding is under the GPL and needs a dense matrix.
"""

import numpy as np

from .arrays import Flags, Floats, Ints

# More than any tree can gain by having another root.
_ROOT_TOLL = 1e8


def _best_arc_out(sources: Ints, scores: Floats, size: int) -> Ints:
    top = np.full(size, -np.inf)
    np.maximum.at(top, sources, scores)
    winners = np.flatnonzero(scores == top[sources])[::-1]
    best = np.empty(size, np.int64)
    best[sources[winners]] = winners
    return best


def _cycles(heads: Ints) -> tuple[Flags, Ints]:
    """Which nodes lie on a cycle, and the lowest node of it. A root is its own head."""
    nodes = np.arange(len(heads))
    far, lowest = heads, nodes
    for _ in range(len(heads).bit_length()):
        far, lowest = far[far], np.minimum(lowest, lowest[far])
    on_cycle = np.zeros(len(heads), bool)
    on_cycle[far] = True
    return on_cycle & (heads != nodes), lowest


def spanning_arcs(sources: Ints, targets: Ints, scores: Floats, size: int) -> Ints:
    """For each node, the number of its arc out in the best forest.

    An arc from a node to itself makes it a root, and every node must have such an arc.
    """
    is_root = sources == targets
    scores = scores.astype(np.float64)
    contractions = []
    while True:
        best = _best_arc_out(sources, scores, size)
        on_cycle, lowest = _cycles(targets[best])
        if not on_cycle.any():
            break
        kept_nodes, merged = np.unique(
            np.where(on_cycle, lowest, np.arange(size)), return_inverse=True
        )
        kept = np.flatnonzero((merged[sources] != merged[targets]) | is_root)
        contractions.append((best, kept, sources))
        scores = (scores - scores[best][sources])[kept]
        sources, targets, is_root = merged[sources[kept]], merged[targets[kept]], is_root[kept]
        size = len(kept_nodes)
    for inner, kept, inner_sources in reversed(contractions):
        chosen = kept[best]
        inner[inner_sources[chosen]] = chosen
        best = inner
    return best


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
