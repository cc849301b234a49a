"""A graph as text for a terminal: step by step, each action with what flows into it."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ..text.steps import Step, find_steps
from .parts import Arc, Node
from .showing import is_doubtful, printable

if TYPE_CHECKING:
    from .model import FlowGraph


class _Outline:
    def __init__(self, graph: "FlowGraph") -> None:
        self.into: dict[Node, list[Arc]] = defaultdict(list)
        for arc in sorted(graph.arcs, key=lambda arc: arc.source.start):
            self.into[arc.target].append(arc)
        roots = graph.roots
        headings = [node for node in graph.nodes if node.is_action or node in roots]
        self.numbers = {node: number for number, node in enumerate(headings, 1)}

    def name(self, node: Node) -> str:
        number = f"#{self.numbers[node]} " if node in self.numbers else ""
        return number + printable(node.lemma or node.text)

    def source(self, arc: Arc, depth: int = 0) -> str:
        """An action by its number; anything else with what flows into it in turn."""
        text = self.name(arc.source) + "?" * is_doubtful(arc.score)
        inner = self.into[arc.source]
        if arc.source in self.numbers or not inner:
            return text
        if depth > 3:
            return f"{text} (…)"
        return f"{text} ({', '.join(f'{a.label} {self.source(a, depth + 1)}' for a in inner)})"

    def lines(self, action: Node) -> list[str]:
        by_label = defaultdict(list)
        for arc in self.into[action]:
            by_label[arc.label].append(self.source(arc))
        arguments = [f"       {label:<10}{', '.join(each)}" for label, each in by_label.items()]
        return [f"   {self.name(action)}", *arguments]


def steps_with_nodes(graph: "FlowGraph") -> list[Step]:
    """A graph keeps only its nodes' step numbers, so a step here is the lines that hold those."""
    text, steps = graph.text + "\n", []
    nodes = sorted(graph.nodes, key=lambda node: node.start)
    for start, end, number in find_steps(graph.text):
        inside = (node for node in nodes if start <= node.start < end)
        for step, group in groupby(inside, lambda node: node.step):
            held = list(group)
            first, last = text.rfind("\n", 0, held[0].start) + 1, text.find("\n", held[-1].end)
            steps.append(Step(max(start, first), min(end, last), step or number))
    return steps


def to_outline(graph: "FlowGraph", steps: Sequence[tuple[int, int, int]]) -> str:
    """`steps` are each step's start, end and number. A question mark shows a doubtful arc."""
    if not graph.nodes:
        return "(no concepts found)\n"
    outline = _Outline(graph)
    rows = [(start, 0, [f"{n}. {printable(graph.text[start:end])}"]) for start, end, n in steps]
    rows += [(action.start, 1, outline.lines(action)) for action in outline.numbers]
    lines = [line for *_, lines in sorted(rows) for line in lines]
    if unused := graph.unused_ingredients:
        lines.append(printable(f"Used in no step: {', '.join(item.name for item in unused)}"))
    return "\n".join(lines) + "\n"
