"""The default segmenter. Its CRF knows whether a segment has had its anchor, the one word that
gives its side, and so can tell a second turn from the same turn said twice."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...learning.arrays import Floats
from ...learning.linear import LinearModel
from ...learning.storage import State
from ..keys import as_keys
from ..lattice import Lattice, Scores
from .actions import ACTIONS, SIDES, STRAIGHT_ON
from .augment import Part
from .crf import fit_crf
from .evidence import evidence, fit_evidence
from .features import rich_features
from .wording import CLAUSE_ENDS, Wording, up_to

_ROLES = OPENS, OPENS_AS_ANCHOR, BEFORE, ANCHOR, AFTER = range(5)
_UNFINISHED = [OPENS, BEFORE]
_FOLLOWS = np.zeros((len(_ROLES), len(_ROLES)), bool)
_FOLLOWS[np.ix_(_UNFINISHED, [BEFORE, ANCHOR])] = True
_FOLLOWS[np.ix_([OPENS_AS_ANCHOR, ANCHOR, AFTER], [OPENS, OPENS_AS_ANCHOR, AFTER])] = True
# The CRF tells apart only hallways, side doors and the door ahead.
_KIND_COUNT = 3
_KINDS = np.array([action.startswith("ED") + (action == STRAIGHT_ON) for action in ACTIONS])
_SIDE_WORDS = np.array([SIDES.get(action[2], "") for action in ACTIONS])
_WRONG_SIDE = 6.0
# Below 1, as the CRF has already seen the words that the evidence counts.
_EVIDENCE_WEIGHT = 0.6


def _aptness(text: Wording, at: int, action: str) -> float:
    """How well a word suits as its segment's anchor; the corpus doesn't mark them."""
    own = text.classes[at]
    before, after = text.around(at, 10)
    clause = set(up_to(before, CLAUSE_ENDS))
    if action == STRAIGHT_ON:
        return {"FACING": 4, "AHEAD": 2 + (text.forms[at] != "straight"), "END": 2.5}.get(own, 0)
    if text.forms[at] != SIDES[action[2]]:
        return 0.5 * (own in ("AGAIN", "same", "TURN"))
    aptness = 5 + 3 * (own == "WAY") - 2 * bool(clause & {"SKIP", "NOT", "TURNED"})
    if action.startswith("ED"):
        return aptness + bool(clause & {"DOOR", "ROOM", "NTH", "LAST", "IT"})
    return aptness + bool(clause & {"TURN", "TAKE"} or before[0] == "GO") - 2 * ("DOOR" in clause)


def _gold_labels(text: Wording, parts: Sequence[Part]) -> list[int]:
    labels: list[int] = []
    for action, forms in parts:
        anchor = max(range(len(forms)), key=lambda at: _aptness(text, len(labels) + at, action))
        roles = [BEFORE] * anchor + [ANCHOR] + [AFTER] * (len(forms) - anchor - 1)
        roles[0] = OPENS if anchor else OPENS_AS_ANCHOR
        labels += [role * _KIND_COUNT + int(_KINDS[ACTIONS.index(action)]) for role in roles]
    return labels


@dataclass
class AnchoredSegmenter:
    weights: LinearModel
    transitions: Floats
    evidence: LinearModel

    features = "rich"
    actions = ACTIONS

    @classmethod
    def fit(cls, texts: Sequence[Sequence[Part]]) -> "AnchoredSegmenter":
        wordings = [Wording([form for part in parts for form in part.forms]) for parts in texts]
        features = [rich_features(text) for text in wordings]
        labels = [_gold_labels(*pair) for pair in zip(wordings, texts, strict=True)]
        crf = fit_crf(features, labels, len(_ROLES) * _KIND_COUNT, l2=1.0)
        return cls(*crf, fit_evidence(texts, l2=2.0))

    def scores(self, forms: Sequence[str], lattice: Lattice) -> Scores:
        text = Wording(forms)
        own = np.array(_ROLES)[:, None] * _KIND_COUNT + _KINDS  # (role, action)
        by_word, by_segment = evidence(self.evidence, text)
        scores = self.weights.scores(as_keys(rich_features(text)))[:, own]
        scores += _EVIDENCE_WEIGHT * by_word[:, None]
        scores[:, :BEFORE] += _EVIDENCE_WEIGHT * (by_segment - by_segment.max())
        for at in text.ways:
            wrong = (text.forms[at] != _SIDE_WORDS) & (_SIDE_WORDS != "")
            scores[at, [OPENS_AS_ANCHOR, ANCHOR]] -= _WRONG_SIDE * wrong
        scores[-1, _UNFINISHED] = -np.inf

        roles = np.repeat(_ROLES, len(ACTIONS))
        transitions = self.transitions[np.ix_(own.ravel(), own.ravel())]
        transitions[~_FOLLOWS[np.ix_(roles, roles)]] = -np.inf
        actions = np.array([ACTIONS.index(move.action) for move in lattice.moves])
        labels = np.array(_ROLES)[:, None] * len(ACTIONS) + actions
        return Scores(scores[:, :, actions], labels, transitions, np.zeros(len(text), bool), 2)

    def to_state(self) -> State:
        return {
            "weights": self.weights.to_state(),
            "transitions": self.transitions,
            "evidence": self.evidence.to_state(),
        }

    @classmethod
    def from_state(cls, state: State) -> "AnchoredSegmenter":
        weights, votes = (LinearModel.from_state(state[key]) for key in ("weights", "evidence"))
        return cls(weights, state["transitions"], votes)
