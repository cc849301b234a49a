"""Fits a CRF whose segments and actions are hidden: only where each sentence ends is given."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...learning.arrays import Flags, Floats
from ...learning.hashing import KeyIndex
from ...learning.linear import LinearModel
from .actions import KINDS
from .features import Wording
from .weights import Grounding

_RATE = 0.06
_L2 = 0.003
_TINY = 1e-30


@dataclass
class Lesson:
    wording: Wording
    grounding: Grounding
    starts: Flags  # over the lattice's poses
    ends: Flags


def gradients(lesson: Lesson, votes: Floats, transitions: Floats) -> tuple[Floats, Floats]:
    """Of minus the log-probability of the right end, by the votes and by the transitions."""
    grounding, things = lesson.grounding, lesson.wording.things
    lattice, kinds = grounding.facts.lattice, grounding.facts.kinds
    shape = len(lattice.poses), len(KINDS)
    leaves, reaches = (poses * shape[1] + kinds for poses in (lattice.sources, lattice.targets))

    def pooled(cells: np.ndarray, values: Floats) -> Floats:
        return np.bincount(cells, values, shape[0] * shape[1]).reshape(shape)

    scores = grounding.scores(votes, lesson.wording)
    emitted = np.exp(scores - scores.max(axis=1, keepdims=True)).astype(np.float64)
    begins, follows = np.exp(votes[:, grounding.BEGINS]), np.exp(transitions)
    forward, arrived, entering = np.zeros(emitted.shape), [], []
    for word in range(len(emitted)):
        # For the first word, `forward[-1]` is still zero.
        arrived.append(pooled(reaches, forward[word - 1]))
        entering.append((arrived[-1] @ follows if word else lesson.starts[:, None]) * begins[word])
        forward[word] = (forward[word - 1] + entering[-1].ravel()[leaves]) * emitted[word]
        total = forward[word].sum()
        forward[word] /= total
        emitted[word] /= total

    # One backward pass serves both expectations, as it is linear in where it starts.
    right = lesson.ends[lattice.targets]
    chance = forward[-1] @ right
    backward = 1 - right / chance if chance > _TINY else np.zeros(len(right))
    by_move, by_begin = np.empty_like(scores), np.empty_like(begins)
    by_transition = np.zeros_like(transitions)
    for word in range(len(emitted) - 1, -1, -1):
        by_move[word] = forward[word] * backward
        backward = backward * emitted[word]
        leaving = pooled(leaves, backward)
        by_begin[word] = (entering[word] * leaving).sum(axis=0)
        leaving *= begins[word]
        by_transition += arrived[word].T @ leaving * follows
        backward += (leaving @ follows.T).ravel()[reaches]
    by_vote = grounding.gradient(by_move, things)
    by_vote[:, grounding.BEGINS] = by_begin
    return by_vote, by_transition


def fit_weights(
    lessons: Sequence[Lesson], fact_count: int, *, epochs: int, seed: int
) -> tuple[LinearModel, Floats]:
    """AdaGrad, a sentence at a time."""
    keys = np.concatenate([lesson.wording.keys.ravel() for lesson in lessons])
    index = KeyIndex.of_frequent(keys[keys != 0], 2)
    weights = np.zeros((len(index), Grounding.RELATED.stop + fact_count), np.float32)
    # Few segments to begin with: else most readings are long chains of moves.
    transitions = np.full((len(KINDS), len(KINDS)), -4.0)
    squares, transition_squares = np.full_like(weights, 0.3), np.full_like(transitions, 0.3)
    designs = []
    for lesson in lessons:
        rows = index(lesson.wording.keys)
        used = np.unique(rows[rows < len(index)])
        designs.append((used, (rows[:, :, None] == used).sum(axis=0, dtype=np.float32)))
    random = np.random.default_rng(seed)
    for _ in range(epochs):
        for number in random.permutation(len(lessons)):
            used, design = designs[number]
            local = weights[used]
            by_vote, by_transition = gradients(lessons[number], design @ local, transitions)
            gradient = design.T @ by_vote + _L2 * local
            squares[used] = seen = squares[used] + gradient**2
            weights[used] = local - _RATE * gradient / np.sqrt(seen)
            transition_squares += by_transition**2
            transitions -= _RATE * by_transition / np.sqrt(transition_squares)
    return LinearModel(index.keys, weights), transitions
