"""A corpus's graph as it is being read: every arc is kept, and each oddity noted with its line."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..graph import Arc, FlowGraph, Node
from .faults import Fault
from .record import Record


class Line(NamedTuple):
    file: Path
    number: int


def numbered(file: Path, lines: list[str]) -> Iterator[tuple[Line, str]]:
    """The lines that hold something. Old editors end a file with Ctrl-Z."""
    for number, text in enumerate(lines, 1):
        if text.strip("\x1a").strip():
            yield Line(file, number), text.rstrip("\x1a")


def blocks(file: Path, lines: list[str]) -> list[list[tuple[Line, str]]]:
    """The runs of lines between empty ones."""
    runs: list[list[tuple[Line, str]]] = []
    for line, text in numbered(file, lines):
        if not runs or runs[-1][-1][0].number < line.number - 1:
            runs.append([])
        runs[-1].append((line, text))
    return runs


class GraphDraft:
    def __init__(self, text: str = "") -> None:
        self.text = text
        self.nodes: dict[Node, Line] = {}
        self.arcs: list[tuple[Arc, Line]] = []
        self.faults: list[Fault] = []

    def error(self, line: Line, message: str) -> None:
        self.faults.append(Fault(str(line.file), line.number, message))

    def notice(self, line: Line, message: str) -> None:
        self.faults.append(Fault(str(line.file), line.number, message, loses_data=False))

    def add_node(self, start: int, end: int, tag: str, line: Line) -> Node:
        node = Node(len(self.nodes), start, end, self.text[start:end], tag)
        self.nodes[node] = line
        return node

    def add_arc(self, source: Node, target: Node, label: str, line: Line) -> None:
        self.arcs.append((Arc(source, target, label), line))

    def finish(self, record: Record, *, one_root: bool = True) -> Iterator[Record | Fault]:
        """The faults, and then the record with its graph unless a fault lost part of it."""
        if any(fault.loses_data for fault in self.faults):
            yield from self.faults
            return
        record.graph = FlowGraph(self.text, list(self.nodes), [arc for arc, _ in self.arcs])
        self._note_overlaps()
        self._note_repeats()
        self._note_cycles()
        if one_root and self.arcs:
            for root in record.graph.roots[:-1]:
                self.notice(self.nodes[root], f"{root.text!r} is one of several roots. Kept")
        yield from self.faults
        yield record

    def _note_overlaps(self) -> None:
        reach: Node | None = None
        for node in sorted(self.nodes, key=lambda node: (node.start, -node.end)):
            if reach and node.start < reach.end:
                self.notice(self.nodes[node], f"{node.text!r} overlaps {reach.text!r}. Both kept")
            if not reach or node.end > reach.end:
                reach = node

    def _note_repeats(self) -> None:
        seen = set()
        for arc, line in self.arcs:
            if arc in seen:
                self.notice(line, f"{_named(arc)} is given twice. Kept")
            seen.add(arc)

    def _note_cycles(self) -> None:
        """A depth-first walk: an arc back to a node on the path closes a cycle."""
        leaving = defaultdict(list)
        for arc, line in reversed(self.arcs):
            leaving[arc.source].append((arc, line))
        for first in self.nodes:
            path = {first: None}
            while path:
                arcs = leaving[next(reversed(path))]
                if not arcs:
                    path.popitem()
                    continue
                arc, line = arcs.pop()
                if arc.target in path:
                    self.notice(line, f"{_named(arc)} closes a cycle. Kept")
                else:
                    path[arc.target] = None


def _named(arc: Arc) -> str:
    return f"the arc {arc.source.text!r} {arc.label} {arc.target.text!r}"
