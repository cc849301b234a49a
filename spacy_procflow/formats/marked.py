"""A line with marks on its gaps and tags on its words, as KyTea and Vaporetto write one."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from ..graph import FlowGraph, Node
from ..partial import Partial
from ..text.plain import Range
from ..tree import UNIVERSAL_POS, TreeWord
from .record import Record
from .tagged import edge_last, is_tag
from .wording import tagged_words

# Without -B or -I only these are concepts, as any other name may be a part of speech.
_BARE_TAGS = frozenset("F T D Q Ac Af Sf St Ac2 At".split())


class Malformed(Exception):
    def __init__(self, place: int, message: str) -> None:
        super().__init__(message)
        self.column = place + 1


@dataclass
class Tagged:
    start: int
    end: int
    tags: list[str]
    place: int = 0  # of its first tag, in the line


@dataclass
class MarkedLine:
    text: str = ""
    boundaries: set[int] = field(default_factory=set)
    joins: set[int] = field(default_factory=set)
    tagged: list[Tagged] = field(default_factory=list)

    def words(self) -> list[Range] | None:
        """None while any gap is unknown."""
        if len({*self.boundaries, *self.joins, 0, len(self.text)}) <= len(self.text):
            return None
        cuts = sorted({0, *self.boundaries, len(self.text)})
        return [(start, end) for start, end in pairwise(cuts) if self.text[start:end].strip()]

    def surplus_tags(self) -> int:
        """How many are neither a word's concept nor its part of speech, as pronunciations are."""
        kinds = [[_is_concept_tag(tag) for tag in word.tags if tag] for word in self.tagged]
        return sum(len(each) - len(set(each)) for each in kinds)


def _is_concept_tag(tag: str) -> bool:
    return tag in _BARE_TAGS or is_tag(tag)


def _concepts(line: MarkedLine) -> tuple[list[Node], list[Range]]:
    """The nodes, and the ranges whose concepts are known."""
    spans: list[tuple[int, int, str]] = []
    known: list[Range] = []
    for word in line.tagged:
        if (tag := next(filter(_is_concept_tag, word.tags), None)) is None:
            continue
        name, _, edge = (f"{tag}-B" if tag in _BARE_TAGS else edge_last(tag)).rpartition("-")
        if edge == "B":
            spans.append((word.start, word.end, name))
        elif edge == "I":
            if not spans or spans[-1][2] != name or line.text[spans[-1][1] : word.start].strip():
                raise Malformed(word.place, f"{tag} continues no concept. Write {name}-B")
            spans[-1] = spans[-1][0], word.end, name
        adjoins = known and not line.text[known[-1][1] : word.start].strip()
        known.append((known.pop()[0] if adjoins else word.start, word.end))
    return [Node(n, s, e, line.text[s:e], tag) for n, (s, e, tag) in enumerate(spans)], known


def _tree(line: MarkedLine) -> list[TreeWord] | None:
    """Parts of speech, among words that are guessed where they are unknown."""
    parts = {
        (word.start, word.end): tag
        for word in line.tagged
        for tag in reversed(word.tags)
        if tag and not _is_concept_tag(tag)
    }
    if not parts:
        return None
    guessed = {edge for word in tagged_words(Record(line.text)) for edge in (word.start, word.end)}
    guessed -= {*line.joins, *(gap for start, end in parts for gap in range(start + 1, end))}
    cuts = sorted({0, len(line.text), *guessed, *line.boundaries})
    words = [(*word, parts.get(word)) for word in pairwise(cuts) if line.text[slice(*word)].strip()]
    return [
        TreeWord(start, end, pos=tag) if tag in UNIVERSAL_POS else TreeWord(start, end, tag=tag)
        for start, end, tag in words
    ]


def to_record(line: MarkedLine) -> Record:
    nodes, known = _concepts(line)
    graph = FlowGraph(line.text, nodes) if known else None
    record = Record(line.text, graph=graph, tokens=line.words(), tree=_tree(line))
    if record.tokens is None:
        return replace(record, partial=Partial(sorted(line.boundaries), sorted(line.joins), known))
    is_full = [line.text[start:end] for start, end in known] in ([], [line.text.strip()])
    return record if is_full else replace(record, partial=Partial(concepts=known))
