"""What the CRF sees of each word: the paper's features, or richer ones."""

from bisect import bisect_left
from collections.abc import Sequence

from .wording import CLAUSE_ENDS, NOUNS, SENTENCE_ENDS, Wording, distinct, up_to

Features = list[list[str]]
_MAY_OPEN = {*CLAUSE_ENDS, "IT", "AFTER", "TAKE", "NTH", "NEXT", "LAST", "WAY", "TURN", "GO"}
_ONWARD = {"THEN", "AGAIN", "NEXT", "AFTER", "UNTIL", "END", "LAST", "NTH", "TEE"}
_VERBS = {"TURN", "TURNED", "TAKE", "GO", "SKIP", "NOT", "SEE", "IT", "ENTER", "if"}
_MAY_ANCHOR = {"WAY", "right", "AHEAD", "FACING", "END"}


def paper_features(forms: Sequence[str]) -> Features:
    wide = ["^"] * 4 + list(forms) + ["$"] * 3
    return [
        [f"{n}={wide[at + n]}" for n in range(-4, 4)]
        + [f"-={wide[at - 1]} {wide[at]}", f"+={wide[at]} {wide[at + 1]}"]
        for at in range(4, len(forms) + 4)
    ]


def _boundary(text: Wording, at: int, before: list[str], after: list[str]) -> list[str]:
    own = text.classes[at]
    clause = up_to([own, *after][own in CLAUSE_ENDS :], CLAUSE_ENDS)
    return [
        f"++={own} {after[0]} {after[1]}",
        *distinct("clause=", clause),
        *distinct("sentence=", up_to(after, SENTENCE_ENDS)),
        *distinct("said=", up_to(before[1:], CLAUSE_ENDS)),
    ]


def _among_ways(text: Wording, at: int) -> list[str]:
    """Whether a side repeats the last one, and what has been said since."""
    number = bisect_left(text.ways, at)
    found = [f"to come={min(len(text.ways) - number, 3)}"]
    before, after = text.around(at, 24)
    clause = up_to(before, CLAUSE_ENDS)
    verb = next((each for each in clause if each in _VERBS), "")
    noun = next((each for each in clause if each in NOUNS), "")
    found += [f"verb={verb} {before[0]}", f"verb={verb} {noun}"]
    found += [f"clause has {each}" for each in dict.fromkeys(clause)]
    # "There's a hall on the left. Don't take it."
    comment = up_to(after, {"WAY"})
    found += [f"{before[0]} comment {each}" for each in comment if each in _VERBS][:1]
    if number:
        last = text.ways[number - 1]
        same, since = text.forms[last] == text.forms[at], text.classes[last + 1 : at]
        found += [f"same={same}", f"same={same} {min(len(since) // 3, 4)}"]
        found += distinct(f"same={same} since ", since)
        onward = sorted(_ONWARD & {*since, *up_to(text.classes[at:], CLAUSE_ENDS)})
        found += [f"same={same} onward={min(len(onward), 2)}"]
        found += [f"same={same} stops={min(since.count('.'), 2)} onward={bool(onward)}"]
        found += [f"same={same} last {each}" for each in text.context(last)[1:3]]
    return found


def rich_features(text: Wording) -> Features:
    """Sides and numbers stand as their classes, so that what is learnt of one holds for all."""
    features = []
    for at, own in enumerate(text.classes):
        before, after = text.around(at, 30)
        previous = text.classes[at - 1] if at else "^"
        found = ["bias", f"c={own}", f"prev={previous}", f"pair={previous} {own}"]
        found += [f"+1={after[0]}", f"-2={before[1]} {before[0]}", f"+={own} {after[0]}"]
        if own.isupper() and own not in ("WAY", "NTH", "COUNT"):
            found.append(f"w={text.forms[at]}")
        if previous in CLAUSE_ENDS or own in _MAY_OPEN:
            found += _boundary(text, at, before, after)
        if own in _MAY_ANCHOR or own in ("DOOR", "ROOM"):
            found += [f"{own}|{each}" for each in text.context(at)]
        if own in ("WAY", "right"):
            found += _among_ways(text, at)
        if at == len(text) - 1:
            found.append("last")
        features.append(found)
    return features
