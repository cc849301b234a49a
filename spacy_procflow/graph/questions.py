"""Walks over a graph. They also end on the cycles that a corpus's graphs can have."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

from .parts import Node
from .values import SECONDS, Value

if TYPE_CHECKING:
    from .model import FlowGraph


class Flow:
    """Each node's neighbours, as the graph stood when this was made."""

    def __init__(self, graph: "FlowGraph") -> None:
        self.nodes = graph.nodes
        self.sources: dict[Node, list[Node]] = defaultdict(list)
        self.targets: dict[Node, list[Node]] = defaultdict(list)
        for arc in graph.arcs:
            self.sources[arc.target].append(arc.source)
            self.targets[arc.source].append(arc.target)

    def order(self) -> list[Node]:
        """Each node after all that flows into it, and otherwise as in the text."""
        nodes = sorted(self.nodes, key=lambda node: node.start)
        place = {node: number for number, node in enumerate(nodes)}
        waiting = {node: len(self.sources[node]) for node in nodes}
        ready = [place[node] for node in nodes if not waiting[node]]
        ordered = []
        while waiting:
            # With nothing ready, the rest holds a cycle: enter it at its first node.
            node = nodes[heapq.heappop(ready)] if ready else next(iter(waiting))
            del waiting[node]
            ordered.append(node)
            for target in filter(waiting.__contains__, self.targets[node]):
                waiting[target] -= 1
                if not waiting[target]:
                    heapq.heappush(ready, place[target])
        return ordered

    def _reached(self, starts: Iterable[Node], onward: dict[Node, list[Node]]) -> set[Node]:
        reached: set[Node] = set()
        pending = list(starts)
        while pending:
            fresh = set(onward[pending.pop()]) - reached
            reached |= fresh
            pending += fresh
        return reached

    def upstream(self, *nodes: Node) -> set[Node]:
        return self._reached(nodes, self.sources)

    def downstream(self, *nodes: Node) -> set[Node]:
        return self._reached(nodes, self.targets)

    def stages(self) -> list[list[Node]]:
        depth: dict[Node, int] = {}
        stages: dict[int, list[Node]] = defaultdict(list)
        for node in self.order():
            depth[node] = (
                max((depth.get(s, 0) for s in self.sources[node]), default=0) + node.is_action
            )
            if node.is_action:
                stages[depth[node]].append(node)
        return [stages[number] for number in sorted(stages)]

    def stated_time(self) -> Value | None:
        durations = {
            node: node.value
            for node in self.nodes
            if node.value and node.value.unit == SECONDS and (node.value.min or node.value.max)
        }
        if not durations:
            return None
        low = self._longest({node: v.min or v.max for node, v in durations.items()})
        high = self._longest({node: v.max or v.min for node, v in durations.items()})
        approximate = any(value.approximate for value in durations.values())
        return Value("duration", low, high, SECONDS, approximate)

    def _longest(self, seconds: dict[Node, Fraction | None]) -> Fraction:
        """A duration is spent at the node that it modifies, after all else has arrived there."""
        finish: dict[Node, Fraction] = {}
        for node in self.order():
            sources = self.sources[node]
            arrival = max((finish.get(source, 0) for source in sources), default=0)
            finish[node] = Fraction(arrival + sum(seconds.get(source) or 0 for source in sources))
        return max(finish.values())
