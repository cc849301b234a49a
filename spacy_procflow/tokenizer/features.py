"""Features of the gaps between characters. Gap i lies just before position i."""

import numpy as np

from ..learning.arrays import Ints, Keys, padded, window
from ..learning.hashing import SpanHashes, feature_keys, join
from ..lexicon import Lexicon
from ..text.characters import SPACE
from ..text.folding import FoldedText

_REACH = 3
_LONGEST_WORD = 12
_LENGTHS = np.arange(1, _LONGEST_WORD + 1)[:, None]
# Words of five characters and more count as one length.
_LENGTH_BITS = 1 << (np.minimum(_LENGTHS, 5) - 1)


def _ngrams(values: Ints, edge: int) -> list[Keys]:
    """Each 1- to 3-gram that lies within three characters of the gap."""
    wide = padded(values, _REACH, edge)
    grams = [wide, join(wide[:-1], wide[1:]), join(wide[:-2], wide[1:-1], wide[2:])]
    return [
        gram[start : start + len(values)]
        for longer, gram in enumerate(grams)
        for start in range(2 * _REACH - longer)
    ]


def _substrings(hashes: SpanHashes, size: int) -> Keys:
    """Keys as (length, start), with 0 for those that would run past the end."""
    starts = np.arange(size)
    ends = starts + _LENGTHS
    return np.where(ends <= size, hashes(starts, np.minimum(ends, size)), 0)


def _matches(values: Ints) -> list[Keys]:
    """From each listed word's nonzero value, as (length, start), to features of the gaps.

    They are the lengths of the words that end at, start at and span the gap, and the values of
    the longest word on each side.
    """
    size = values.shape[1]
    longer, starts = np.nonzero(values)
    ends, bits = starts + longer + 1, _LENGTH_BITS[longer, 0]
    ending, starting, spanning, left, right = np.zeros((5, size + 1), np.int64)
    np.bitwise_or.at(ending, ends, bits)
    np.bitwise_or.at(starting, starts, bits)
    words, inside = np.nonzero(longer[:, None] > np.arange(_LONGEST_WORD - 1))
    np.bitwise_or.at(spanning, starts[words] + inside + 1, bits[words])
    described = values[longer, starts].astype(np.int64) << 5 | bits
    np.maximum.at(left, ends, longer << 40 | described)
    np.maximum.at(right, starts, longer << 40 | described)
    longest = [side & 0x1F for side in (left, right)]
    templates = [ending, starting, spanning, left, right, join(spanning, *longest)]
    return [template[:size] for template in templates]


def gap_keys(text: FoldedText, lexicon: Lexicon) -> Keys:
    dictionary, word_list = lexicon.dictionary, lexicon.word_list
    known = _matches(dictionary.class_bits[dictionary.index(_substrings(text.spelling, len(text)))])
    rows = word_list.find(_substrings(text.kana_spelling, len(text)))
    listed = _matches(word_list.tags[rows])
    near, types = window(text.shapes, 1), window(text.types, 1, SPACE)
    left, right = known[3], known[4]
    return feature_keys(
        [
            *_ngrams(text.shapes, ord("\n")),
            *_ngrams(text.types, SPACE),
            *known,
            *listed,
            join(known[5], types[-1], types[0]),
            join(listed[5], types[-1], types[0]),
            join(left, near[0]),
            join(right, near[-1]),
            join(listed[3], near[0]),
            join(near[-1], types[0]),
            join(near[0], types[-1]),
        ]
    )
