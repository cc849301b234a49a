"""From answers to records with partial labels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..formats import Record
from ..graph import Arc, FlowGraph, Node
from ..partial import Partial
from ..tree import TreeWord
from .spots import Option, Spot


class Answer(NamedTuple):
    spot: Spot
    yes: bool = True  # for a word or a boundary
    tag: str | None = None  # "" for no concept, None if unknown
    options: Sequence[Option] = ()  # those that were chosen; an arc with none is a root


def _words_and_concepts(parsed: Record, answers: list[Answer]) -> Iterator[Record]:
    """Where two answers disagree, the later holds."""
    known = Partial()
    tags: dict[tuple[int, int], str] = {}
    for spot, yes, tag, _ in answers:
        start, end = spot.start, spot.end
        if spot.kind == "boundary" and not yes:
            cuts = sorted({*known.boundaries} - {start})
            known = replace(known, boundaries=cuts, joins=sorted({*known.joins, start}))
        elif spot.kind in ("word", "boundary") and yes:
            known = known.with_words([(start, end)])
        if tag is not None:
            tags = {span: old for span, old in tags.items() if span[1] <= start or span[0] >= end}
            tags[start, end] = tag
    named = sorted((*span, tag) for span, tag in tags.items() if tag)
    nodes = [Node(n, s, e, parsed.text[s:e], tag) for n, (s, e, tag) in enumerate(named)]
    known = replace(known, concepts=sorted(tags))
    if known.boundaries or known.joins or known.concepts:
        yield replace(parsed, graph=FlowGraph(parsed.text, nodes), tree=None, partial=known)


def _arcs(parsed: Record, answers: list[Answer]) -> Iterator[Record]:
    """The parse's concepts stay as context, and teach nothing themselves."""
    found = parsed.graph.nodes if parsed.graph else []
    nodes = {node.start: Node(node.id, node.start, node.end, node.text, node.tag) for node in found}
    arcs, sources = [], set()
    for answer in answers:
        source = nodes[answer.spot.start]
        for option in answer.options:
            ends = source, nodes[option.start]
            arcs.append(
                Arc(
                    *(ends[::-1] if option.label in answer.spot.turned else ends),
                    label=option.label,
                )
            )
        sources |= {arc.source.id for arc in arcs} | (set() if answer.options else {source.id})
    if sources:
        graph = FlowGraph(parsed.text, list(nodes.values()), arcs)
        yield replace(parsed, graph=graph, tree=None, partial=Partial(sources=sorted(sources)))


def _heads(parsed: Record, answers: list[Answer]) -> Iterator[Record]:
    """The noun gets the chosen head, and its particle gets the noun."""
    tree = [TreeWord(word.start, word.end, sentence=word.sentence) for word in parsed.tree or ()]
    places = {word.end: place for place, word in enumerate(tree)}
    for answer in answers:
        particle = places[answer.spot.end]
        tree[particle] = tree[particle]._replace(head=particle - 1, label="case")
        tree[particle - 1] = tree[particle - 1]._replace(head=places[answer.options[0].end])
    if answers:
        yield replace(parsed, graph=None, tree=tree, partial=Partial())


def to_records(parses: Sequence[Record], answers: Iterable[Answer]) -> list[Record]:
    """`parses` are the texts that the spots count in, as they were parsed when asked about."""
    by_text = defaultdict(list)
    for answer in answers:
        by_text[answer.spot.text].append(answer)
    records: list[Record] = []
    for number, given in sorted(by_text.items()):
        parsed = replace(parses[number], tokens=None)
        records += _words_and_concepts(parsed, [a for a in given if not a.spot.options])
        records += _arcs(parsed, [a for a in given if a.spot.kind == "arc"])
        records += _heads(parsed, [a for a in given if a.spot.kind == "head"])
    return records
