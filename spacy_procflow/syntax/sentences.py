"""Sentences as arrays, which can be laid end to end whatever texts they come from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Ints, Keys
from ..lexicon import Lexicon
from ..text.characters import code_points
from ..text.steps import Step
from ..words import Words

_OPENING, _CLOSING = code_points("([{「『【〈《“"), code_points(")]}」』】〉》”")


class Sentences(NamedTuple):
    """A value for each word."""

    opens: Flags  # whether it is the first of its sentence
    words: Keys
    first_one: Keys  # characters
    first_two: Keys
    last_one: Keys
    last_two: Keys
    shapes: Keys
    classes: Ints  # those that the dictionary allows
    listed: Ints  # the tags that the word list gives
    brackets: Ints  # 1 opens, -1 closes
    commas: Flags

    @property
    def numbers(self) -> Ints:
        return np.cumsum(self.opens) - 1

    @classmethod
    def of(cls, words: Words, numbers: Ints) -> "Sentences":
        """`numbers` says which sentence each word is in."""
        first, places = words.text.codes[words.starts], np.arange(len(words))
        return cls(
            np.diff(numbers, prepend=numbers[0] - 1) != 0,
            words.keys,
            words.prefixes(1),
            words.prefixes(2),
            words.suffixes(1),
            words.suffixes(2),
            words.shapes,
            words.classes,
            words.lexicon.word_list.tag_sets(words.spellings(places, places + 1)),
            np.isin(first, _OPENING).astype(np.int64) - np.isin(first, _CLOSING),
            np.isin(first, code_points("、,")),
        )

    @classmethod
    def joined(cls, parts: Sequence["Sentences"]) -> "Sentences":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


def all_words(text: str, starts: Ints, ends: Ints, lexicon: Lexicon) -> Words:
    """A tree needs each of the given words, so none is left out as layout."""
    return Words(text, starts, ends, [Step(0, len(text), 1)], lexicon, np.ones(len(starts), bool))
