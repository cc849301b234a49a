"""The words of office directions, with their classes, numbers and surroundings."""

from collections.abc import Collection, Sequence

from ..words import cardinal, ordinal
from .vocabulary import standard, word_classes

SENTENCE_ENDS = {".", "?"}
CLAUSE_ENDS = {*SENTENCE_ENDS, ",", ":", "(", ")", "THEN", "but", "and"}
NOUNS = {"DOOR", "ROOM", "HALL", "JUNCTION", "TURN", "WAY", "CHANCE", "one", "ones"}
_LITTLE = {"the", "a", "an", "your", "-", "very", "UM"}


def up_to(classes: Sequence[str], ends: Collection[str]) -> Sequence[str]:
    return classes[: next((n for n, each in enumerate(classes) if each in ends), len(classes))]


def distinct(name: str, classes: Sequence[str]) -> list[str]:
    """A feature for each class that occurs, leaving out words that stand for themselves."""
    return [f"{name}{each}" for each in dict.fromkeys(classes) if each.isupper()]


class Wording:
    def __init__(self, forms: Sequence[str]) -> None:
        self.forms = [standard(form) for form in forms]
        self.classes = word_classes(self.forms)
        self.numbers = [
            (ordinal(form) or cardinal(form) or 0) * (own in ("NTH", "COUNT"))
            for form, own in zip(self.forms, self.classes, strict=True)
        ]
        self.ways = [at for at, own in enumerate(self.classes) if own == "WAY"]

    def __len__(self) -> int:
        return len(self.forms)

    def around(self, at: int, reach: int) -> tuple[list[str], list[str]]:
        """The classes before and after a word, nearest first, without the little words."""
        before = [c for c in self.classes[max(at - reach, 0) : at][::-1] if c not in _LITTLE]
        after = [c for c in self.classes[at + 1 : at + 1 + reach] if c not in _LITTLE]
        return before + ["^"] * 3, after + ["$"] * 3

    def side_of_clause(self, at: int) -> str | None:
        """The nearest "left" or "right" in the same clause."""
        for way in sorted(self.ways, key=lambda way: abs(way - at - 1.5))[:2]:
            if not CLAUSE_ENDS & set(self.classes[min(at, way) : max(at, way)]):
                return self.forms[way]
        return None

    def context(self, at: int) -> list[str]:
        """What tells a side or count that matters from one that is only mentioned."""
        before, after = self.around(at, 14)
        noun_before = next((c for c in up_to(before, CLAUSE_ENDS) if c in NOUNS), "")
        noun_after = next((c for c in up_to(after[:4], CLAUSE_ENDS) if c in NOUNS), "")
        next_clause = up_to(after[len(up_to(after, CLAUSE_ENDS)) + 1 :], CLAUSE_ENDS)
        return [
            *("", f"-{before[0]}", f"+{after[0]}", f"{before[0]}_{after[0]}"),
            *(f"-{before[1]} {before[0]}", f"+{after[0]} {after[1]}", f"--{before[1]}"),
            *(f"<{noun_before}", f">{noun_after}", f"={self.classes[at - 1] if at else ''}"),
            *distinct("<<", up_to(before, CLAUSE_ENDS)),
            *distinct(">>", up_to(after, CLAUSE_ENDS)),
            *(["refused"] if "NOT" in next_clause and not NOUNS & set(next_clause) else []),
            *(["corrected"] if {"SORRY", "no"} & set(up_to(after[:5], {"WAY", "NTH"})) else []),
            *(["correction"] if "SORRY" in before[:5] else []),
        ]
