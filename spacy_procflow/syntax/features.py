"""Features of a word and a candidate for its head. A word that is its own head is a root."""

import numpy as np

from ..learning.arrays import Flags, Ints, Keys, around, next_marked, running_total
from ..learning.hashing import feature_keys, join
from .sentences import Sentences
from .tagger import Tagger, Tags

FEATURE_SETS = ("rich", "paper")
_DISTANCES = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])
_FOLLOWING_ROLES = "case", "aux", "mark", "fixed", "cop", "punct"


def _distance(sources: Ints, targets: Ints) -> Ints:
    gaps = targets - sources
    return np.sign(gaps) * np.searchsorted(_DISTANCES, np.abs(gaps), side="right")


def _between(marked: Flags, sources: Ints, targets: Ints, most: int) -> Ints:
    totals = running_total(marked)
    counts = totals[np.maximum(sources, targets)] - totals[np.minimum(sources, targets) + 1]
    return counts.clip(0, most)


class PairFeatures:
    """A phrase is a run of content words with the function words that follow them."""

    def __init__(self, sentences: Sentences, tags: Tags, tagger: Tagger) -> None:
        self.sentences, numbers = sentences, sentences.numbers
        self.word = around(sentences.words, numbers, 3)
        self.pos, self.tag, self.role = (around(each + 1, numbers, 3) for each in tags)
        self.follows = tagger.roles.is_one_of(tags.roles, *_FOLLOWING_ROLES)
        self.follows &= sentences.brackets <= 0
        leads = tagger.roles.is_one_of(tags.roles, "compound", "nummod") | (sentences.brackets > 0)
        self.is_core = ~self.follows & ~leads
        self.is_predicate = self.is_core & tagger.pos.is_one_of(tags.pos, "VERB", "ADJ")
        self.depth = np.cumsum(sentences.brackets)
        # The function words after each word, and the last two of them that are no punctuation.
        places, ends = np.arange(len(numbers)), next_marked(~self.follows | sentences.opens)
        is_word = ~tagger.pos.is_one_of(tags.pos, "PUNCT")
        last = np.maximum(np.maximum.accumulate(places * is_word)[ends - 1], places)
        self.marker = np.where(last > places, sentences.words[last], 0)
        self.markers = join(self.marker, np.where(last > places + 1, sentences.words[last - 1], 0))
        self.form = join(self.tag[0][last], sentences.last_one[last])
        self.closes = np.append(sentences.opens, True)[ends]
        self.pause = sentences.commas[ends - 1] + 2 * self.closes
        self.next_core = np.minimum(next_marked(self.is_core), len(places) - 1)

    def rough_keys(self, s: Ints, t: Ints) -> Keys:
        """A few features, enough to drop most candidates. `s` are the words, `t` their heads."""
        role, tag, distance = self.role[0], self.tag[0], _distance(s, t)
        cores = join(np.sign(t - s), _between(self.is_core, s, t, 4))
        predicates = join(np.sign(t - s), _between(self.is_predicate, s, t, 2))
        ending = join(self.marker, self.pause)
        return feature_keys(
            [
                join(role[s], role[t], distance),
                join(role[s], role[t], cores),
                join(tag[s], tag[t], cores),
                join(self.word[0][s], self.follows[t], cores),
                join(ending[s], self.is_core[t], self.pos[0][t], predicates),
                join(role[s], self.pause[s], self.pause[t], self.is_core[t], predicates),
                join(tag[s], self.tag[1][s], distance),
                join(np.sign(t - s), self.pos[0][s], tag[t], self.tag[1][t]),
            ]
        )

    def paper_keys(self, s: Ints, t: Ints) -> Keys:
        distance, side = _distance(s, t), np.sign(t - s)
        word, tag = self.word, self.tag
        near = [values[n] for values in (word, tag) for n in range(-3, 4)]
        return feature_keys(
            [
                *(join(values[s], tag[0][t], side) for values in near),
                *(join(values[t], tag[0][s], side) for values in near),
                *(join(a[0][s], b[0][t], distance) for a in (word, tag) for b in (word, tag)),
                distance,
            ]
        )

    def rich_keys(self, s: Ints, t: Ints) -> Keys:
        word, pos, tag, role = self.word, self.pos, self.tag, self.role
        distance, side = _distance(s, t), np.sign(t - s)
        cores, predicates, commas = (
            join(side, _between(marked, s, t, most))
            for marked, most in (
                (self.is_core, 5),
                (self.is_predicate, 3),
                (self.sentences.commas, 2),
            )
        )
        nesting = join(side, (self.depth[t] - self.depth[s]).clip(-1, 1) + 1)
        ending = join(self.marker, self.pause, self.is_core)
        kinds = [word[0], tag[0], join(role[0], pos[0]), ending, join(self.form, self.pause)]
        own, other = [kind[s] for kind in kinds], [kind[t] for kind in kinds]
        shape, last, after = self.sentences.shapes, self.sentences.last_one, self.next_core
        # Whether a word with the same marker comes first: a predicate seldom takes two.
        alike = join(self.marker, self.is_core, self.sentences.numbers)
        order = np.argsort(alike, kind="stable")
        twin = np.full(len(alike), len(alike))
        twin[order[:-1]] = np.where(np.diff(alike[order]) == 0, order[1:], len(alike))
        rival = join(side, twin[s] < t)
        context = [values[n] for values in (word, tag) for n in (-2, -1, 1, 2)]
        return feature_keys(
            [
                *(join(a, b, side) for a in own for b in other),
                *(join(a, b, cores) for a in own[1:] for b in other[1:]),
                *(join(a, gap) for a in own for gap in (distance, cores)),
                *(join(b, cores) for b in other),
                *(
                    join(a, b, gap)
                    for a in own[2:4]
                    for b in other[2:4]
                    for gap in (predicates, commas)
                ),
                *(join(values[s], own[1], other[2], side) for values in context),
                *(join(values[t], own[2], other[1], side) for values in context),
                *(
                    join(pos[0][s], pos[a][s], pos[b][t], pos[0][t], side)
                    for a in (-1, 1)
                    for b in (-1, 1)
                ),
                join(own[1], other[1], distance),
                join(own[2], other[2], distance),
                join(own[0], other[1], distance),
                join(own[1], other[0], distance),
                join(own[0], other[0], self.marker[s], side),
                join(own[0], ending[s], other[2], predicates),
                join(own[1], ending[s], other[1], ending[t], side),
                join(self.markers[s], self.pause[s], other[2], predicates),
                join(self.markers[s], self.markers[t], self.pause[t], side),
                join(own[3], self.markers[t], other[2], side),
                join(own[3], other[0], ending[t], side),
                join(own[3], other[2], rival),
                join(own[3], other[1], ending[after][s], cores),
                join(own[3], tag[0][after][s], other[2], cores),
                join(own[3], other[3], ending[after][t], side),
                join(own[3], other[3], tag[0][after][t], side),
                join(own[2], nesting),
                join(own[3], other[3], nesting),
                join(self.sentences.brackets[s] + 1, other[2], nesting, cores),
                join(own[3], shape[s], shape[t], side),
                join(own[3], last[s] == last[t], tag[0][s] == tag[0][t], side),
                join(own[3], self.sentences.listed[s], self.sentences.listed[t], side),
            ]
        )

    def label_keys(self, s: Ints, t: Ints) -> Keys:
        word, tag, side = self.word[0], self.tag[0], np.sign(t - s)
        own = [word, tag, self.role[0], self.markers, self.form, join(self.marker, self.pos[0])]
        return feature_keys(
            [
                *(join(a[s], b[t], side) for a in own for b in (self.pos[0], self.role[0])),
                *(join(a[s], b[t], side) for a in (word, tag, self.marker) for b in (word, tag)),
                *(join(tag[s], self.word[n][s], side) for n in (-1, 1)),
                join(self.role[0][s], self.marker[t], _distance(s, t)),
            ]
        )
