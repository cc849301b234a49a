"""Leaving out the pairs that are hardly ever arcs."""

from collections.abc import Iterable

import numpy as np

from ..learning.arrays import Flags, Floats, Keys, ranks_in_groups
from ..learning.hashing import KeyIndex, join
from .pairs import PairTable, bucket

_RAREST_ARC = 1 / 2500
_LEAST_LOG_CHANCE = -8.5


def situations(pairs: PairTable) -> Keys:
    mentions, sources = pairs.mentions, pairs.sources
    related = (pairs.namesake_nearness >= 2) | (pairs.reference >= 2)
    reach = np.where(
        pairs.scope == 0, np.minimum(pairs.actions_between, 3), 4 + (mentions.closing[sources] > 0)
    )
    return join(
        mentions.tags[sources], mentions.tags[pairs.targets], bucket(pairs.distance), related, reach
    )


def hopeless_situations(documents: Iterable[tuple[PairTable, Flags]]) -> KeyIndex:
    """From all the pairs of each document, and which of them are arcs."""
    seen, linked = [], []
    for pairs, is_arc in documents:
        seen.append(situations(pairs))
        linked.append(is_arc)
    keys, groups, counts = np.unique(np.concatenate(seen), return_inverse=True, return_counts=True)
    arcs = np.bincount(groups, np.concatenate(linked))
    return KeyIndex(keys[(arcs + 0.1) / counts < _RAREST_ARC])


def _keep_a_tree_possible(pairs: PairTable) -> Flags:
    """Being a root, and a chain of neighbours that ends in the last action."""
    mentions = pairs.mentions
    towards = np.where(mentions.next_action < len(mentions), 1, -1)[pairs.sources]
    return (pairs.distance == 0) | (pairs.distance == towards)


def hopeful(pairs: PairTable, hopeless: KeyIndex) -> Flags:
    return (hopeless(situations(pairs)) == len(hopeless)) | _keep_a_tree_possible(pairs)


def most_likely(
    pairs: PairTable, scores: Floats, count: int, floor: float = _LEAST_LOG_CHANCE
) -> Flags:
    """Each source's best few pairs, of those whose log-probability gives them a chance."""
    kept = scores > floor
    kept[kept] = ranks_in_groups(scores[kept], pairs.sources[kept]) < count
    return kept | _keep_a_tree_possible(pairs)
