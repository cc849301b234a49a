"""A CRF that re-decides each sentence, from its words and the classifier's confidences."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, Keys, run_starts
from ..learning.hashing import KeyIndex
from ..learning.linear import LinearModel
from ..learning.sequences import valid_transitions
from ..learning.storage import State

# A class whose log-probability lies below this gives the CRF no feature.
_LEAST_HEARD = -6.0
_TINY = 1e-30
_TRAINING = {"c1": 0.05, "max_iterations": 50, "feature.possible_transitions": True}


class Sentence(NamedTuple):
    """One that is fully labelled."""

    keys: Keys  # (template, word)
    confidences: Floats  # (word, class) log-probabilities; a plain CRF has no columns
    classes: Ints


def _measures(confidences: Floats) -> Floats:
    """Scaled up, so that the penalty holds their weights back less than those of words."""
    return np.exp(confidences) * (confidences > _LEAST_HEARD) * 4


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
        found = _run_crfsuite(sentences, index)
        # A measure's attribute is numbered after the keys.
        weights = np.zeros((len(index) + sentences[0].confidences.shape[1], class_count), "f4")
        for (attribute, label), weight in found.state_features.items():
            weights[int(attribute), int(label)] = weight
        transitions = np.zeros((class_count, class_count), np.float32)
        for (before, label), weight in found.transitions.items():
            transitions[int(before), int(label)] = weight
        taught = np.isin(np.arange(class_count), list(map(int, found.labels)))
        words = LinearModel(index.keys, weights[: len(index)])
        return cls(words, weights[len(index) :], transitions, taught)

    def to_state(self) -> State:
        return {**vars(self), "words": self.words.to_state()}

    @classmethod
    def from_state(cls, state: State) -> "Crf":
        return cls(**{**state, "words": LinearModel.from_state(state["words"])})


def _run_crfsuite(sentences: Sequence[Sentence], index: KeyIndex) -> Any:
    import pycrfsuite

    # A second stage has less to learn than a plain CRF has.
    settings = {**_TRAINING, "c2": 3.0 if sentences[0].confidences.size else 0.3}
    trainer, unknown = pycrfsuite.Trainer(params=settings, verbose=False), len(index)
    for keys, confidences, classes in sentences:
        items = [
            {str(row): 1.0 for row in rows if row < unknown} for rows in index(keys).T.tolist()
        ]
        measures = _measures(confidences)
        for word, column in np.argwhere(measures > 0).tolist():
            items[word][str(unknown + column)] = float(measures[word, column])
        trainer.append(items, list(map(str, classes)))
    with TemporaryDirectory() as folder:
        trainer.train(path := str(Path(folder, "model")))
        with pycrfsuite.Tagger().open(path) as tagger:
            return tagger.info()
