"""Writing the formats that are folders: brat's and r-FG's, with a few files for each text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..graph import FlowGraph, Node
from . import jsonl
from .brat import DETAILS_SUFFIX
from .labels import short_label
from .record import Record
from .wording import tagged_words

Files = Iterator[tuple[str, str]]  # names and contents
# All that some reader takes for a line's end, and the tab that parts brat's fields.
_FRAGMENT = re.compile("[^\t\n\r\v\f\x1c-\x1e\x85\u2028\u2029]+")
_SENTENCE_END = re.compile("[。！？]|[.!?] ")


def _names(records: Sequence[Record]) -> list[str]:
    """The ids, behind a number if a folder would mix them up or list them out of order."""
    ids = ("text" if record.id is None else str(record.id) for record in records)
    names = [re.sub(r'[\s<>:"/\\|?*\0-\x1f]|^\.|^$', "_", id_) for id_ in ids]
    names = [name.encode()[:200].decode(errors="ignore") for name in names]
    listed = [f"{name}." for name in names]
    if listed == sorted(listed) and len({name.casefold() for name in names}) == len(names):
        return names
    return [f"{number:0{len(str(len(names)))}}-{name}" for number, name in enumerate(names, 1)]


def _type(name: str) -> str:
    return re.sub(r"[\s:]|^$", "_", name)


def _entity(node: Node) -> str:
    """An entity can't hold a line break, so it is written as a fragment on each side."""
    pieces = list(_FRAGMENT.finditer(node.text))
    places = [f"{node.start + piece.start()} {node.start + piece.end()}" for piece in pieces]
    offsets = ";".join(places) or f"{node.start} {node.end}"
    return f"{_type(node.tag)} {offsets}\t{' '.join(piece[0] for piece in pieces)}"


def _annotations(graph: FlowGraph) -> Iterator[str]:
    names = {node: f"T{number}" for number, node in enumerate(graph.nodes, 1)}
    for node, name in names.items():
        yield f"{name}\t{_entity(node)}\n"
    for number, arc in enumerate(graph.arcs, 1):
        yield f"R{number}\t{_type(arc.label)} Arg1:{names[arc.source]} Arg2:{names[arc.target]}\n"


def _configuration(graphs: Sequence[FlowGraph]) -> str:
    """Any label may join any tags: a correction may need a pair that the parser never gave."""
    tags = sorted({_type(node.tag) for graph in graphs for node in graph.nodes})
    labels = sorted({_type(arc.label) for graph in graphs for arc in graph.arcs})
    relations = [f"{label}\tArg1:<ENTITY>, Arg2:<ENTITY>" for label in labels]
    relations.append("<OVERLAP>\tArg1:<ENTITY>, Arg2:<ENTITY>, <OVL-TYPE>:<ANY>")
    lines = ["[entities]", *tags, "", "[relations]", *relations, "", "[events]", "", "[attributes]"]
    return "\n".join(lines) + "\n"


def brat_files(records: Sequence[Record]) -> Files:
    yield "annotation.conf", _configuration([r.graph for r in records if r.graph])
    for name, record in zip(_names(records), records, strict=True):
        # Reading takes one byte-order mark off, so a text that starts with one gets a second.
        yield f"{name}.txt", "\ufeff" * record.text.startswith("\ufeff") + record.text
        yield f"{name}.ann", "".join(_annotations(record.graph or FlowGraph()))
        yield name + DETAILS_SUFFIX, jsonl.to_line(replace(record, graph=None))


def _pair(record: Record) -> tuple[str, str]:
    lines, positions = [], {}
    step = sentence = origin = end = 0
    previous = ""
    for word in tagged_words(record):
        if not step or re.search("[\r\n]", record.text[end : word.start]):
            step, sentence, origin = step + 1, 1, word.start
        elif word.edge != "I" and _SENTENCE_END.fullmatch(previous + record.text[end : word.start]):
            sentence, origin = sentence + 1, word.start
        position = f"{step} {sentence} {word.start - origin + 1}"
        lines.append(f"{position} {word.text} _ {word.full_tag}\n")
        if word.edge == "B":
            positions[word.node] = position
        end, previous = word.end, word.text
    arcs = [
        f"{positions[arc.source]} {short_label(arc.label)} {positions[arc.target]}\n"
        for arc in (record.graph.arcs if record.graph else ())
        if arc.source in positions and arc.target in positions
    ]
    return "".join(lines), "".join(arcs)


def rfg_files(records: Sequence[Record]) -> Files:
    for name, record in zip(_names(records), records, strict=True):
        yield from zip((f"{name}.list", f"{name}.flow"), _pair(record), strict=True)
