"""Reading brat standoff: the text in NAME.txt, and its annotations in NAME.ann."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from operator import sub
from pathlib import Path

from ..graph import Node
from ..text.plain import Range
from . import jsonl
from .faults import Fault
from .files import read_text
from .graph_draft import GraphDraft, Line, numbered
from .pairs import beside, lines_of, partner
from .record import Record

DETAILS_SUFFIX = ".procflow"
_ENTITY = re.compile(r"(\S+) +((?:[0-9]{1,9} +[0-9]{1,9};)*[0-9]{1,9} +[0-9]{1,9})(?:[\t ](.*))?")
_LINK = re.compile(r"\S+(?:\s+\S+:\S+){2}")
_EVENT = re.compile(r"\S+:\S+(?:\s+\S+:\S+)*")
_COUNTER = re.compile(r"(?<=\D)[0-9]+$")
_UNREAD = {"A": "an attribute", "M": "an attribute", "N": "a normalisation", "#": "a note"}


def _countings(text: str) -> Iterator[tuple[str, dict[int, int]]]:
    """Other ways in which tools count, each as a map from its offsets to code points."""
    units = [1 + (character > "\uffff") for character in text]
    is_cr = [text[n : n + 2] == "\r\n" for n in range(len(text))]
    for name, widths, first in (
        ("count CR LF as one character", [1 - cr for cr in is_cr], 0),
        ("count UTF-16 units", units, 0),
        ("count UTF-16 units, and CR LF as one", list(map(sub, units, is_cr)), 0),
        ("count the byte-order mark", [1] * len(text), 1),
        ("count each line end as CR LF", [1 + (character == "\n") for character in text], 0),
    ):
        places = list(enumerate(accumulate(widths, initial=first)))
        yield name, {offset: place for place, offset in reversed(places)}


class _Draft(GraphDraft):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.named: dict[str, Node] = {}
        self.countings: list[tuple[str, dict[int, int]]] = []

    def _fits(self, pieces: list[Range], quoted: str | None) -> bool:
        found = "".join(self.text[start:end] for start, end in pieces)
        return all(0 <= start < end <= len(self.text) for start, end in pieces) and (
            quoted is None or "".join(found.split()) == "".join(quoted.split())
        )

    def _located(self, pieces: list[Range], quoted: str | None, line: Line) -> list[Range] | None:
        if self._fits(pieces, quoted):
            return pieces
        self.countings = self.countings or list(_countings(self.text))
        for name, places in self.countings:
            moved = [(places.get(start, -1), places.get(end, -1)) for start, end in pieces]
            if quoted and self._fits(moved, quoted):
                self.notice(line, f"the offsets of {quoted!r} {name}. Mended")
                return moved
        return None

    def add_entity(self, id_: str, body: str, line: Line) -> None:
        if not (match := _ENTITY.fullmatch(body)):
            return self.error(line, "this is no entity. Write: T1<tab>Tag start end<tab>text")
        edges = list(map(int, re.findall("[0-9]+", match[2])))
        given = list(zip(edges[::2], edges[1::2], strict=True))
        if not (pieces := self._located(given, match[3], line)):
            found = " ".join(self.text[start:end] for start, end in given)
            message = f"{id_} says {match[3]!r}, but the text has {found[:80]!r} at {match[2]}"
            return self.error(line, f"{message}. Restore the text, or mend the offsets")
        pieces.sort()
        node = self.add_node(pieces[0][0], max(end for _, end in pieces), match[1], line)
        if any(self.text[end:start].strip() for (_, end), (start, _) in pairwise(pieces)):
            self.notice(line, f"{id_} is discontinuous. Kept as one concept, {node.text!r}")
        self.named[id_] = node

    def link(self, source: str, target: str, label: str, line: Line) -> None:
        if lost := [name for name in (source, target) if name not in self.named]:
            self.error(line, f"{lost[0]} is no entity or event. Add it, or remove this line")
        else:
            self.add_arc(self.named[source], self.named[target], label, line)

    def add_links(self, id_: str, body: str, line: Line) -> None:
        kind, *rest = body.split() or [""]
        arguments = [item.rpartition(":")[::2] for item in rest]
        if id_[0] == "E" and _EVENT.fullmatch(body.strip()) and id_ in self.named:
            for role, name in arguments:
                self.link(name, id_, _COUNTER.sub("", role), line)
        elif id_[0] == "E":
            self.error(
                line, "this event has no trigger, or a bad role. Write: E1<tab>Tag:T1 Role:T2"
            )
        elif id_[0] == "R" and _LINK.fullmatch(body.strip()):
            (_, source), (_, target) = sorted(arguments, key=lambda each: each[0] == "Arg2")
            self.link(source, target, kind, line)
        elif id_ == "*" and len(rest) > 1:
            for source, target in pairwise(rest):
                self.link(source, target, kind, line)
        elif id_[0] in _UNREAD:
            self.notice(line, f"{id_} is {_UNREAD[id_[0]]}, which is no part of a graph. Left out")
        else:
            self.error(line, "this is no annotation. A relation is: R1<tab>Label Arg1:T1 Arg2:T2")


def _with_details(record: Record, path: Path) -> Iterator[Record | Fault]:
    """What brat has no place for. The steps and words hold only while the text is unchanged."""
    saved = beside(path, DETAILS_SUFFIX)
    for item in list(jsonl.read(saved, "utf-8"))[:1] if saved else ():
        if isinstance(item, Fault):
            yield item
            return
        record = replace(record, id=item.id, title=item.title, ingredients=item.ingredients)
        if item.text == record.text:
            record = replace(record, steps=item.steps, tokens=item.tokens)
        elif item.steps or item.tokens:
            message = "the text has changed, so its saved steps and words are not used"
            yield Fault(item.file, item.line, message, loses_data=False)
    yield record


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    """`path` is either file of the pair."""
    labels = partner(path, ".ann")
    draft = _Draft(read_text(partner(path, ".txt"), encoding))
    links, ids = [], set()
    for line, text in numbered(labels, lines_of(labels, encoding)):
        id_, body, *_ = *text.split(maxsplit=1), ""
        if id_[0] in "TE" and id_ in ids:
            draft.error(line, f"{id_} is in use. Give this line a new id")
        elif id_[0] == "T":
            draft.add_entity(id_, body, line)
        else:
            links.append((id_, body.partition("\t")[0], line))
        ids.add(id_)
    # An event stands for its trigger, and may be named before its own line.
    for id_, body, _line in links:
        trigger = body.strip().partition(" ")[0].rpartition(":")[2]
        if id_[0] == "E" and trigger in draft.named:
            draft.named[id_] = draft.named[trigger]
    for link in links:
        draft.add_links(*link)
    for item in draft.finish(Record(draft.text, path.stem, file=str(labels)), one_root=False):
        yield from _with_details(item, path) if isinstance(item, Record) else [item]
