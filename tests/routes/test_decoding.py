from itertools import product

import numpy as np
import pytest

from spacy_procflow.routes import Move, Pose, plan_from_dict
from spacy_procflow.routes.decoding import decode, end_probabilities
from spacy_procflow.routes.lattice import Lattice, Scores

LINE = {"nodes": [{"x": 0, "y": -n} for n in range(4)], "edges": [[0, 1], [1, 2], [2, 3]]}
START = Pose(0, 0)


class Hops:
    """An action set of the test's own: one node ahead, or two."""

    def names(self, plan):
        return ["1", "2"]

    def go(self, plan, pose, action, *, first=False):
        hall = list(plan.hall(pose))[: int(action)]
        return [Move(action, (pose, *hall))] if len(hall) == int(action) else []


def random_case(seed):
    random = np.random.default_rng(seed)
    lattice = Lattice.explore(Hops(), plan_from_dict(LINE), [START])
    actions = np.array([int(move.action) - 1 for move in lattice.moves])
    labels = np.stack([actions, actions + 2])
    words = random.normal(size=(4, 4))[:, labels] * 3
    return lattice, Scores(words, labels, random.normal(size=(4, 4)), np.zeros(4, bool))


def every_reading(lattice, scores):
    states = list(product((0, 1), range(len(lattice.moves))))
    for reading in product(states, repeat=len(scores.words)):
        pairs = list(zip(reading, reading[1:], strict=False))
        if reading[0][0] or lattice.moves[reading[0][1]].path[0] != START:
            continue
        if all(
            a == b if role else lattice.targets[a] == lattice.sources[b]
            for (_, a), (role, b) in pairs
        ):
            total = sum(scores.words[word][state] for word, state in enumerate(reading))
            total += sum(scores.transitions[scores.labels[a], scores.labels[b]] for a, b in pairs)
            yield total, reading


@pytest.mark.parametrize("seed", range(8))
def test_the_exact_decoder_agrees_with_trying_every_reading(seed):
    lattice, scores = random_case(seed)
    readings = list(every_reading(lattice, scores))
    total, best = max(readings)
    found = decode(lattice, scores, [START])
    assert found.score == pytest.approx(total)
    assert found.moves == [move for role, move in best if not role]
    assert found.first_words == [word for word, (role, _) in enumerate(best) if not role]

    ends = np.zeros(len(lattice.poses))
    for total, reading in readings:
        ends[lattice.targets[reading[-1][1]]] += np.exp(total)
    assert end_probabilities(lattice, scores, [START]) == pytest.approx(ends / ends.sum())


def test_the_papers_decoder_never_beats_the_exact_one_and_sometimes_misses():
    gaps = [
        decode(*case, [START]).score - decode(*case, [START], exact=False).score
        for case in map(random_case, range(60))
    ]
    assert min(gaps) == 0 < max(gaps)
