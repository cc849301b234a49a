"""What the words of a segment say about its action. A word votes for "my side" or "my number
plus one", so what is learnt of "skip two doors" holds for any number, on either side."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ...learning.arrays import Floats, Keys, log_softmax
from ...learning.hashing import KeyIndex
from ...learning.linear import LinearModel
from ..keys import as_keys
from .actions import ACTIONS, SIDES, STRAIGHT_ON
from .augment import Part
from .wording import NOUNS, SENTENCE_ENDS, Wording, distinct, up_to

_TELLING = {"WAY", "right", "NTH", "COUNT", "NEXT", "NEAREST", "LAST", "END", "AGAIN", "one"}
_TELLING |= {"DOOR", "ROOM", "HALL", "JUNCTION", "AHEAD", "FACING", "SKIP", "NOT", "AFTER", "TEE"}

_PASSING = {"SKIP", "THROUGH", "OPPOSITE"}
_PASSED = {"DOOR", "ROOM", "HALL", "JUNCTION", "TURN", "WAY"}


@cache
def _relations(side: str | None, number: int) -> Floats:
    """(relation, action), for a word that speaks of this side and number."""
    counts = np.array([action[3] * (action != STRAIGHT_ON) for action in ACTIONS])
    agrees = np.array([side is not None and SIDES.get(action[2]) == side for action in ACTIONS])
    doors = np.array([action.startswith("ED") for action in ACTIONS])
    counted = [counts == (str(number + more) if number else "none") for more in (0, 1)]
    counted += [counts == count for count in "12Z"]
    rows = [doors, counts == ""]
    for row in (agrees, *counted):
        rows += [row, row & doors, row & ~doors]
    return np.array([*rows, *(row & agrees for row in counted)], np.float32)


def _number_meant(text: Wording, at: int) -> int:
    """A number's own. For "the next", how many were passed just before."""
    if text.classes[at] not in ("NEXT", "AFTER", "AGAIN"):
        return text.numbers[at]
    passed = _passed_before(text, at)
    return 0 if passed is None else text.numbers[passed] or 1


def _passed_before(text: Wording, at: int) -> int | None:
    """The last number, or else the last "past the door" or "over the junction"."""
    recent = range(at - 1, max(at - 24, -1), -1)
    crossed = (
        n
        for n in recent
        if text.classes[n] in _PASSING and _PASSED & set(text.classes[n + 1 : n + 4])
    )
    return next((n for n in recent if text.numbers[n]), next(crossed, None))


def _next_features(text: Wording, at: int) -> list[str]:
    """Whether "next" counts on from something passed, or from the last turn."""
    passed = _passed_before(text, at)
    if passed is None:
        return ["nothing passed"]
    before, after = text.around(passed, 5)
    skipped = bool((_PASSING | {"NOT"}) & {text.classes[passed], *before[:4]})
    counted = next((c for c in after[:3] if c in NOUNS), "")
    wanted = next((c for c in text.around(at, 4)[1][:2] if c in NOUNS), "")
    how = f"{text.classes[passed]} skipped={skipped}"
    between = distinct("between ", text.classes[passed + 1 : at])
    return [how, f"{how} {counted}", f"{skipped} {counted} {wanted}", *between]


def _word_features(text: Wording, at: int) -> list[str]:
    own = text.classes[at]
    if own not in _TELLING:
        return []
    before, after = text.around(at, 24)
    found = [
        *text.context(at),
        f"w={text.forms[at]}" if own not in ("WAY", "NTH", "COUNT") else "w",
    ]
    if number := text.numbers[at]:
        later = [n for n in text.numbers[at + 1 : at + 20] if n][:1]
        noun = next((c for c in after[:3] if c in NOUNS), "")
        skipped = bool(
            {"SKIP", "NOT", "THROUGH"} & set(up_to(before[:5], {*SENTENCE_ENDS, ",", "and"}))
        )
        found += [f"{noun} skipped={skipped}", f"first={number == 1} {noun} {skipped}"]
        found += [f"{noun} {after[1]} {skipped}", f"last={not later} {bool(noun)} {skipped}"]
        found += [f"followed={later == [number + 1]} {skipped}"]
        found += distinct(f"{skipped} later ", [c for c in after if c in ("NEXT", "AFTER")])
    elif own in ("NEXT", "AFTER", "AGAIN"):
        found += _next_features(text, at)
    return [f"{own}|{each}" for each in found]


def _read(text: Wording) -> tuple[Keys, Floats]:
    """Keys as (template, word) and relations as (word, relation, action). The last "word" stands
    for a segment as such."""
    features = [_word_features(text, at) for at in range(len(text))]
    relations = [
        _relations(
            text.forms[at] if own in ("WAY", "right") else text.side_of_clause(at),
            _number_meant(text, at),
        )
        if features[at]
        else _relations(None, 0)
        for at, own in enumerate(text.classes)
    ]
    return as_keys([*features, ["segment"]]), np.array([*relations, _relations(None, 0)])


def evidence(model: LinearModel, text: Wording) -> tuple[Floats, Floats]:
    """What each word adds to each action, and what a segment of that action adds."""
    keys, relations = _read(text)
    votes = np.einsum("wr,wra->wa", model.scores(keys), relations)
    return votes[:-1], votes[-1]


def fit_evidence(texts: Sequence[Sequence[Part]], l2: float) -> LinearModel:
    """Logistic regression of each segment's action on the sum of its words' votes."""
    from scipy.optimize import minimize
    from scipy.sparse import csr_matrix

    columns: list[Keys] = []
    tables, firsts, golds = [], [], []
    for parts in texts:
        keys, relations = _read(Wording([form for part in parts for form in part.forms]))
        end = 0
        for part in parts:
            start, end = end, end + len(part.forms)
            firsts.append(len(columns))
            golds.append(ACTIONS.index(part.action))
            for at in (*np.flatnonzero(keys[0, start:end]) + start, -1):
                columns.append(keys[keys[:, at] != 0, at])
                tables.append(relations[at].copy())
    sizes, every = [len(each) for each in columns], np.concatenate(columns)
    index, table = KeyIndex.of_frequent(every, 1), np.array(tables)
    design = csr_matrix((np.ones(len(every), np.float32), index(every), np.cumsum([0, *sizes])))
    gold = np.eye(len(ACTIONS), dtype=np.float32)[golds]
    segment_of = np.repeat(np.arange(len(firsts)), np.diff([*firsts, len(columns)]))

    def loss(flat: Floats) -> tuple[float, Floats]:
        votes = design @ flat.reshape(len(index), -1).astype(np.float32)
        logs = log_softmax(np.add.reduceat((votes[:, None] @ table)[:, 0], firsts))
        by_vote = (table @ (np.exp(logs) - gold)[segment_of][:, :, None])[:, :, 0]
        return l2 * flat @ flat / 2 - (logs * gold).sum(), (design.T @ by_vote).ravel() + l2 * flat

    start_weights = np.zeros(len(index) * table.shape[1])
    fitted = minimize(loss, start_weights, jac=True, method="L-BFGS-B", options={"maxiter": 80})
    return LinearModel(index.keys, fitted.x.reshape(len(index), -1))
