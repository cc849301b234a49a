"""The corpus notation: `[text|TagNumber]` in the steps, and arcs on lines that start with `>`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import ProcflowError
from ..graph import Arc, FlowGraph, Node
from .faults import Fault
from .files import read_lines
from .record import Record

# A tag that ends in a digit is parted from its number by a colon: [up|Ac2:7].
_PIECE = re.compile(
    r"\[(?P<text>(?:\\.|[^\[\]|\\])+)\|(?P<tag>[^\s\[\]|:]+?):?(?P<number>[0-9]{1,9})\]"
    r"|(?P<plain>(?:\\.|[^\[\]|\\])+)|(?P<stray>.)"
)
_ARC = re.compile(r"\s*([0-9]{1,9})\s+(\S+)\s+([0-9]{1,9})\s*")
_ESCAPED = re.compile(r"\\(.)")


@dataclass
class Draft:
    """A text as it is being read, with the line of each node and arc."""

    file: str
    line: int
    id: str
    title: str | None
    steps: list[str] = field(default_factory=list)
    nodes: dict[int, tuple[Node, int]] = field(default_factory=dict)
    arcs: list[tuple[int, str, int, int]] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)

    def fault(self, line: int, message: str) -> None:
        self.faults.append(Fault(self.file, line, message))

    def add_step(self, line: str, number: int) -> None:
        offset, step = sum(map(len, self.steps)) + len(self.steps), ""
        for piece in _PIECE.finditer(line):
            text = _ESCAPED.sub(r"\1", piece["text"] or piece["plain"] or "")
            if piece["stray"]:
                self.fault(
                    number,
                    f"stray {piece[0]} in column {piece.start() + 1}. Write a concept as "
                    "[text|Tag1], and a literal bracket or bar after a backslash",
                )
            elif piece["text"]:
                start, id_ = offset + len(step), int(piece["number"])
                if id_ in self.nodes:
                    self.fault(
                        number, f"{piece[0]} takes a number that is in use. Give it a new one"
                    )
                self.nodes[id_] = Node(id_, start, start + len(text), text, piece["tag"]), number
            step += text
        self.steps.append(step)

    def add_arcs(self, line: str, number: int) -> None:
        for item in filter(str.strip, line[1:].split(";")):
            if arc := _ARC.fullmatch(item):
                self.arcs.append((int(arc[1]), arc[2], int(arc[3]), number))
            else:
                self.fault(number, f"{item.strip()!r} is no arc. Write: source Label target")

    def finish(self) -> "Draft":
        for source, label, target, number in self.arcs:
            for missing in {source, target} - self.nodes.keys():
                self.fault(
                    number, f"{source} {label} {target}: no concept has the number {missing}"
                )
        return self

    def record(self) -> Record:
        text = "\n".join(self.steps)
        arcs = [Arc(self.nodes[s][0], self.nodes[t][0], label) for s, label, t, _ in self.arcs]
        graph = FlowGraph(text, [node for node, _ in self.nodes.values()], arcs)
        return Record(
            text, self.id, graph, self.title, steps=self.steps, file=self.file, line=self.line
        )


def looks_like(lines: list[str]) -> bool:
    return next((line for line in lines if line.strip() and line[0] != "#"), "").startswith("@ ")


def read_drafts(path: Path, encoding: str | None = None) -> Iterator[Draft]:
    lines = read_lines(path, encoding)
    if not looks_like(lines):
        raise ProcflowError("doesn't start with a line like: @ id title")
    draft = None
    for number, line in enumerate(lines, 1):
        if line.startswith("@"):
            if draft:
                yield draft.finish()
            id_, _, title = line[1:].strip().partition(" ")
            draft = Draft(str(path), number, id_, title.strip() or None)
        elif draft and line.startswith(">"):
            draft.add_arcs(line, number)
        elif draft and line.strip() and not line.startswith("#"):
            draft.add_step(line, number)
    if draft:
        yield draft.finish()


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    for draft in read_drafts(path, encoding):
        if draft.faults:
            yield from draft.faults
        else:
            yield draft.record()


def _escaped(text: str) -> str:
    return re.sub(r"[\[\]|\\]", r"\\\g<0>", text)


def to_text(record: Record) -> str:
    """For a graph whose nodes don't overlap, as a parsed one's never do."""
    graph = record.graph or FlowGraph()
    nodes = sorted(graph.nodes, key=lambda node: node.start)
    numbers = {node.id: number for number, node in enumerate(nodes, 1)}
    name = "_".join(str(record.id or "text").split())
    lines = [" ".join(["@", name, *(record.title or "").split()])]
    # A concept that a wrapped line cuts in two keeps that line whole.
    edges = [m.span() for m in re.finditer(r"[\r\n]+", record.text)]
    edges = [edge for edge in edges if not any(n.start <= edge[0] < n.end for n in nodes)]
    for start, end in zip(
        [0, *(e for _, e in edges)], [*(s for s, _ in edges), len(record.text)], strict=True
    ):
        line, place = "", start
        for node in (node for node in nodes if start <= node.start < end):
            tag = node.tag + ":" * node.tag[-1].isdigit()
            text = _escaped(re.sub(r"\s*[\r\n]\s*", "", node.text))
            line += f"{_escaped(record.text[place : node.start])}[{text}|{tag}{numbers[node.id]}]"
            place = node.end
        line += _escaped(record.text[place:end])
        arcs = [arc for arc in graph.arcs if start <= arc.target.start < end]
        if line.strip():
            lines.append("\\" * (line[0] in "#@>") + line)
        if arcs:
            lines.append(
                "> "
                + "; ".join(
                    f"{numbers[a.source.id]} {a.label} {numbers[a.target.id]}" for a in arcs
                )
            )
    return "\n".join(lines) + "\n"
