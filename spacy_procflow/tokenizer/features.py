"""Features of the gaps between characters. Gap i lies just before position i."""

import numpy as np

from ..learning.arrays import Ints, Keys, padded, ranges
from ..learning.hashing import feature_keys, join
from ..lexicon import Lexicon
from ..text.characters import OTHER, SPACE
from ..text.folding import FoldedText

WINDOW = 6
# The size of each 1- to 3-gram within three characters of the gap, and where in that it starts.
NGRAM_PLACES = [(size, place) for size in (1, 2, 3) for place in range(WINDOW + 1 - size)]
_LONGEST_WORD = 12
# Words of five characters and more count as one length.
_LENGTH_BITS = 1 << np.clip(np.arange(_LONGEST_WORD + 1) - 1, 0, 4)


def ngrams(values: Ints) -> list[Keys]:
    """All the 1-grams, 2-grams and 3-grams along the first axis."""
    pairs = join(values[:-1], values[1:])
    return [values.astype(np.uint64), pairs, join(pairs[:-1], values[2:])]


def character_ngrams(text: FoldedText) -> list[Keys]:
    return ngrams(padded(text.shapes, WINDOW // 2, ord("\n")))


def in_windows(grams: list[Keys], count: int) -> list[Keys]:
    """A template for each of `NGRAM_PLACES`, over `count` windows in a row."""
    return [grams[size - 1][place : place + count] for size, place in NGRAM_PLACES]


def _substrings(text: FoldedText) -> tuple[Ints, Ints]:
    """The ranges that could be a word, by start and then by end. None runs over a sign or space."""
    stops = np.append(np.flatnonzero((text.types == SPACE) | (text.types == OTHER)), len(text))
    places = np.arange(len(text))
    counts = np.minimum(stops[np.searchsorted(stops, places)] - places, _LONGEST_WORD)
    return np.repeat(places, counts), ranges(places + 1, counts)


def _matches(starts: Ints, ends: Ints, values: Ints, size: int) -> Ints:
    """From the substrings, with a nonzero value for each listed word, to features of the gaps.

    They are the lengths of the words that end at, start at and span the gap, and the values of
    the longest word on each side.
    """
    found = np.flatnonzero(values)
    starts, ends = starts[found], ends[found]
    lengths = ends - starts
    bits = _LENGTH_BITS[lengths]
    described = values[found].astype(np.int64) << 5 | bits
    table = np.zeros((6, size + 1), np.int64)
    ending, starting, spanning, left, right, together = table
    # Of several values for one place, the last is kept: here the longest word's.
    right[starts], left[ends[::-1]] = described, described[::-1]
    np.bitwise_or.at(ending, ends, bits)
    np.bitwise_or.at(starting, starts, bits)
    np.bitwise_or.at(spanning, ranges(starts + 1, lengths - 1), np.repeat(bits, lengths - 1))
    together[:] = spanning << 10 | (left & 31) << 5 | right & 31
    return table


def word_templates(text: FoldedText, lexicon: Lexicon, gaps: Ints) -> list[Keys]:
    dictionary, word_list = lexicon.dictionary, lexicon.word_list
    starts, ends = _substrings(text)
    classes = dictionary.class_bits[dictionary.index(text.spelling(starts, ends))]
    tags = word_list.tags[word_list.find(text.kana_spelling(starts, ends))]
    known, listed = (_matches(starts, ends, each, len(text))[:, gaps] for each in (classes, tags))
    before, after = text.shapes[gaps - 1], text.shapes[gaps]
    type_before, type_after = text.types[gaps - 1], text.types[gaps]
    types = type_before << 3 | type_after
    return [
        *known,
        *listed,
        known[5] << 6 | types,
        listed[5] << 6 | types,
        known[3] << 21 | after,
        known[4] << 21 | before,
        listed[3] << 21 | after,
        type_after << 21 | before,
        type_before << 21 | after,
    ]


def gap_keys(text: FoldedText, lexicon: Lexicon) -> Keys:
    """All the features, as the SVM is fitted on them."""
    types = ngrams(padded(text.types, WINDOW // 2, SPACE))
    return feature_keys(
        [
            *in_windows(character_ngrams(text), len(text)),
            *in_windows(types, len(text)),
            *word_templates(text, lexicon, np.arange(len(text))),
        ]
    )
