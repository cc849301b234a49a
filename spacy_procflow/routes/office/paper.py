"""Shimizu's segmenter: one CRF, whose labels begin or continue a segment of a whole action."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...learning.arrays import Floats
from ...learning.linear import LinearModel
from ...learning.storage import State
from ..keys import as_keys
from ..lattice import Lattice, Scores
from .augment import Part
from .crf import fit_crf
from .features import paper_features


@dataclass
class PaperSegmenter:
    actions: list[str]
    weights: LinearModel
    transitions: Floats

    features = "paper"

    @classmethod
    def fit(cls, texts: Sequence[Sequence[Part]]) -> "PaperSegmenter":
        actions = sorted({part.action for parts in texts for part in parts})
        features = [paper_features([f for part in parts for f in part.forms]) for parts in texts]
        labels = [
            [
                actions.index(part.action) + len(actions) * (at > 0)
                for part in parts
                for at in range(len(part.forms))
            ]
            for parts in texts
        ]
        return cls(actions, *fit_crf(features, labels, 2 * len(actions), l2=0.05))

    def scores(self, forms: Sequence[str], lattice: Lattice) -> Scores:
        by_label = self.weights.scores(as_keys(paper_features(forms)))
        numbers = {action: number for number, action in enumerate(self.actions)}
        begins = np.array([numbers.get(move.action, -1) for move in lattice.moves])
        labels = np.stack([begins, begins + len(self.actions)]).clip(0)
        by_move = np.where(begins >= 0, by_label[:, labels], -np.inf)
        return Scores(by_move, labels, self.transitions, np.zeros(len(forms), bool))

    def to_state(self) -> State:
        return {**vars(self), "weights": self.weights.to_state()}

    @classmethod
    def from_state(cls, state: State) -> "PaperSegmenter":
        return cls(state["actions"], LinearModel.from_state(state["weights"]), state["transitions"])
