"""The linear scoring of pairs: head and label at once, or one after the other."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..learning.arrays import IMPOSSIBLE, Keys, log_softmax
from ..learning.linear import Choices, LinearModel, fit_softmax, fit_svm
from ..learning.storage import State
from .decoding import Scored
from .pairs import PairTable
from .scheme import Scheme


@dataclass
class FirstPass:
    """With a labeller, it is the two stages of Maeta, Yamakata and Mori 2016."""

    linear: LinearModel
    labeller: LinearModel | None = None

    def score(self, scheme: Scheme, pairs: PairTable, keys: Keys) -> Scored:
        allowed = scheme.allowed(pairs)
        if self.labeller:
            labels = np.where(allowed, self.labeller.scores(keys), IMPOSSIBLE).argmax(axis=1)
            # The tree is rooted at the last concept.
            is_last = pairs.sources + 1 == pairs.mentions.document_ends[pairs.sources]
            allowed[pairs.distance == 0, -1] = is_last[pairs.distance == 0] | scheme.several_roots
            labels[pairs.distance == 0] = len(scheme.labels)
            allowed &= labels[:, None] == np.arange(allowed.shape[1])
        scores = np.where(allowed, self.linear.scores(keys), np.float32(IMPOSSIBLE))
        return Scored(pairs, log_softmax(scores, pairs.starts), scheme.several_roots)

    @classmethod
    def fit(cls, choices: Sequence[Choices], *, two_stage: bool, seed: int) -> "FirstPass":
        labeller = None
        if two_stage:
            arcs = [np.nonzero(each.gold) for each in choices]
            keys = [each.keys[:, rows] for each, (rows, _) in zip(choices, arcs, strict=True)]
            gold = np.concatenate([labels for _, labels in arcs])[:, None]
            classes = gold == np.arange(choices[0].gold.shape[1])
            labeller = fit_svm(np.hstack(keys), classes, cost=0.1, seed=seed)
            choices = [Choices(c.keys, c.gold.max(axis=1)[:, None], c.starts) for c in choices]
        min_count = 2 if sum(len(each.starts) for each in choices) > 4000 else 1
        return cls(
            fit_softmax(choices, min_count=min_count, epochs=5, rate=0.07, seed=seed), labeller
        )

    def to_state(self) -> State:
        return {name: model and model.to_state() for name, model in vars(self).items()}

    @classmethod
    def from_state(cls, state: State) -> "FirstPass":
        labeller = state.get("labeller") and LinearModel.from_state(state["labeller"])
        return cls(LinearModel.from_state(state["linear"]), labeller)
