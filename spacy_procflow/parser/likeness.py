"""How alike the names of two concepts are."""

import numpy as np

from ..learning.arrays import Ints, ranges, run_starts
from ..text.characters import KANJI, to_hiragana
from .mentions import Mentions

UNLIKE, SAME_KIND, SHARES_LETTERS, NARROWER, BROADER, PART_OF_NAME, SAME = range(7)


def _pairs_alike(keys: Ints, owners: Ints) -> tuple[Ints, Ints]:
    """Each two owners of one key, both ways round, and each with itself. A key counts once."""
    order = np.lexsort((owners, keys))
    keys, owners = keys[order], owners[order]
    fresh = np.ones(len(keys), bool)
    fresh[1:] = (keys[1:] != keys[:-1]) | (owners[1:] != owners[:-1])
    owners, firsts = owners[fresh], run_starts(keys[fresh])
    sizes = np.diff(firsts, append=len(owners))
    firsts, sizes = np.repeat(firsts, sizes), np.repeat(sizes, sizes)
    return np.repeat(owners, sizes), owners[ranges(firsts, sizes)]


def _shared_letters(mentions: Mentions) -> Ints:
    """By cell: how many kanji and letter pairs two names share."""
    words, text = mentions.words, mentions.words.text
    starts, ends = words.starts[mentions.starts], words.ends[mentions.ends - 1]
    places, owners = ranges(starts, ends - starts), np.repeat(mentions.places, ends - starts)
    codes = to_hiragana(text.codes[places]).astype(np.int64)
    is_kanji = text.types[places] == KANJI
    counts = is_kanji | (places + 1 < ends[owners])
    pieces = np.where(is_kanji, codes, codes << 21 | np.roll(codes, -1))
    pieces |= mentions.documents[owners] << 42
    cells = mentions.cells(*_pairs_alike(pieces[counts], owners[counts]))
    return np.bincount(cells, minlength=mentions.cell_count)


def likeness(mentions: Mentions) -> Ints:
    """By cell, for any two concepts with one tag: BROADER from しめじ to きのこ."""
    word_list, (rows, _) = mentions.words.lexicon.word_list, mentions.entries
    u, v = _pairs_alike(mentions.tags | mentions.documents << 32, mentions.places)
    letters, cells = _shared_letters(mentions), mentions.cells(u, v)
    shared, sizes = letters[cells], letters[mentions.cells(mentions.places, mentions.places)]
    shorter = np.maximum(np.minimum(sizes[u], sizes[v]), 1)
    listed = rows[v] < len(word_list)

    def equal(keys: Ints) -> Ints:
        return keys[u] == keys[v]

    levels = {
        SAME: equal(mentions.names) | equal(mentions.sounds) | equal(mentions.texts),
        PART_OF_NAME: (shared >= shorter) | (equal(rows) & listed),
        BROADER: word_list.is_broader(rows[v], than=rows[u]),
        NARROWER: word_list.is_broader(rows[u], than=rows[v]),
        SHARES_LETTERS: (shared * 2 >= shorter) | equal(mentions.heads),
        SAME_KIND: equal(mentions.kinds) & listed,
    }
    table = np.zeros(mentions.cell_count, np.int8)
    table[cells] = np.select(list(levels.values()), list(levels)) * (u != v)
    return table
