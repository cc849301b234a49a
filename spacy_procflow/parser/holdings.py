"""Where each thing has got to: by a tree of arcs, a concept holds all that flows into it."""

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, run_starts, running_total
from ..learning.trees import paths
from . import likeness as like
from .mentions import Mentions
from .pairs import PairTable


class Holdings:
    def __init__(self, mentions: Mentions, heads: Ints) -> None:
        self.mentions = mentions
        self._held, self._holders = paths(heads)
        # Concepts are ranked depth first, so all that one holds is a range of ranks.
        sizes, parents = np.bincount(self._holders), np.where(heads == mentions.places, -1, heads)
        order = np.argsort(parents)
        before = running_total(sizes[order])[:-1]
        steps = np.empty_like(sizes)
        steps[order] = 1 + before - before[np.searchsorted(parents[order], parents[order])]
        self._ranks = np.bincount(self._held, steps[self._holders]).astype(np.int64) - 1
        self._rank_ends = self._ranks + sizes

    def holds(self, holders: Ints, held: Ints) -> Flags:
        """A concept holds itself too."""
        ranks = self._ranks[held]
        return (self._ranks[holders] <= ranks) & (ranks < self._rank_ends[holders])

    def tag_counts(self) -> Ints:
        """As (holder, tag)."""
        tags, width = self.mentions.tags, self.mentions.tags.max() + 1
        slots = self._holders * width + tags[self._held]
        return np.bincount(slots, minlength=len(tags) * width).reshape(-1, width)

    def alike(self, pairs: PairTable) -> Ints:
        """As (pair, likeness): how many things that the source holds are that like the target."""
        earlier, later, levels = pairs.relations.alike
        width, size = like.SAME + 1, len(self._ranks)
        ranked = np.sort((later * width + levels) * size + self._ranks[earlier])
        occurs = np.zeros((size, width), bool)
        occurs[later, levels] = True
        rows, columns = np.nonzero(occurs[pairs.targets])
        firsts, holders = (pairs.targets[rows] * width + columns) * size, pairs.sources[rows]
        counts = np.zeros((len(pairs), width), np.int64)
        counts[rows, columns] = ranked.searchsorted(firsts + self._rank_ends[holders])
        counts[rows, columns] -= ranked.searchsorted(firsts + self._ranks[holders])
        return counts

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
