"""The linear model's features of a pair. Each is joined with the label by the model."""

import numpy as np

from ..learning.arrays import Keys, running_total
from ..learning.hashing import SpanHashes, feature_keys, join
from .pairs import PairTable, bucket

_LONGEST_PATH = 6


def _function_words(pairs: PairTable) -> tuple[Keys, Keys, Keys, Keys]:
    """Those between the two concepts: how many, the first, the last, and all if they are few."""
    mentions, (left, right) = pairs.mentions, pairs.ends
    keys = mentions.words.keys[mentions.is_function_word]
    before = running_total(mentions.is_function_word)[mentions.starts]
    start, end = before[left], before[right]
    count, keys = end - start, np.append(keys, np.uint64(0))
    path = SpanHashes(keys)(start, end)
    return (
        count,
        keys[start] * (count > 0),
        keys[end - 1] * (count > 0),
        np.where(count > _LONGEST_PATH, 1, path),
    )


def _paper_templates(pairs: PairTable, function_words: bool, sounds: bool) -> list[Keys]:
    """F1 to F9 of Maeta, Sasada and Mori 2015."""
    m, u, v = pairs.mentions, pairs.sources, pairs.targets
    tags, same_sentence = join(m.tags[u], m.tags[v]), pairs.scope == 0
    own = [m.texts, m.sounds, m.tags] if sounds else [m.texts, m.tags]
    own += [side(n) for side in (m.word_before, m.word_after) for n in (1, 2, 3)] * function_words
    templates = [
        pairs.distance,
        same_sentence,
        pairs.scope <= 1,
        *(values[end] for values in own for end in (u, v)),
        tags,
        join(tags, same_sentence),
    ]
    if not function_words:
        return [*templates, join(tags, pairs.actions_between > 0)]
    count, first, last, path = _function_words(pairs)
    between = join(tags, pairs.actions_between > 0, count > 0)
    return [*templates, between, join(tags, path), join(tags, first), join(tags, last)]


def _context_templates(pairs: PairTable) -> list[Keys]:
    m, u, v = pairs.mentions, pairs.sources, pairs.targets
    tags = join(m.tags[u], m.tags[v], np.sign(pairs.distance))
    actions, peers = np.minimum(pairs.actions_between, 3), np.minimum(pairs.peers_between(v), 3)
    place = join(tags, np.minimum(actions, 2), pairs.scope > 0)
    tag_after, tag_before = (m.neighbours(m.tags, n) for n in (1, -1))
    next_kind = np.append(m.kinds, np.uint64(0))[m.next_action]
    # Which tags the target's clause holds before it: does it have its own food, or tool?
    bits = np.cumsum(m.tags[:, None] == np.arange(m.tags.max() + 1), axis=0)
    clause_start = np.maximum(m.previous_action + 1, m.document_starts)
    clause = (bits > np.vstack([bits[0] * 0, bits])[clause_start]) @ (1 << np.arange(bits.shape[1]))
    namesake = join(tags, pairs.namesake_nearness, pairs.named_again)
    since_namesake = np.minimum(pairs.actions_since_namesake, 4)
    return [
        join(tags, bucket(pairs.distance), pairs.scope),
        join(tags, actions, peers, np.minimum(pairs.peers_between(u), 2)),
        join(tags, actions, pairs.scope, m.closing[u], m.opening[v]),
        *(
            join(place, values[end])
            for values in (m.names, m.kinds, m.gap_after, m.gap_before)
            for end in (u, v)
        ),
        *(join(place, m.gap_after[end], tag_after[end]) for end in (u, v)),
        join(place, m.list_particle[u], m.kinds[v]),
        join(place, m.gap_after[u], m.names[v]),
        join(place, m.gap_after[u], m.gap_after[v]),
        join(place, m.gap_after[u], m.gap_before[v], tag_before[v]),
        join(place, m.gap_before[u], tag_before[u], m.gap_after[u]),
        join(place, m.kinds[u], m.kinds[v]),
        join(place, m.names[u], m.kinds[v]),
        join(place, m.kinds[u], m.names[v]),
        join(place, m.gap_after[u], next_kind[u]),
        join(place, m.gap_after[v], next_kind[v]),
        join(place, clause[v], m.kinds[v]),
        join(
            place,
            clause[v],
            m.gap_before[v],
            m.gap_after[clause_start[v]],
        ),
        join(
            place,
            m.closing[u],
            m.gap_after[np.minimum(u + 1, m.document_ends[u] - 1)],
            tag_after[u],
        ),
        join(place, m.words.in_brackets[m.starts[u]], m.words.in_brackets[m.starts[v]]),
        join(tags, m.heads[u], m.heads[v]),
        join(tags, pairs.likeness, pairs.named_again, pairs.scope),
        join(tags, pairs.reference, m.closing[u], pairs.namesake_nearness),
        join(place, pairs.reference, m.closing[u]),
        join(namesake, pairs.namesake_likeness, m.closing[u]),
        join(namesake, since_namesake, m.closing[u]),
        join(namesake, m.gap_after[u], tag_after[u]),
        join(namesake, m.kinds[u]),
        join(namesake, m.groups[v], pairs.scope, m.closing[u]),
    ]


def _two_stage_templates(pairs: PairTable) -> list[Keys]:
    """What Maeta, Yamakata and Mori 2016 add: the pair of words, and the action that follows."""
    m, u, v = pairs.mentions, pairs.sources, pairs.targets
    following = np.append(m.texts, np.uint64(0))[m.next_action[u]]
    is_following = m.next_action[u] == v
    return [
        join(m.texts[u], m.texts[v]),
        join(following, m.texts[u], is_following),
        join(following, m.texts[v], is_following),
        join(m.tags[u], m.tags[v], is_following),
    ]


def pair_keys(pairs: PairTable, feature_set: str) -> Keys:
    function_words = feature_set != "paper_without_function_words"
    templates = _paper_templates(pairs, function_words, sounds=feature_set != "two_stage")
    more = {"rich": _context_templates, "two_stage": _two_stage_templates}.get(feature_set)
    return feature_keys(templates + (more(pairs) if more else []))


FEATURE_SETS = ("rich", "paper", "paper_without_function_words", "two_stage")
