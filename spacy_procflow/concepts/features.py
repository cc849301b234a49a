"""Features of words: the paper's, and those that spelling and the lexicon add."""

import numpy as np

from ..learning.arrays import Ints, Keys, around, ranges, run_starts
from ..learning.hashing import feature_keys, join
from ..learning.networks import Items
from ..words import Words

_MOST_WORDS_IN_A_NAME = 6


class WordFeatures:
    def __init__(self, words: Words) -> None:
        self.words = words
        self.places = np.arange(len(words))
        self.sounds = words.sounds(self.places, self.places + 1)
        self._match_names()

    def _match_names(self) -> None:
        """Each word's place in the longest listed name that covers it."""
        words, word_list = self.words, self.words.lexicon.word_list
        ends = self.places + np.arange(1, _MOST_WORDS_IN_A_NAME + 1)[:, None]
        # As (length - 1, first word).
        stops = np.searchsorted(words.sentences, words.sentences, side="right")
        spellings = words.spellings(self.places, np.minimum(ends, stops)) * (ends <= stops)
        self.spellings, self.name_rows = spellings, word_list.find(spellings)
        rows = self.name_rows
        longer, starts = np.nonzero(rows < len(word_list))
        best = np.full(len(words), -1)
        np.maximum.at(
            best, ranges(starts, longer + 1), np.repeat(np.arange(len(starts)), longer + 1)
        )
        longer, starts = np.append(longer, 0)[best], np.append(starts, 0)[best]
        covered = best >= 0
        self.entries = np.where(covered, rows[longer, starts], len(word_list))
        self.opens_name, self.closes_name = starts == self.places, starts + longer == self.places
        role = covered * (1 + self.opens_name + 2 * self.closes_name)
        self.name_tags = join(word_list.tag_sets(spellings[longer, starts]) * covered, role)
        self.name_kinds = word_list.kinds[self.entries]
        self.own_tags = word_list.tag_sets(spellings[0])
        # The end of an unlisted word often says what it is: ヤリイカ, 削ぎ切り.
        self.ending_kinds = np.zeros(len(words), np.uint64)
        for length in (1, 2, 3, 4):
            kinds = word_list.kinds[word_list.find(words.suffixes(length))]
            self.ending_kinds = np.where(kinds > 0, kinds, self.ending_kinds)

    def _could_refer(self) -> Ints:
        """2 for a number that an earlier step bears, 1 for another small number."""
        numbers = self.words.small_numbers
        return (numbers > 0) * (1 + (numbers < self.words.step_numbers))

    def paper_keys(self) -> Keys:
        return feature_keys(self._ngrams(self.words.keys))

    def _ngrams(self, values: Keys) -> list[Keys]:
        near = around(values, self.words.sentences, 2)
        return [
            join(*(near[first + n] for n in range(size)))
            for size in (1, 2, 3)
            for first in range(-2, 4 - size)
        ]

    def rich_keys(self) -> Keys:
        words = self.words
        word, shape, named, kind, part = (
            around(values, words.sentences, 3)
            for values in (words.keys, words.shapes, self.name_tags, self.name_kinds, words.classes)
        )
        last = around(words.suffixes(1), words.sentences, 1)
        clusters = [around(each, words.sentences, 2) for each in words.clusters]
        return feature_keys(
            [
                *self._ngrams(words.keys),
                *self._ngrams(self.name_tags),
                *(values[n] for values in (shape, kind, part) for n in (-1, 0, 1)),
                *(affixes(n) for affixes in (words.prefixes, words.suffixes) for n in (1, 2, 3)),
                *(join(own[0], word[n]) for own in (shape, named, kind, part) for n in (-1, 1)),
                *(join(word[0], own[n]) for own in (named, kind) for n in (-2, -1, 1, 2)),
                *(join(own[0], word[1], word[2]) for own in (named, part)),
                join(shape[-1], shape[0]),
                join(shape[0], shape[1]),
                join(part[-1], part[0], part[1]),
                join(word[0], word[-2]),
                join(word[0], word[2]),
                join(word[0], word[3]),
                join(last[0], word[1]),
                last[-1],
                last[1],
                self.sounds,
                self.own_tags,
                self.ending_kinds,
                join(self._could_refer(), word[1]),
                join(self._could_refer(), word[-1]),
                join(words.space_after, words.in_brackets, shape[0]),
                *(each[n] for each in clusters for n in (-2, -1, 0, 1, 2)),
                *(
                    join(each[0], other[n])
                    for each in clusters
                    for other in (each, word)
                    for n in (-1, 1)
                ),
            ]
        )

    def items(self) -> Items:
        """The network's input, with each step a sequence."""
        words = self.words
        slots = [
            words.keys,
            self.sounds,
            words.prefixes(1),
            words.suffixes(1),
            words.suffixes(2),
            words.shapes,
            words.classes,
            self.name_tags,
            self.name_kinds,
            self.own_tags,
            self.ending_kinds,
            *words.clusters,
        ]
        refers = self._could_refer()
        measures = [
            words.space_after,
            words.in_brackets,
            words.in_last_step,
            np.diff(words.sentences, prepend=-1) > 0,
            refers == 1,
            refers == 2,
        ]
        lengths = np.diff(run_starts(words.steps), append=len(words))
        return Items(feature_keys(slots), np.array(measures, np.float32).T, lengths)
