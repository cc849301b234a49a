"""Searches for the best segments whose moves join up on the map."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Floats
from .lattice import Lattice, Scores
from .plan import Pose


class Decoded(NamedTuple):
    moves: list[int]
    first_words: list[int]
    score: float


def _sweep(
    lattice: Lattice, scores: Scores, starts: Sequence[Pose], add: np.ufunc, beam: bool = False
) -> list[Floats]:
    """For each word, the best or the total score of each (role, move)."""
    openers, label_count, pose_count = scores.openers, len(scores.transitions), len(lattice.poses)
    arrivals = (scores.labels * pose_count + lattice.targets).ravel()
    # Moves that leave one pose under one label are entered alike.
    departures, of_move = np.unique(
        (lattice.sources * label_count + scores.labels[:openers]).ravel(), return_inverse=True
    )
    sources, labels = np.divmod(departures, label_count)
    between = scores.transitions[:, labels]
    within = scores.transitions[scores.labels[:, None], scores.labels[openers:]]
    cost = np.where(lattice.only_first, np.inf, lattice.strains)

    history = [np.full(scores.labels.shape, -np.inf)]
    opening = np.where(lattice.among(starts)[lattice.sources], -lattice.strains, -np.inf)
    history[0][:openers] = opening + scores.words[0, :openers]
    for word in range(1, len(scores.words)):
        if beam:
            history[-1] = _one_pose_for_each_label(history[-1], scores)
        arrived = np.full(label_count * pose_count, -np.inf)
        add.at(arrived, arrivals, history[-1].ravel())
        waiting = arrived.reshape(label_count, pose_count)[:, sources]
        begun = add.reduce(waiting if scores.fresh[word] else waiting + between)
        stayed = add.reduce(history[-1][:, None] + within) - (np.inf if scores.fresh[word] else 0)
        history.append(
            np.vstack([begun[of_move].reshape(openers, -1) - cost, stayed]) + scores.words[word]
        )
    return history


def _one_pose_for_each_label(best: Floats, scores: Scores) -> Floats:
    order = np.argsort(-best.ravel(), kind="stable")
    kept = order[np.unique(scores.labels.ravel()[order], return_index=True)[1]]
    pruned = np.full(best.size, -np.inf)
    pruned[kept] = best.ravel()[kept]
    return pruned.reshape(best.shape)


def decode(
    lattice: Lattice,
    scores: Scores,
    starts: Sequence[Pose],
    *,
    ends: Flags | None = None,
    exact: bool = True,
) -> Decoded | None:
    """Viterbi over label and pose, to one of the poses `ends`. None if no reading is legal.

    Without `exact` it is Shimizu's (2006), which keeps one pose for each label, and so can miss
    the best legal reading.
    """
    history = _sweep(lattice, scores, starts, np.maximum, beam=not exact)
    last = history[-1] if ends is None else np.where(ends[lattice.targets], history[-1], -np.inf)
    if not np.isfinite(last).any():
        return None
    role, move = divmod(int(last.argmax()), len(lattice.moves))
    moves, first_words = [], []
    for word in range(len(history) - 1, 0, -1):
        entering = scores.transitions[scores.labels, scores.labels[role, move]]
        options = history[word - 1] + (0 if scores.fresh[word] else entering)
        if role >= scores.openers:
            role = int(options[:, move].argmax())
            continue
        moves.append(move)
        first_words.append(word)
        options[:, lattice.targets != lattice.sources[move]] = -np.inf
        role, move = divmod(int(options.argmax()), len(lattice.moves))
    return Decoded([move, *moves[::-1]], [0, *first_words[::-1]], float(last.max()))


def end_probabilities(lattice: Lattice, scores: Scores, starts: Sequence[Pose]) -> Floats:
    """For each pose, the share of all legal readings that end there."""
    last = np.logaddexp.reduce(_sweep(lattice, scores, starts, np.logaddexp)[-1])
    totals = np.bincount(lattice.targets, np.exp(last - last.max()), len(lattice.poses))
    return totals / totals.sum()
