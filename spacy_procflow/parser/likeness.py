"""How alike the names of two concepts are."""

import numpy as np

from ..learning.arrays import Ints, ranges
from ..text.characters import KANJI, to_hiragana
from .mentions import Mentions

UNLIKE, SAME_KIND, SHARES_LETTERS, NARROWER, BROADER, PART_OF_NAME, SAME = range(7)


def _shared_letters(mentions: Mentions) -> tuple[Ints, Ints]:
    """How many kanji and letter pairs each two names share, and how many each name has."""
    words, text = mentions.words, mentions.words.text
    starts, ends = words.starts[mentions.starts], words.ends[mentions.ends - 1]
    places, owners = ranges(starts, ends - starts), np.repeat(mentions.places, ends - starts)
    codes = to_hiragana(text.codes[places]).astype(np.int64)
    is_kanji = text.types[places] == KANJI
    has_next = places + 1 < ends[owners]
    pieces = np.where(is_kanji, codes, codes << 21 | np.roll(codes, -1))[is_kanji | has_next]
    distinct, columns = np.unique(pieces, return_inverse=True)
    has = np.zeros((len(mentions), len(distinct)), np.float32)
    has[owners[is_kanji | has_next], columns] = 1
    return has @ has.T, has.sum(axis=1)


def likeness(mentions: Mentions) -> Ints:
    """As (earlier, later) for any two concepts with one tag: BROADER for しめじ, then きのこ."""
    word_list, (rows, _) = mentions.words.lexicon.word_list, mentions.entries
    shared, sizes = _shared_letters(mentions)
    shorter = np.minimum(sizes[:, None], sizes)
    broader = word_list.is_broader(rows[None, :], than=rows[:, None])
    listed = rows < len(word_list)

    def equal(keys: Ints) -> Ints:
        return keys[:, None] == keys

    levels = {
        SAME: equal(mentions.names) | equal(mentions.sounds) | equal(mentions.texts),
        PART_OF_NAME: (shared >= np.maximum(shorter, 1)) | (equal(rows) & listed),
        BROADER: broader,
        NARROWER: broader.T,
        SHARES_LETTERS: (shared * 2 >= np.maximum(shorter, 1)) | equal(mentions.heads),
        SAME_KIND: equal(mentions.kinds) & listed,
    }
    result = np.select(list(levels.values()), list(levels)) * equal(mentions.tags)
    np.fill_diagonal(result, UNLIKE)
    return result.astype(np.int8)
