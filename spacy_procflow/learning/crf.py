"""Linear-chain CRFs: python-crfsuite fits them, and their weights are used as arrays."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from ..errors import ProcflowError
from .arrays import Flags, Floats, Ints
from .sequences import valid_transitions

# A word's features, perhaps with values. Each is named by its row of the weights, in digits,
# because the weights come back through a dump in plain text.
Item = Sequence[str] | Mapping[str, float]


class CrfWeights(NamedTuple):
    features: Floats  # (feature, class)
    transitions: Floats  # (class, next class)
    taught: Flags  # the classes that the sequences had


def run_crfsuite(
    sequences: Iterable[tuple[Sequence[Item], Iterable[int]]],
    feature_count: int,
    class_count: int,
    *,
    l1: float = 0.0,
    l2: float,
    iterations: int,
) -> CrfWeights:
    """Fit by L-BFGS, on the items and the classes of each sequence."""
    try:
        import pycrfsuite
    except ImportError:
        raise ProcflowError(
            "fitting needs python-crfsuite. "
            'Run: pip install "spacy-procflow[train]" (or ".[train]" in a clone)'
        ) from None

    trainer = pycrfsuite.Trainer("lbfgs", {"feature.possible_transitions": True}, verbose=False)
    trainer.set_params({"c1": l1, "c2": l2, "max_iterations": iterations})
    for items, classes in sequences:
        trainer.append(items, list(map(str, classes)))
    with TemporaryDirectory() as folder:
        trainer.train(path := str(Path(folder, "model")))
        with pycrfsuite.Tagger().open(path) as tagger:
            fitted = tagger.info()
    features = np.zeros((feature_count, class_count))
    transitions = np.zeros((class_count, class_count))
    for table, values in ((features, fitted.state_features), (transitions, fitted.transitions)):
        for (row, column), value in values.items():
            table[int(row), int(column)] = value
    taught = np.isin(np.arange(class_count), list(map(int, fitted.labels)))
    return CrfWeights(features, transitions, taught)


def marginals(scores: Floats, transitions: Floats, opens: Ints) -> Floats:
    """Forward-backward over valid sequences, for all the sentences that start at `opens`."""
    valid = valid_transitions(len(transitions))
    lengths = np.diff(opens, append=len(scores))
    steps = np.exp(transitions.astype(np.float64)) * valid
    own = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -60), dtype=np.float64)
    own[opens] *= valid[0]
    own[opens + lengths - 1] *= valid[:, 0]

    def sweep(firsts: Ints, direction: int, steps: Floats) -> Floats:
        arriving = np.ones_like(own)
        for distance in range(1, lengths.max()):
            here = firsts[lengths > distance] + direction * distance
            total = (arriving[here - direction] * own[here - direction]) @ steps
            arriving[here] = total / total.sum(axis=1, keepdims=True)
        return arriving

    joint = sweep(opens, 1, steps) * own * sweep(opens + lengths - 1, -1, steps.T)
    return joint / joint.sum(axis=1, keepdims=True)
