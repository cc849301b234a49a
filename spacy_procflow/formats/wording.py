"""From a record to words with B, I and O tags, for the formats that are lists of words."""

import re
from itertools import pairwise
from typing import NamedTuple

from ..aligning import without_overlaps
from ..boundaries import cut_offsets, type_changes
from ..graph import Node
from ..text.folding import FoldedText
from .record import Record
from .tagged import is_japanese


class TaggedWord(NamedTuple):
    text: str
    start: int
    end: int
    node: Node | None
    edge: str  # B, I or O

    @property
    def tag(self) -> str:
        return "_".join(self.node.tag.split()) or "_" if self.node else ""

    @property
    def full_tag(self) -> str:
        return f"{self.tag}-{self.edge}" if self.node else "O"


def _cuts(record: Record) -> set[int]:
    """Without words of its own, a text is cut at white space, and Japanese at changes of script."""
    text = record.text
    if record.tokens is not None:
        cuts = {edge for token in record.tokens for edge in token}
    else:
        cuts = {edge for space in re.finditer(r"\s", text) for edge in space.span()}
        if is_japanese(text):
            folded = FoldedText(text)
            cuts.update(cut_offsets(folded, type_changes(folded)).tolist())
    return cuts | {edge for space in re.finditer("[ \t\r\n]", text) for edge in space.span()}


def tagged_words(record: Record) -> list[TaggedWord]:
    """Of concepts that overlap, only one can be tagged."""
    nodes = without_overlaps(record.graph.nodes) if record.graph else []
    owners = {place: node for node in nodes for place in range(node.start, node.end)}
    cuts = {0, len(record.text), *_cuts(record), *(e for n in nodes for e in (n.start, n.end))}
    words: list[TaggedWord] = []
    for start, end in pairwise(sorted(cuts)):
        if record.text[start:end].strip():
            node = owners.get(start)
            edge = "O" if not node else "I" if words and words[-1].node is node else "B"
            words.append(TaggedWord(record.text[start:end], start, end, node, edge))
    return words
