"""What the segmenter sees of each word: the paper's features, or richer ones."""

from collections.abc import Sequence

from ..words import cardinal, ordinal
from .vocabulary import standard, word_classes

Features = list[list[str]]
_CLAUSE_ENDS = {".", "?", ",", ":", "(", ")", "THEN", "but", "and"}
_NOUNS = {"DOOR", "ROOM", "HALL", "JUNCTION", "TURN", "WAY", "CHANCE", "one", "ones"}
_COUNTING = {"NTH", "COUNT", "NEXT", "NEAREST", "LAST", "END"}
_LITTLE = {"the", "a", "an", "your", "-", "very", "UM"}


def paper_features(forms: Sequence[str]) -> Features:
    wide = ["^"] * 4 + list(forms) + ["$"] * 3
    return [
        [f"{n}={wide[at + n]}" for n in range(-4, 4)]
        + [f"-={wide[at - 1]} {wide[at]}", f"+={wide[at]} {wide[at + 1]}"]
        for at in range(4, len(forms) + 4)
    ]


def _distinct(name: str, classes: Sequence[str]) -> list[str]:
    return [f"{name}{each}" for each in dict.fromkeys(classes) if each.isupper()]


def _up_to(classes: Sequence[str], ends: set[str]) -> Sequence[str]:
    return classes[: next((n for n, each in enumerate(classes) if each in ends), len(classes))]


class _Text:
    def __init__(self, forms: Sequence[str]) -> None:
        self.forms = [standard(form) for form in forms]
        self.classes = word_classes(self.forms)
        self.numbers = [
            (ordinal(form) or cardinal(form) or 0) * (own in ("NTH", "COUNT"))
            for form, own in zip(self.forms, self.classes, strict=True)
        ]

    def around(self, at: int, reach: int) -> tuple[list[str], list[str]]:
        """The classes before and after a word, nearest first, without the little words."""
        before = [c for c in self.classes[max(at - reach, 0) : at][::-1] if c not in _LITTLE]
        after = [c for c in self.classes[at + 1 : at + 1 + reach] if c not in _LITTLE]
        return before + ["^"] * 3, after + ["$"] * 3

    def plain(self, at: int) -> list[str]:
        """Where segments begin and end, and whether they speak of doors."""
        own, (before, after) = self.classes[at], self.around(at, 30)
        previous = self.classes[at - 1] if at else "^"
        found = ["bias", f"c={own}", f"prev={previous}", f"pair={previous} {own}"]
        found += [f"+1={after[0]}", f"-2={before[1]} {before[0]}", f"+={own} {after[0]}"]
        if own not in ("WAY", "NTH", "COUNT"):
            found.append(f"w={self.forms[at]}")
        if previous in _CLAUSE_ENDS or own in _CLAUSE_ENDS or own in ("IT", "AFTER", "TAKE"):
            found += [f"++={own} {after[0]} {after[1]}"]
            found += _distinct(
                "clause=", _up_to([own, *after][own in _CLAUSE_ENDS :], _CLAUSE_ENDS)
            )
            found += _distinct("sentence=", _up_to(after, {".", "?"}))
            found += _distinct("said=", _up_to(before[1:], _CLAUSE_ENDS))
            ways = [n for n, c in enumerate(self.classes) if c == "WAY"]
            last = [self.forms[n] for n in ways if n < at][-1:]
            coming = [self.forms[n] for n in ways if n >= at][:1]
            found.append(f"ways={len(last)} {len(coming)} {last == coming}")
        if at == len(self.forms) - 1:
            found.append("last")
        return found

    def context(self, at: int) -> list[str]:
        """What tells a side or count that matters from one that is only mentioned."""
        before, after = self.around(at, 12)
        noun_before = next((c for c in _up_to(before, {".", "THEN"}) if c in _NOUNS), "")
        noun_after = next((c for c in _up_to(after[:4], _CLAUSE_ENDS) if c in _NOUNS), "")
        return [
            *("", f"-{before[0]}", f"+{after[0]}", f"{before[0]}_{after[0]}"),
            *(f"-{before[1]} {before[0]}", f"+{after[0]} {after[1]}", f"--{before[1]}"),
            *(f"<{noun_before}", f">{noun_after}"),
            *_distinct("<<", _up_to(before, _CLAUSE_ENDS)),
            *_distinct(">>", _up_to(after, _CLAUSE_ENDS)),
            *(["corrected"] if "SORRY" in after[:4] else []),
            *(["correction"] if "SORRY" in before[:4] else []),
        ]

    def meanings(self, at: int) -> list[str]:
        """The side or count that a word may stand for."""
        own, number = self.classes[at], self.numbers[at]
        if own == "WAY" or self.forms[at] == "right":
            return [f"{own}:{self.forms[at]}"]
        before, after = self.around(at, 8)
        if number:
            clause = _up_to(before[:4], _CLAUSE_ENDS)
            skipped = bool({"SKIP", "NOT"} & set(clause)) or before[0] == "AFTER"
            if number + 1 in self.numbers[at + 1 : at + 16] and (skipped or own == "COUNT"):
                return ["superseded"]
            return [f"{own}:{number}" + "+1" * skipped]
        if own == "NEXT" or (own == "AFTER" and before[0] in _NOUNS):
            counted = [n for n in self.numbers[max(at - 20, 0) : at] if n]
            if counted and {"SKIP", "NOT", "COUNT"} & set(self.classes[max(at - 22, 0) : at]):
                return [f"next:{counted[-1]}"]
            return [f"{own}:" + ("skipped" if "SKIP" in self.around(at, 16)[0] else "")]
        return (
            [own] if own in _COUNTING or own in ("DOOR", "ROOM", "AHEAD", "FACING", "SKIP") else []
        )


def rich_features(forms: Sequence[str]) -> Features:
    text = _Text(forms)
    features = []
    for at, own in enumerate(text.classes):
        found = text.plain(at)
        if meanings := text.meanings(at):
            names = dict.fromkeys([*meanings, own])
            found += [f"{name}|{each}" for name in names for each in text.context(at)]
        features.append(found)
    return features


FEATURE_SETS = {"paper": paper_features, "rich": rich_features}
