"""Pairs of concepts, and what lies between the two. A concept paired with itself is a root."""

from functools import cached_property

import numpy as np

from ..learning.arrays import Flags, Ints, run_starts, running_total
from . import likeness as like
from .likeness import likeness
from .mentions import Mentions
from .references import step_references

_BUCKETS = np.array([1, 2, 3, 4, 5, 7, 10, 15, 24, 40, 80])


def bucket(values: Ints) -> Ints:
    return np.sign(values) * np.searchsorted(_BUCKETS, np.abs(values), side="right")


class Relations:
    """Tables over all of a document's (source, target) pairs."""

    def __init__(self, mentions: Mentions) -> None:
        self.mentions = mentions
        self.likeness = likeness(mentions)
        self.references = step_references(mentions).astype(np.int8)
        # The target's last namesake up to the source, or -1.
        marked = np.where(self.likeness >= like.SHARES_LETTERS, mentions.places[:, None], -1)
        self.namesakes = np.maximum.accumulate(marked.astype(np.int16), axis=0)


class PairTable:
    """Some pairs of one document, sorted by source."""

    def __init__(self, relations: Relations, sources: Ints, targets: Ints) -> None:
        self.relations, self.mentions = relations, relations.mentions
        self.sources, self.targets = sources, targets

    @classmethod
    def of_all(cls, relations: Relations) -> "PairTable":
        size = len(relations.mentions)
        return cls(relations, *np.divmod(np.arange(size * size), size))

    def __len__(self) -> int:
        return len(self.sources)

    def where(self, kept: Flags) -> "PairTable":
        return PairTable(self.relations, self.sources[kept], self.targets[kept])

    @cached_property
    def starts(self) -> Ints:
        return run_starts(self.sources)

    @cached_property
    def distance(self) -> Ints:
        return self.targets - self.sources

    @cached_property
    def ends(self) -> tuple[Ints, Ints]:
        """The earlier concept of each pair, and the later."""
        return np.minimum(self.sources, self.targets), np.maximum(self.sources, self.targets)

    def difference(self, values: Ints) -> Ints:
        return values[self.targets] - values[self.sources]

    def count_between(self, marked: Flags) -> Ints:
        totals, (left, right) = running_total(marked), self.ends
        return totals[right] - totals[np.minimum(left + 1, right)]

    def peers_between(self, ends: Ints) -> Ints:
        """How many concepts between the two have the same tag as that end."""
        tags, (left, right) = self.mentions.tags, self.ends
        totals = np.cumsum(tags[:, None] == np.arange(tags.max() + 1), axis=0)
        return totals[np.maximum(right - 1, left), tags[ends]] - totals[left, tags[ends]]

    @cached_property
    def actions_between(self) -> Ints:
        return self.count_between(self.mentions.is_action)

    @cached_property
    def scope(self) -> Ints:
        """0 within a sentence, 1 within a step, 2 for neighbouring steps, 3 for others."""
        crosses = self.difference(self.mentions.sentences) != 0
        return crosses + np.minimum(np.abs(self.difference(self.mentions.steps)), 2)

    @cached_property
    def likeness(self) -> Ints:
        return self.relations.likeness[self.sources, self.targets]

    @cached_property
    def reference(self) -> Ints:
        return self.relations.references[self.sources, self.targets]

    @cached_property
    def namesake(self) -> Ints:
        return self.relations.namesakes[self.sources, self.targets].astype(np.int64)

    @cached_property
    def namesake_likeness(self) -> Ints:
        return self.relations.likeness[self.namesake, self.targets] * (self.namesake >= 0)

    @cached_property
    def namesake_nearness(self) -> Ints:
        """The target's namesake is 4 the source, 3 in its sentence, 2 in its step, or 1."""
        mentions, namesake, sources = self.mentions, self.namesake, self.sources
        shared = (
            units[namesake] == units[sources] for units in (mentions.steps, mentions.sentences)
        )
        return (namesake >= 0) * (1 + np.sum([*shared, namesake == sources], axis=0))

    @cached_property
    def named_again(self) -> Flags:
        """Whether another namesake of the target stands after the source and before the target."""
        return self.relations.namesakes[self.targets, self.targets] > self.sources
