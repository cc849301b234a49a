"""Linear models over feature keys, and the two ways in which they are fitted."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import kernels
from .arrays import IMPOSSIBLE, Flags, Floats, Ints, Keys, log_softmax, probabilities, running_total
from .hashing import KeyIndex
from .storage import State

# Weights are kept as multiples of this step, so that most are zero and they pack small.
_WEIGHT_STEP = 1 / 128
_KEYS_AT_A_TIME = 16_000


class LinearModel:
    """Scores items by summing one row of weights for each of their features."""

    def __init__(self, keys: Keys, weights: Floats) -> None:
        steps = np.round(weights / _WEIGHT_STEP).astype(np.int16)
        used = steps.any(axis=1)
        self._hold(keys[used], steps[used])

    def _hold(self, keys: Keys, steps: Ints) -> None:
        self._index, self._classes = KeyIndex(keys), steps.shape[1]
        # NumPy gathers rows of 32 bytes fastest. The last row is for unknown features.
        spare = -self._classes % 16 if self._classes > 1 else 0
        self._steps = np.zeros((len(keys) + 1, self._classes + spare), np.int16)
        self._steps[:-1, : self._classes] = steps

    @property
    def _weights(self) -> Floats:
        return self._steps[:, : self._classes] * np.float32(_WEIGHT_STEP)

    @property
    def tables(self) -> tuple[Ints, ...]:
        """For the kernels."""
        return self._steps, *self._index.tables

    def scores(self, keys: Keys) -> Floats:
        """From keys as (template, item) to scores as (item, class), which lie within ±256."""
        total = np.zeros((keys.shape[1], self._steps.shape[1]), np.int16)
        if kernels.compiled:
            kernels.compiled.sum_weights(total, np.ascontiguousarray(keys), *self.tables)
        else:
            # As many templates at a time as fit the processor's cache.
            count = max(_KEYS_AT_A_TIME // max(keys.shape[1], 1), 1)
            for first in range(0, len(keys), count):
                rows = self._steps.take(self._index(keys[first : first + count]), axis=0)
                total += rows.sum(axis=0, dtype=np.int16)
        return total[:, : self._classes] * np.float32(_WEIGHT_STEP)

    def restricted(self, keys: Keys) -> "LinearModel":
        """With only these features."""
        keys = np.unique(keys)
        return LinearModel(keys, self._weights[self._index(keys)])

    def pruned(self, floor: float) -> "LinearModel":
        """Without the features whose weights all lie below `floor`, and with coarser weights."""
        weights = np.round(self._weights[:-1] * 32) / 32
        return LinearModel(self._index.keys, weights * (abs(weights).max(axis=1) > floor)[:, None])

    def to_state(self) -> State:
        steps = self._steps[:-1, : self._classes]
        return {"keys": self._index.keys, "steps": np.asfortranarray(steps)}

    @classmethod
    def from_state(cls, state: State) -> "LinearModel":
        model = cls.__new__(cls)  # the stored weights need no rounding
        model._hold(state["keys"], state["steps"])
        return model


@dataclass
class Choices:
    """One document's training instances, each a softmax over the cells of a group of rows."""

    keys: Keys  # (template, row)
    gold: Flags  # (row, class); a group with no gold cell is unlabelled, and teaches nothing
    starts: Ints  # each group's first row
    allowed: Flags | None = None  # (row, class)


def softmax_gradient(scores: Floats, gold: Flags, starts: Ints) -> Floats:
    """Gradient of the negative log-likelihood, with each gold cell an instance."""
    instances = np.add.reduceat(gold.sum(axis=1, dtype=np.float32), starts)
    per_row = np.repeat(instances, np.diff(starts, append=len(gold)))
    return probabilities(log_softmax(scores, starts)) * per_row[:, None] - gold


def _design_matrix(rows: Ints, unknown: int) -> tuple[Any, Ints]:
    """A sparse (item, feature) matrix over the features that occur, and those features."""
    from scipy.sparse import csr_matrix

    known = np.not_equal(rows.T, unknown)
    flat = rows.T[known]
    occurs = np.zeros(unknown, bool)
    occurs[flat] = True
    columns = (np.cumsum(occurs, dtype=np.int32) - 1)[flat]
    parts = np.ones(len(flat), np.float32), columns, running_total(known.sum(axis=1))
    features = np.flatnonzero(occurs)
    return csr_matrix(parts, shape=(rows.shape[1], len(features))), features


def fit_softmax(
    documents: Sequence[Choices],
    *,
    min_count: int = 1,
    epochs: int = 8,
    rate: float = 0.1,
    l2: float = 0.1,
    seed: int = 0,
) -> LinearModel:
    """Maximise L2-regularised likelihood by AdaGrad, over the features of gold rows."""
    index = KeyIndex.of_frequent(
        np.concatenate([d.keys[:, d.gold.any(axis=1)].ravel() for d in documents]), min_count
    )
    random = np.random.default_rng(seed)
    order = random.permutation(len(documents))
    batches = []
    for numbers in np.array_split(order, max(len(order) // 6, min(len(order), 16))):
        part = [documents[number] for number in numbers]
        matrix, features = _design_matrix(np.hstack([index(d.keys) for d in part]), len(index))
        firsts = running_total(np.array([len(d.gold) for d in part]))[:-1]
        starts = np.concatenate([d.starts + n for d, n in zip(part, firsts, strict=True)])
        barred = np.vstack([d.gold & False if d.allowed is None else ~d.allowed for d in part])
        batches.append((matrix, features, np.vstack([d.gold for d in part]), starts, barred))

    # A feature pays its penalty in equal shares, in the batches where it occurs.
    visits = np.bincount(np.concatenate([batch[1] for batch in batches]), minlength=len(index))
    penalty = (l2 / np.maximum(visits, 1)).astype(np.float32)[:, None]
    weights = np.zeros((len(index), documents[0].gold.shape[1]), np.float32)
    squares = np.full_like(weights, 0.1)
    for _ in range(epochs):
        for number in random.permutation(len(batches)):
            matrix, features, gold, starts, barred = batches[number]
            local = weights[features]
            scores = matrix @ local
            scores[barred] = IMPOSSIBLE
            gradient = matrix.T @ softmax_gradient(scores, gold, starts) + penalty[features] * local
            squares[features] = seen = squares[features] + gradient * gradient
            weights[features] = local - rate * gradient / np.sqrt(seen)
    return LinearModel(index.keys, weights)


def fit_svm(keys: Keys, positive: Flags, *, cost: float, seed: int = 0) -> LinearModel:
    """A linear SVM for each column of `positive`: an item's score is above 0 where it is."""
    from sklearn.svm import LinearSVC

    index = KeyIndex.of_frequent(keys, 1)
    matrix, _ = _design_matrix(index(keys), len(index))
    svm = LinearSVC(C=cost, dual=True, fit_intercept=False, max_iter=5000, random_state=seed)
    columns = positive.reshape(len(positive), -1).T
    weights = np.zeros((len(index), len(columns)))
    for number, column in enumerate(columns):
        if column.any() and not column.all():
            weights[:, number] = svm.fit(matrix, column).coef_[0]
    return LinearModel(index.keys, weights)
