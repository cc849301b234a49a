"""The features of Sasada et al. (2015), and their reading of tags without a search."""

import numpy as np

from ..learning.arrays import Floats, Ints, Keys, around, padded, run_starts
from ..learning.hashing import feature_keys, join
from ..learning.sequences import BEGIN, END, INSIDE, SINGLE
from ..text.characters import SPACE
from ..words import Words

_REACH = 3


def _ngrams(values: list[Keys], longest: int) -> list[Keys]:
    return [
        join(*values[first : first + size])
        for size in range(1, longest + 1)
        for first in range(len(values) - size + 1)
    ]


def character_keys(words: Words) -> Keys:
    """1- to 3-grams of characters and of their types, with the word itself as one of them."""
    templates = []
    text = words.text
    for values, edge, own in ((text.shapes, 0, words.keys), (text.types, SPACE, words.shapes)):
        wide = padded(values, _REACH, edge)
        before = [wide[words.starts + n] for n in range(_REACH)]
        after = [wide[words.ends + _REACH + n] for n in range(_REACH)]
        templates += _ngrams([*before, own, *after], 3)
    return feature_keys(templates)


def sequence_keys(words: Words) -> Keys:
    """For the second stage: 1- and 2-grams of the words nearby, and of their types."""
    near = (list(around(each, words.sentences, 2).values()) for each in (words.keys, words.shapes))
    return feature_keys([template for values in near for template in _ngrams(values, 2)])


def each_on_its_own(scores: Floats, sentences: Ints) -> Ints:
    """Each word's best class, read as BIO: a word that can continue nothing begins a concept."""
    tags, roles = np.divmod(scores.argmax(axis=1) - 1, 4)
    continues = ((roles == INSIDE) | (roles == END)) & (tags == np.roll(tags, 1))
    continues[run_starts(sentences)] = False
    goes_on = np.roll(continues, -1)
    roles = np.where(continues, np.where(goes_on, INSIDE, END), np.where(goes_on, BEGIN, SINGLE))
    return np.where(tags < 0, 0, 1 + 4 * tags + roles)
