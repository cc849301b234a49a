"""The network's input: the concepts, and where an earlier pass says that things have got to."""

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, Keys, probabilities
from ..learning.hashing import feature_keys, join
from ..learning.pair_network import Pairs
from . import likeness as like
from .decoding import Scored
from .mentions import Mentions
from .pairs import PairTable


def _levels(values: Ints, *steps: int) -> Flags:
    """For each step, whether the value has reached it."""
    return values[:, None] >= np.array(steps)


def _one_of(values: Ints, count: int) -> Flags:
    return values[:, None] == np.arange(1, count)


def _concept_keys(mentions: Mentions) -> Keys:
    words, last = mentions.words, mentions.ends - 1
    gap_start, gap_end = mentions.gaps
    before = [mentions.word_before(n) * (mentions.starts - n >= gap_start) for n in (1, 2)]
    after = [mentions.word_after(n) * (last + n < gap_end) for n in (1, 2, 3, 4)]
    gap_last = words.keys[gap_end - 1] * (gap_end > mentions.ends)
    described = [
        mentions.tags,
        mentions.names,
        join(mentions.kinds, mentions.tags),
        join(mentions.groups, mentions.tags),
        words.suffixes(1)[last],
        words.shapes[last],
        mentions.gap_after,
        *(each[end] for each in words.clusters[1:] for end in (mentions.starts, last)),
    ]
    return np.vstack(
        [feature_keys(described), mentions.heads, mentions.firsts, *before, *after, gap_last]
    )


def _concept_measures(pairs: PairTable) -> list[Floats]:
    mentions, relations = pairs.mentions, pairs.relations
    earlier = np.triu(relations.likeness)
    named_later = np.triu(relations.references).max(axis=1)
    return [
        _levels(mentions.closing, 1, 2, 3),
        _levels(mentions.opening, 1, 2),
        np.diff(mentions.sentences, prepend=-1) > 0,
        np.diff(mentions.steps, prepend=-1) > 0,
        mentions.words.in_brackets[mentions.starts],
        mentions.words.space_after[mentions.ends - 1],
        _levels(earlier.max(axis=0), like.SHARES_LETTERS, like.BROADER, like.SAME),
        _levels(earlier.max(axis=1), like.SHARES_LETTERS, like.BROADER, like.SAME),
        _one_of(relations.references.max(axis=0), 4),
        _levels(named_later, 2, 3),
    ]


def _pair_measures(pairs: PairTable) -> list[Floats]:
    mentions, u, v = pairs.mentions, pairs.sources, pairs.targets
    since_namesake = mentions.actions_before[u + 1] - mentions.actions_before[pairs.namesake + 1]
    return [
        _levels(pairs.distance, -8, -3, -2, -1, 0, 1, 2, 3, 4, 6, 10, 20),
        _levels(pairs.actions_between, 1, 2, 3, 5),
        _levels(pairs.peers_between(u), 1, 2),
        _levels(pairs.peers_between(v), 1, 2, 4),
        _levels(np.abs(pairs.difference(mentions.sentences)), 1, 2, 3),
        _levels(pairs.scope, 2, 3),
        _one_of(pairs.likeness, 7),
        _one_of(pairs.reference, 4),
        _one_of(pairs.namesake_likeness, 7),
        _levels(pairs.namesake_nearness, 2, 3, 4),
        _levels(since_namesake * (pairs.namesake >= 0), 1, 2, 3, 5),
        pairs.named_again,
    ]


def _flow_measures(
    first: Scored, kept: Flags, pairs: PairTable
) -> tuple[list[Floats], list[Floats]]:
    """What the first graph says of each concept, and of each kept pair."""
    mentions, relations, u, v = pairs.mentions, pairs.relations, pairs.sources, pairs.targets
    chances = probabilities(first.log_probabilities)
    outgoing = np.add.reduceat(chances, first.pairs.starts)
    chances = chances[kept]
    incoming = (v == mentions.places[:, None]).astype(np.float32) @ chances
    heads, reaches = first.pairs.targets[first.tree], first.reaches
    holds = reaches.T.astype(np.float32)
    # Of the things that flowed into the source, how many are like the target, by degree.
    alike = [
        (holds @ np.triu(relations.likeness == level).astype(np.float32))[u, v]
        for level in (
            like.SAME_KIND,
            like.SHARES_LETTERS,
            like.BROADER,
            like.PART_OF_NAME,
            like.SAME,
        )
    ]
    namesake = relations.namesakes[v, v]
    peers = (holds @ (mentions.tags[:, None] == mentions.tags).astype(np.float32))[u, v]
    own = [incoming, outgoing, np.log(holds.sum(axis=1)) / 2]
    between = [
        incoming[v] - chances,
        reaches[v, u],
        heads[v] == u,
        heads[u] == heads[v],
        heads[heads[u]] == v,
        _levels(np.stack(alike, axis=1).ravel(), 1).reshape(len(u), -1),
        alike[2] >= 2,
        reaches[namesake, u] & (namesake >= 0),
        _levels(peers, 1, 2, 4),
        mentions.steps[heads[u]] > mentions.steps[u],
        mentions.sentences[heads[u]] > mentions.sentences[u],
        heads[u] < v,
    ]
    return own, between


def network_input(first: Scored, kept: Flags, allowed: Flags) -> Pairs:
    pairs = first.pairs.where(kept)
    own, between = _flow_measures(first, kept, pairs)
    things = (first.reaches.T & ~pairs.mentions.is_action).astype(np.float32)
    return Pairs(
        _concept_keys(pairs.mentions),
        np.column_stack(_concept_measures(pairs) + own).astype(np.float16),
        np.array([len(pairs.mentions)]),
        pairs.sources,
        pairs.targets,
        np.column_stack(_pair_measures(pairs) + between).astype(np.float16),
        allowed[kept],
        things / (2 * np.sqrt(np.maximum(things.sum(axis=1, keepdims=True), 1))),
    )
