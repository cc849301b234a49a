"""From a record to marked lines, which say no more than is known."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..aligning import offsets_of, without_overlaps
from ..partial import Partial
from ..text.plain import Range
from .marked import MarkedLine, Tagged
from .record import Record


def _whole(record: Record) -> MarkedLine:
    text = record.text
    known = record.partial or Partial(concepts=[(0, len(text))] if record.graph else [])
    known = known.with_words(record.tokens or ())
    nodes = without_overlaps(record.graph.nodes) if record.graph else []
    nodes = [nodes[n] for n in np.flatnonzero(known.covers(text, *offsets_of(nodes)))]
    cuts = {*known.boundaries, *(edge for node in nodes for edge in (node.start, node.end))}
    if record.tokens is not None:
        cuts |= {edge for space in re.finditer(r"\s", text) for edge in space.span()} - {
            *known.joins
        }
    line = MarkedLine(text, cuts, {*known.joins} - cuts)
    breaks = {edge for match in re.finditer(r"\s*[\r\n]\s*", text) for edge in match.span()}
    ends = len(text) - len(text.lstrip()), len(text.rstrip())
    pieces = list(pairwise(sorted({*cuts, *breaks, *ends})))
    owners = {place: node for node in nodes for place in range(node.start, node.end)}
    parts = {(word.start, word.end): word.pos or word.tag for word in record.tree or ()}
    covered = known.covers(text, *np.array(pieces, np.int64).reshape(-1, 2).T)
    for (start, end), is_known in zip(pieces, covered, strict=True):
        tags = [part] if (part := parts.get((start, end))) else []
        if node := owners.get(start):
            edge = "B" if start == node.start or start in breaks else "I"
            tags.append(f"{'_'.join(node.tag.split())}-{edge}")
        elif is_known:
            tags.append("O")
        if tags and text[start:end].strip():
            line.tagged.append(Tagged(start, end, tags))
    return line


def _part(whole: MarkedLine, span: Range) -> MarkedLine:
    start, end = span
    return MarkedLine(
        whole.text[start:end],
        {gap - start for gap in whole.boundaries if start < gap < end},
        {gap - start for gap in whole.joins if start < gap < end},
        [
            Tagged(word.start - start, word.end - start, word.tags)
            for word in whole.tagged
            if start <= word.start < end
        ],
    )


def marked_lines(record: Record) -> list[MarkedLine]:
    """One for each line of the text that is not blank."""
    whole = _whole(record)
    return [_part(whole, line.span()) for line in re.finditer(r"\S(?:[^\r\n]*\S)?", record.text)]


def losses(records: Sequence[Record]) -> list[str]:
    counts = {
        "texts of several lines, each now a text": sum(len(marked_lines(r)) > 1 for r in records),
        "empty texts left out": sum(not r.text.strip() for r in records),
        "arcs left out": sum(len(r.graph.arcs) for r in records if r.graph),
        "overlapping concepts left out": sum(
            len(r.graph.nodes) - len(without_overlaps(r.graph.nodes)) for r in records if r.graph
        ),
        "heads left out": sum(w.head is not None for r in records for w in r.tree or ()),
        "titles or ingredient lists left out": sum(bool(r.title or r.ingredients) for r in records),
    }
    return [f"{kind}: {count}" for kind, count in counts.items() if count]
