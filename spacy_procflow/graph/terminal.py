"""A graph as text for a terminal: step by step, each action with what flows into it."""

import re
from collections import defaultdict
from collections.abc import Sequence

from .model import Arc, FlowGraph, Node

DOUBTFUL_BELOW = 0.7
_CONTROL = re.compile(r"[\0-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """On one line, and with nothing that a terminal would obey."""
    return _CONTROL.sub("\ufffd", " ".join(text.split()))


class _Outline:
    def __init__(self, graph: FlowGraph) -> None:
        self.into: dict[Node, list[Arc]] = defaultdict(list)
        for arc in sorted(graph.arcs, key=lambda arc: arc.source.start):
            self.into[arc.target].append(arc)
        roots = graph.roots
        headings = [node for node in graph.nodes if node.lemma is not None or node in roots]
        self.numbers = {node: number for number, node in enumerate(headings, 1)}

    def name(self, node: Node) -> str:
        number = f"#{self.numbers[node]} " if node in self.numbers else ""
        return number + printable(node.lemma or node.text)

    def source(self, arc: Arc, depth: int = 0) -> str:
        """An action by its number; anything else with what flows into it in turn."""
        text = self.name(arc.source) + "?" * (arc.score is not None and arc.score < DOUBTFUL_BELOW)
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


def to_outline(graph: FlowGraph, steps: Sequence[tuple[int, int, int]]) -> str:
    """`steps` are each step's start, end and number. A question mark shows a doubtful arc."""
    if not graph.nodes:
        return "(no concepts found)\n"
    outline = _Outline(graph)
    rows = [(start, 0, [f"{n}. {printable(graph.text[start:end])}"]) for start, end, n in steps]
    rows += [(action.start, 1, outline.lines(action)) for action in outline.numbers]
    return "".join(f"{line}\n" for *_, lines in sorted(rows) for line in lines)
