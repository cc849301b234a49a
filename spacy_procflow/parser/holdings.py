"""Where each thing has got to: by a tree of arcs, a concept holds all that flows into it."""

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, ranges, run_starts, running_total
from ..learning.trees import paths
from . import likeness as like
from .mentions import Mentions
from .pairs import PairTable


class Holdings:
    def __init__(self, mentions: Mentions, heads: Ints) -> None:
        self.mentions = mentions
        held, holders = paths(heads)
        order = np.argsort(held, kind="stable")
        self._held, self._holders = held[order], holders[order]
        self._table = np.zeros(mentions.cell_count, bool)
        self._table[mentions.cells(holders, held)] = True

    def holds(self, holders: Ints, held: Ints) -> Flags:
        """A concept holds itself too."""
        return self._table[self.mentions.cells(holders, held)]

    def tag_counts(self) -> Ints:
        """As (holder, tag)."""
        tags, width = self.mentions.tags, self.mentions.tags.max() + 1
        slots = self._holders * width + tags[self._held]
        return np.bincount(slots, minlength=len(tags) * width).reshape(-1, width)

    def alike(self, pairs: PairTable) -> Ints:
        """As (pair, likeness): how many things that the source holds are that like the target."""
        earlier, later, levels = pairs.relations.alike
        counts = np.bincount(self._held)
        sizes, width = counts[earlier], like.SAME + 1
        holders = self._holders[ranges(running_total(counts)[earlier], sizes)]
        slots = pairs.numbers_of(holders, np.repeat(later, sizes)) * width + np.repeat(
            levels, sizes
        )
        return np.bincount(slots, minlength=(len(pairs) + 1) * width).reshape(-1, width)[:-1]

    def things(self) -> list[Floats]:
        """For each document, as (holder, held): a weight for all that is no action."""
        mentions = self.mentions
        is_thing = ~mentions.is_action[self._held]
        holders, held = self._holders[is_thing], self._held[is_thing]
        weights = np.zeros(mentions.cell_count, np.float32)
        weights[mentions.cells(holders, held)] = 0.5 / np.sqrt(np.bincount(holders)[holders])
        sizes = np.diff(run_starts(mentions.documents), append=len(mentions))
        blocks = np.split(weights, np.cumsum(sizes * sizes)[:-1])
        return [block.reshape(size, size) for block, size in zip(blocks, sizes, strict=True)]
