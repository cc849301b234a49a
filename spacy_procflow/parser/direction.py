"""Labels that are easier to learn backwards.

The parser chooses where each concept flows. Where a corpus points from a thing to each of its many
modifiers, it is the modifier that has one choice to make.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from ..graph import FlowGraph
from ..learning.trees import reaches


def fanning_labels(graphs: Sequence[FlowGraph]) -> list[str]:
    """Those whose sources have far more arcs out than their targets have arcs in."""
    fan_out: Counter[str] = Counter()
    fan_in: Counter[str] = Counter()
    for graph in graphs:
        sources = Counter(arc.source for arc in graph.arcs)
        targets = Counter(arc.target for arc in graph.arcs)
        for arc in graph.arcs:
            fan_out[arc.label] += sources[arc.source]
            fan_in[arc.label] += targets[arc.target]
    return sorted(label for label in fan_out if fan_in[label] < 0.6 * fan_out[label])


def turned(graph: FlowGraph, labels: Collection[str]) -> FlowGraph:
    arcs = [
        replace(arc, source=arc.target, target=arc.source) if arc.label in labels else arc
        for arc in graph.arcs
    ]
    return replace(graph, arcs=arcs)


def without_cycles(graph: FlowGraph) -> FlowGraph:
    """Of a parsed graph, whose ids count from 0. Each cycle loses its least likely arc."""
    onward: list[list[int]] = [[] for _ in graph.nodes]
    kept = set()
    for arc in sorted(graph.arcs, key=lambda arc: -(arc.score or 0)):
        source, target = arc.source.id, arc.target.id
        if not reaches(onward, target, source):
            onward[source].append(target)
            kept.add(arc)
    return replace(graph, arcs=[arc for arc in graph.arcs if arc in kept])
