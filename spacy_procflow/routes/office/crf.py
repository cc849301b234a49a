"""Fits a CRF on features that are written as strings."""

from collections.abc import Sequence

import numpy as np

from ...learning.arrays import Floats
from ...learning.crf import run_crfsuite
from ...learning.linear import LinearModel
from ..keys import key_of
from .features import Features


def fit_crf(
    features: Sequence[Features], labels: Sequence[list[int]], count: int, *, l2: float
) -> tuple[LinearModel, Floats]:
    """The scores of each label for a word, and transitions as (label, next label)."""
    rows: dict[str, int] = {}
    items = [
        [[str(rows.setdefault(each, len(rows))) for each in word] for word in text]
        for text in features
    ]
    fitted = run_crfsuite(zip(items, labels, strict=True), len(rows), count, l2=l2, iterations=100)
    keys = np.array([key_of(each) for each in rows], np.uint64)
    return LinearModel(keys, fitted.features), fitted.transitions
