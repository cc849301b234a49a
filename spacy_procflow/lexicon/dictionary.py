"""A general dictionary: the words of a language, with their classes and readings."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Ints
from ..learning.hashing import KeyIndex
from ..text.characters import code_points
from ..text.folding import string_keys


class Ending(NamedTuple):
    """One way from a stem to its dictionary form."""

    follower: str  # a pattern that the text after the stem must match
    add: str
    drop: int = 0  # characters that the stem loses first


@dataclass
class Dictionary:
    """Columns with one row for each word; an inflected word is listed by its stem."""

    words: str = ""  # one a line
    readings: str = ""  # one a line, empty for a word that reads as it is spelt
    classes: Sequence[int] | Ints = ()  # a bit for each class that the word can have
    clusters: Sequence[int] | Ints = ()  # if known, a path in a tree of words; lowest bit first
    conjugations: Sequence[int] | Ints = ()  # for each word, a place in `endings`
    endings: list[list[Ending]] = field(default_factory=list)  # each list has the best first
    source: dict[str, str] = field(default_factory=dict)  # name, author and licence

    @cached_property
    def index(self) -> KeyIndex:
        return KeyIndex(string_keys(self.words.splitlines())[0])

    @cached_property
    def class_bits(self) -> Ints:
        """By row of `index`, with 0 for an unknown word."""
        return np.append(self.classes, 0).astype(np.int64)

    @cached_property
    def cluster_paths(self) -> list[Ints]:
        """Likewise, from coarse to fine. There are none without clusters."""
        paths = np.append(self.clusters, 0).astype(np.int64)
        return [paths % 64, paths % 1024, paths] if len(self.clusters) else []

    @cached_property
    def reading_table(self) -> tuple[Ints, Ints, Ints]:
        """All readings as code points, and where each row's begins and how long it is."""
        codes = code_points(self.readings + "\n")
        ends = np.flatnonzero(codes == ord("\n"))
        starts = np.append(0, ends[:-1] + 1)
        return codes, starts, ends - starts

    def endings_of(self, row: int) -> list[Ending]:
        return self.endings[self.conjugations[row]] if row < len(self.conjugations) else []
