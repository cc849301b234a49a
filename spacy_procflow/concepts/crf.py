"""A CRF that re-decides each sentence, from its words and the classifier's confidences."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, Keys, run_starts
from ..learning.crf import marginals, run_crfsuite
from ..learning.hashing import KeyIndex
from ..learning.linear import LinearModel
from ..learning.storage import State

# A class whose log-probability lies below this gives the CRF no feature.
_LEAST_HEARD = -6.0
_TINY = 1e-30


class Sentence(NamedTuple):
    """One that is fully labelled."""

    keys: Keys  # (template, word)
    confidences: Floats  # (word, class) log-probabilities; a plain CRF has no columns
    classes: Ints


def _measures(confidences: Floats) -> Floats:
    """Scaled up, so that the penalty holds their weights back less than those of words."""
    return np.exp(confidences) * (confidences > _LEAST_HEARD) * 4


def _items(sentence: Sentence, index: KeyIndex) -> list[dict[str, float]]:
    """The measures are numbered after the keys."""
    known = len(index)
    items = [
        {str(row): 1.0 for row in rows if row < known} for rows in index(sentence.keys).T.tolist()
    ]
    measures = _measures(sentence.confidences)
    for word, column in np.argwhere(measures > 0).tolist():
        items[word][str(known + column)] = float(measures[word, column])
    return items


@dataclass
class Crf:
    words: LinearModel
    trust: Floats  # (the classifier's class, the CRF's)
    transitions: Floats
    taught: Flags  # the classes that its sentences had

    def log_probabilities(self, keys: Keys, confidences: Floats, sentences: Ints) -> Floats:
        """Each word's marginals. A class that only partial labels had keeps its confidence."""
        scores = self.words.scores(keys)
        if len(self.trust):
            scores += _measures(confidences) @ self.trust
        scores[:, ~self.taught] = -np.inf
        shares = marginals(scores, self.transitions, run_starts(sentences))
        if len(self.trust) and not self.taught.all():
            kept = np.exp(confidences) * ~self.taught
            shares = shares * np.maximum(1 - kept.sum(axis=1, keepdims=True), 0) + kept
        return np.log(shares + _TINY).astype(np.float32)

    @classmethod
    def fit(cls, sentences: Sequence[Sentence], class_count: int) -> "Crf":
        every = np.hstack([sentence.keys for sentence in sentences])
        index = KeyIndex.of_frequent(every, 2 if len(sentences) > 500 else 1)
        measure_count = sentences[0].confidences.shape[1]
        fitted = run_crfsuite(
            ((_items(sentence, index), sentence.classes) for sentence in sentences),
            len(index) + measure_count,
            class_count,
            l1=0.05,
            # A second stage has less to learn than a plain CRF has.
            l2=3.0 if measure_count else 0.3,
            iterations=50,
        )
        weights, trust = np.split(fitted.features.astype(np.float32), [len(index)])
        transitions = fitted.transitions.astype(np.float32)
        return cls(LinearModel(index.keys, weights), trust, transitions, fitted.taught)

    def to_state(self) -> State:
        return {**vars(self), "words": self.words.to_state()}

    @classmethod
    def from_state(cls, state: State) -> "Crf":
        return cls(**{**state, "words": LinearModel.from_state(state["words"])})
