"""A text reduced to one code for each grapheme cluster, with offsets back into it."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
import regex

from ..learning.arrays import Ints, Keys, running_total
from ..learning.hashing import SpanHashes
from . import characters
from .characters import DIGIT, SPACE

# Without one of these, each code point is a cluster of its own.
_JOINS_A_CLUSTER = regex.compile(r"[^\p{GCB=Other}\p{GCB=Control}\p{GCB=CR}\p{GCB=LF}]")
_CLUSTER = regex.compile(r"\X")


def has_clusters(text: str) -> bool:
    return bool(_JOINS_A_CLUSTER.search(text))


class FoldedText:
    """What features are made from. Position i stands for `text[starts[i]:ends[i]]`.

    A run of white space is one position, and the `dropped` ranges have none.
    """

    def __init__(self, text: str, dropped: Iterable[tuple[int, int]] = ()) -> None:
        codes = characters.fold(characters.code_points(text))
        starts = np.arange(len(text))
        ends, types = starts + 1, characters.character_types(codes)
        if has_clusters(text):
            edges = running_total(np.fromiter(map(len, _CLUSTER.findall(text)), np.int64))
            starts, ends = edges[:-1], edges[1:]
            codes = _with_voicing_composed(codes)[starts]
            types = characters.character_types(codes)
            # A mark that sits on a space is no white space: it must stay with its base.
            types[(types == SPACE) & (codes != ord("\n")) & (ends - starts > 1)] = characters.OTHER
        is_space, dropped = types == SPACE, list(dropped)
        repeats = is_space[1:] & is_space[:-1]
        if dropped or np.count_nonzero(repeats):
            kept = np.ones(len(codes), bool)
            kept[1:] = ~repeats
            (firsts,) = kept.nonzero()
            codes[firsts] = np.minimum.reduceat(codes, firsts)  # a line break outranks a space
            ends[firsts] = np.maximum.reduceat(ends, firsts)
            for start, end in dropped:
                kept[slice(*np.searchsorted(starts, [start, end]))] = False
            codes, types, starts, ends = codes[kept], types[kept], starts[kept], ends[kept]
        self.codes, self.types, self.starts, self.ends = codes, types, starts, ends

    def __len__(self) -> int:
        return len(self.codes)

    @cached_property
    def string(self) -> str:
        return characters.from_code_points(self.codes)

    @cached_property
    def shapes(self) -> Ints:
        """The codes, with every digit read as 0."""
        return np.where(self.types == DIGIT, np.uint32(ord("0")), self.codes)

    @cached_property
    def spelling(self) -> SpanHashes:
        return SpanHashes(self.shapes)

    @cached_property
    def kana_spelling(self) -> SpanHashes:
        """Like `spelling`, with katakana and hiragana alike."""
        return SpanHashes(characters.to_hiragana(self.shapes))

    def positions(self, offsets: Ints) -> Ints:
        """The first position at or after each offset into the original text."""
        return np.searchsorted(self.starts, offsets)


def _with_voicing_composed(codes: Ints) -> Ints:
    for place in np.flatnonzero((codes[1:] == 0x3099) | (codes[1:] == 0x309A)):
        pair = characters.from_code_points(codes[place : place + 2])
        codes[place] = ord(unicodedata.normalize("NFC", pair)[0])
    return codes


def string_keys(strings: Sequence[str], *, kana_alike: bool = False) -> tuple[Keys, Ints]:
    """The keys that a `FoldedText` gives these strings, and their lengths in positions."""
    text = FoldedText("\0".join([*strings, ""]))
    edges = text.positions(running_total(np.fromiter(map(len, strings), np.int64) + 1))
    starts, ends = edges[:-1], edges[1:] - 1
    return (text.kana_spelling if kana_alike else text.spelling)(starts, ends), ends - starts
