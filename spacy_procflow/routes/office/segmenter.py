"""The CRF that cuts directions into one segment for each action."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...learning.arrays import Floats, Ints
from ...learning.linear import LinearModel
from ...learning.storage import State
from ..actions import Segment
from ..keys import as_keys
from ..lattice import Lattice, Scores
from ..words import Word, read_words
from .actions import ACTIONS
from .augment import Part, varied_copies
from .crf import fit_crf
from .features import FEATURE_SETS

# The paper has one CRF over whole actions. The rich model adds up CRFs that each decide a part of
# the action, so that what is learnt of "third" on the left holds on the right too.
_VIEWS: dict[str, list[Callable[[str], str]]] = {
    "paper": [lambda action: action],
    "rich": [
        lambda action: action[:3],
        lambda action: action[:2] + ("S" if action[2] == "S" else action[3]),
    ],
}


def _parts(text: str, segments: Sequence[Segment]) -> list[Part]:
    parts = (Part(s.action, [w.form for w in read_words(text[s.start : s.end])]) for s in segments)
    return [part for part in parts if part.forms]


@dataclass
class Segmenter:
    """Label a begins a segment of action a, and label `len(actions) + a` continues one."""

    features: str
    actions: list[str]
    weights: list[LinearModel]
    columns: list[Ints]  # for each view, its own label for each whole label
    transitions: Floats

    @classmethod
    def fit(
        cls,
        labelled: Sequence[tuple[str, Sequence[Segment]]],
        *,
        features: str = "rich",
        copies: int = 6,
        seed: int = 0,
    ) -> "Segmenter":
        texts = [parts for text, segments in labelled if (parts := _parts(text, segments))]
        texts += list(varied_copies(texts, copies, seed))
        seen = {part.action for parts in texts for part in parts}
        views = _VIEWS[features]
        actions = [a for a in ACTIONS if all(view(a) in map(view, seen) for view in views)]
        found = [FEATURE_SETS[features]([f for p in parts for f in p.forms]) for parts in texts]
        model = cls(features, actions, [], [], np.zeros((2 * len(actions), 2 * len(actions))))
        labels = [
            [
                actions.index(p.action) + len(actions) * (n > 0)
                for p in parts
                for n in range(len(p.forms))
            ]
            for parts in texts
        ]
        for view in views:
            names, own = np.unique([view(action) for action in actions], return_inverse=True)
            columns = np.concatenate([own, own + len(names)])
            golds = [columns[each].tolist() for each in labels]
            keys, weights, transitions = fit_crf(found, golds, 2 * len(names), l1=0.02, l2=0.5)
            model.weights.append(LinearModel(keys, weights))
            model.columns.append(columns)
            model.transitions += transitions[np.ix_(columns, columns)]
        return model

    def scores(self, words: Sequence[Word], lattice: Lattice) -> Scores:
        keys = as_keys(FEATURE_SETS[self.features]([word.form for word in words]))
        by_label = np.sum(
            [w.scores(keys)[:, own] for w, own in zip(self.weights, self.columns, strict=True)], 0
        )
        numbers = {action: number for number, action in enumerate(self.actions)}
        begins = np.array([numbers.get(move.action, -1) for move in lattice.moves])
        labels = np.stack([begins, begins + len(self.actions)])
        by_move = np.where(begins >= 0, by_label[:, labels], -np.inf)
        return Scores(by_move, labels, self.transitions, np.zeros(len(words), bool))

    def to_state(self) -> State:
        return {**vars(self), "weights": [each.to_state() for each in self.weights]}

    @classmethod
    def from_state(cls, state: State) -> "Segmenter":
        return cls(**{**state, "weights": [LinearModel.from_state(w) for w in state["weights"]]})
