"""A linear-chain CRF: python-crfsuite fits it, and its weights are read out as arrays."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from ...errors import ProcflowError
from ...learning.arrays import Floats
from ...learning.linear import LinearModel
from ..keys import key_of
from .features import Features


def fit_crf(
    features: Sequence[Features], labels: Sequence[list[int]], count: int, *, l2: float
) -> tuple[LinearModel, Floats]:
    """The scores of each label for a word, and transitions as (label, next label)."""
    try:
        import pycrfsuite
    except ImportError:
        raise ProcflowError(
            "fitting needs python-crfsuite. "
            'Run: pip install "spacy-procflow[train]" (or ".[train]" in a clone)'
        ) from None

    settings = {"c2": l2, "max_iterations": 100, "feature.possible_transitions": True}
    trainer = pycrfsuite.Trainer("lbfgs", settings, verbose=False)
    # Features go in as numbers, because the weights come back through a dump in plain text.
    rows: dict[str, int] = {}
    for text, golds in zip(features, labels, strict=True):
        items = [[str(rows.setdefault(each, len(rows))) for each in word] for word in text]
        trainer.append(items, [str(gold) for gold in golds])
    with TemporaryDirectory() as folder:
        path = str(Path(folder) / "model")
        trainer.train(path)
        tagger = pycrfsuite.Tagger()
        with tagger.open(path):
            fitted = tagger.info()
    weights, transitions = np.zeros((len(rows), count)), np.zeros((count, count))
    for table, values in ((weights, fitted.state_features), (transitions, fitted.transitions)):
        for (row, column), value in values.items():
            table[int(row), int(column)] = value
    return LinearModel(np.array([key_of(each) for each in rows], np.uint64), weights), transitions
