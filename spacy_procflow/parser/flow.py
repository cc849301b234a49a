"""The network's input: the concepts, and where an earlier pass says that things have got to."""

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, Keys, probabilities, ranges
from ..learning.hashing import feature_keys, join
from ..learning.pair_network import Pairs
from . import likeness as like
from .decoding import Scored
from .holdings import Holdings
from .mentions import Mentions
from .pairs import PairTable


def _levels(values: Ints, *steps: int) -> Flags:
    """For each step, whether the value has reached it."""
    return (values >= np.array(steps)[:, None]).T


def _one_of(values: Ints, count: int) -> Flags:
    return (values == np.arange(1, count)[:, None]).T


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
    earlier, later, levels = relations.alike
    referring = np.flatnonzero(relations.refers)
    sizes = (mentions.document_ends - mentions.document_starts)[referring]
    u, v = ranges(mentions.document_starts[referring], sizes), np.repeat(referring, sizes)
    references = relations.references(u, v)

    def most(concepts: Ints, values: Ints) -> Ints:
        result = np.zeros(len(mentions), values.dtype)
        np.maximum.at(result, concepts, values)
        return result

    return [
        _levels(mentions.closing, 1, 2, 3),
        _levels(mentions.opening, 1, 2),
        np.diff(mentions.sentences, prepend=-1) > 0,
        np.diff(mentions.steps, prepend=-1) > 0,
        mentions.words.in_brackets[mentions.starts],
        mentions.words.space_after[mentions.ends - 1],
        _levels(most(later, levels), like.SHARES_LETTERS, like.BROADER, like.SAME),
        _levels(most(earlier, levels), like.SHARES_LETTERS, like.BROADER, like.SAME),
        _one_of(most(v, references), 4),
        _levels(most(u, references), 2, 3),
    ]


def _pair_measures(pairs: PairTable) -> list[Floats]:
    mentions, u, v = pairs.mentions, pairs.sources, pairs.targets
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
        _levels(pairs.actions_since_namesake * (pairs.namesake >= 0), 1, 2, 3, 5),
        pairs.named_again,
    ]


def _flow_measures(
    first: Scored, kept: Flags, pairs: PairTable, holdings: Holdings
) -> tuple[list[Floats], list[Floats]]:
    """What the first graph says of each concept, and of each kept pair."""
    mentions, heads, u, v = pairs.mentions, first.heads, pairs.sources, pairs.targets
    chances = probabilities(first.log_probabilities)
    outgoing = np.add.reduceat(chances, first.pairs.starts)
    chances = chances[kept]
    incoming = np.stack([np.bincount(v, each, len(mentions)) for each in chances.T], axis=1)
    alike, tags = holdings.alike(pairs), holdings.tag_counts()
    namesake = pairs.relations.namesakes(v, v)
    degrees = [like.SAME_KIND, like.SHARES_LETTERS, like.BROADER, like.PART_OF_NAME, like.SAME]
    own = [incoming, outgoing, np.log(tags.sum(axis=1)) / 2]
    between = [
        incoming[v] - chances,
        holdings.holds(u, v),
        heads[v] == u,
        heads[u] == heads[v],
        heads[heads[u]] == v,
        alike[:, degrees] >= 1,
        alike[:, like.BROADER] >= 2,
        holdings.holds(u, np.where(namesake >= 0, namesake, u)) & (namesake >= 0),
        _levels(tags[u, mentions.tags[v]], 1, 2, 4),
        mentions.steps[heads[u]] > mentions.steps[u],
        mentions.sentences[heads[u]] > mentions.sentences[u],
        heads[u] < v,
    ]
    return own, between


def _columns(measures: list[Floats]) -> Floats:
    """Joined as rows, which is far quicker than writing each column across memory."""
    rows = np.vstack([measure.T for measure in measures], dtype=np.float32)
    return np.ascontiguousarray(rows.T)


def network_input(first: Scored, kept: Flags, allowed: Flags) -> Pairs:
    pairs = first.pairs.where(kept)
    holdings = Holdings(pairs.mentions, first.heads)
    own, between = _flow_measures(first, kept, pairs, holdings)
    contents = holdings.things()
    return Pairs(
        _concept_keys(pairs.mentions),
        _columns(_concept_measures(pairs) + own),
        np.array([len(block) for block in contents]),
        pairs.sources,
        pairs.targets,
        _columns(_pair_measures(pairs) + between),
        allowed[kept],
        contents,
    )
