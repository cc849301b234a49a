"""References to earlier steps: 1を, ①と②, (1)〜(3), 2の鍋."""

import re

import numpy as np

from ..learning.arrays import Ints, ranges
from ..text.characters import code_points
from .mentions import Mentions

NONE, OTHER_STEP, BY_PREFIX, BY_ITSELF = range(4)
_RANGE_SIGNS = code_points("~-")
# A number with a unit or a fraction is a quantity.
_NOT_A_QUANTITY = re.compile(r"[\W\dぁ-ん①-⑳]")


def named_steps(mentions: Mentions) -> Ints:
    """As (concept, step number): whether the concept names the step, or words just before it do."""
    words = mentions.words
    places = np.flatnonzero(words.small_numbers)
    following = words.text.string + "\n"
    places = places[[bool(_NOT_A_QUANTITY.match(following, end)) for end in words.ends[places]]]
    owners = np.searchsorted(mentions.ends, places, side="right")
    places, owners = places[owners < len(mentions)], owners[owners < len(mentions)]
    near = (words.sentences[places] == mentions.sentences[owners]) & (
        mentions.starts[owners] - places < 9
    )
    places, owners = places[near], owners[near]
    last = first = words.small_numbers[places]
    if len(places) > 1:
        signs = np.cumsum(np.isin(words.text.codes[words.starts], _RANGE_SIGNS))[places]
        ranged = (np.diff(signs) > 0) & (np.diff(places) <= 4) & (np.diff(last) > 0)
        ranged &= np.diff(words.sentences[places]) == 0
        first = np.append(last[0], np.where(ranged, last[:-1], last[1:]))
    sizes = last - first + 1
    named = np.zeros((2, len(mentions), 22), bool)
    outside = np.repeat(mentions.is_function_word[places], sizes).astype(np.int64)
    named[outside, np.repeat(owners, sizes), ranges(first, sizes)] = True
    return np.where(named[0], BY_ITSELF, named[1] * BY_PREFIX).astype(np.int8)
