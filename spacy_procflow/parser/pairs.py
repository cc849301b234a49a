"""Pairs of concepts, and what lies between the two. A concept paired with itself is a root."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..learning.arrays import Flags, Ints, ranges, run_starts, running_total
from .relations import Relations

_PAIRS_AT_A_TIME = 40_000
_BUCKETS = np.array([1, 2, 3, 4, 5, 7, 10, 15, 24, 40, 80])
_NEAR = np.arange(-_BUCKETS[-1], _BUCKETS[-1] + 1)
_BUCKET_OF = np.sign(_NEAR) * np.searchsorted(_BUCKETS, np.abs(_NEAR), side="right")


def bucket(values: Ints) -> Ints:
    return _BUCKET_OF.take(values + _BUCKETS[-1], mode="clip")


class PairTable:
    """Some pairs, each within a document, sorted by source."""

    def __init__(self, relations: Relations, sources: Ints, targets: Ints) -> None:
        self.relations, self.mentions = relations, relations.mentions
        self.sources, self.targets = sources, targets

    @classmethod
    def of_all(cls, relations: Relations, sources: Ints | None = None) -> "PairTable":
        """Every pair, or those from these concepts."""
        mentions = relations.mentions
        sources = mentions.places if sources is None else sources
        starts = mentions.document_starts[sources]
        sizes = mentions.document_ends[sources] - starts
        return cls(relations, np.repeat(sources, sizes), ranges(starts, sizes))

    @classmethod
    def in_parts(cls, relations: Relations) -> Iterator["PairTable"]:
        """Every pair, some sources at a time, since features take a kilobyte a pair."""
        mentions = relations.mentions
        parts = mentions.cells(mentions.places, mentions.document_starts) // _PAIRS_AT_A_TIME
        for sources in np.split(mentions.places, run_starts(parts)[1:]):
            yield cls.of_all(relations, sources)

    def __len__(self) -> int:
        return len(self.sources)

    def where(self, kept: Flags) -> "PairTable":
        return PairTable(self.relations, self.sources[kept], self.targets[kept])

    @cached_property
    def starts(self) -> Ints:
        return run_starts(self.sources)

    def numbers_of(self, sources: Ints, targets: Ints) -> Ints:
        """Each pair's place in this table, or the table's length if it isn't there."""
        numbers = np.full(self.mentions.cell_count, len(self), np.int32)
        numbers[self.mentions.cells(self.sources, self.targets)] = np.arange(len(self))
        return numbers[self.mentions.cells(sources, targets)]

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
        return self.relations.likeness(self.sources, self.targets)

    @cached_property
    def reference(self) -> Ints:
        return self.relations.references(self.sources, self.targets)

    @cached_property
    def namesake(self) -> Ints:
        return self.relations.namesakes(self.sources, self.targets)

    @cached_property
    def namesake_likeness(self) -> Ints:
        namesake = np.where(self.namesake >= 0, self.namesake, self.targets)
        return self.relations.likeness(namesake, self.targets)

    @cached_property
    def actions_since_namesake(self) -> Ints:
        """Up to the source; with no namesake, since the document began."""
        mentions = self.mentions
        start = np.maximum(self.namesake + 1, mentions.document_starts[self.sources])
        return mentions.actions_before[self.sources + 1] - mentions.actions_before[start]

    @cached_property
    def namesake_nearness(self) -> Ints:
        """The target's namesake is 4 the source, 3 in its sentence, 2 in its step, or 1."""
        mentions, namesake, sources = self.mentions, self.namesake, self.sources
        nearness = (namesake >= 0).astype(np.int8)
        some = np.flatnonzero(nearness)
        for units in (mentions.steps, mentions.sentences, mentions.places):
            nearness[some] += units[namesake[some]] == units[sources[some]]
        return nearness

    @cached_property
    def named_again(self) -> Flags:
        """Whether another namesake of the target stands after the source and before the target."""
        return self.relations.namesakes(self.targets, self.targets) > self.sources
