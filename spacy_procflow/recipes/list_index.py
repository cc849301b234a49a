"""Finding the items of an ingredient list that come closest to a word."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from operator import add

from ..graph import Ingredient
from ..graph.parts import plain_spelling
from .amounts import without_notes
from .names import Name, Names

SAME, _PART_OF_NAME, BROADER, _MISSPELT = 4, 3, 2, 1
_ALTERNATIVES = re.compile(r" |\+|or|または|又は|もしくは")


def _pairs(reading: str) -> Iterable[str]:
    return map(add, reading, reading[1:])


def _is_misspelt(shorter: str, longer: str) -> bool:
    # Matching is slow, and can't find more than the characters that the two share.
    shared = sum(map(longer.__contains__, shorter))
    return (
        2 * shared / (len(shorter) + len(longer)) > 0.9
        and SequenceMatcher(None, shorter, longer).ratio() > 0.9
    )


def _closeness(food: Name, reading: str, listed: Name, its_reading: str) -> int:
    """Of two that differ in both name and reading."""
    if listed.name in food.broader:
        return _PART_OF_NAME
    if food.name in listed.broader:
        return BROADER
    shorter, longer = reading, its_reading
    if len(shorter) > len(longer):
        shorter, longer = longer, shorter
    # 豚肉 for 豚もも薄切り, but neither 油 for 醤油 nor 米 for 米粉.
    if (food.kind == listed.kind or not (food.kind and listed.kind)) and (
        (len(shorter) > 2 and shorter in longer)
        or listed.name.startswith(food.name.removesuffix("肉") or food.name)
        or listed.name.endswith(food.name)
    ):
        return _PART_OF_NAME
    return _MISSPELT if len(shorter) > 4 and _is_misspelt(shorter, longer) else 0


class ListIndex:
    """Items go by their ids, which are their places in the list."""

    def __init__(self, items: Sequence[Ingredient], names: Names) -> None:
        self.names = names
        self.listed: list[Name] = []
        # For each item, its name and any alternatives, with their readings.
        self._forms: list[list[tuple[Name, str]]] = []
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._by_reading: dict[str, list[int]] = defaultdict(list)
        self._by_spelling: dict[str, list[int]] = defaultdict(list)
        self._seasonings: dict[str, list[int]] = defaultdict(list)
        for item in items:
            self._add(item)
        self._spellings = [plain_spelling(item.name) for item in items]

    def _add(self, item: Ingredient) -> None:
        bare, forms = without_notes(item.name), []
        for text in [bare, *(part for part in _ALTERNATIVES.split(bare) if part and part != bare)]:
            name = self.names(text, "F")
            reading = self.names.reading(name.spelling)
            forms.append((name, reading))
            self._by_name[name.name].append(item.id)
            self._by_reading[reading].append(item.id)
        listed = forms[0][0]
        self.listed.append(listed)
        self._forms.append(forms)
        self._by_spelling[listed.spelling].append(item.id)
        if listed.kind.startswith("seasoning"):
            self._seasonings[listed.name].append(item.id)

    @cached_property
    def _by_clue(self) -> dict[str, set[int]]:
        """Items by their characters, their broader terms and each two letters of a reading."""
        index = defaultdict(set)
        for item, forms in enumerate(self._forms):
            clues = {"", *self._spellings[item]}
            for name, reading in forms:
                clues.update(name.name[:1], name.name[-1:], name.broader, _pairs(reading))
            for clue in clues:
                index[clue].add(item)
        return index

    def _candidates(self, food: Name, reading: str, spelling: str) -> set[int]:
        """Any item that is at all close shares a clue with the food, so the rest need no look."""
        clues = food.name, food.name[:1], food.name[-1:], spelling[:1], *_pairs(reading)
        found = {item for name in food.broader for item in self._by_name.get(name, ())}
        return found.union(*filter(None, map(self._by_clue.get, clues)))

    def closest(self, food: Name, scope: set[int]) -> tuple[int, list[int]]:
        reading = self.names.reading(food.spelling)
        same = *self._by_name.get(food.name, ()), *self._by_reading.get(reading, ())
        if found := scope.intersection(same):
            return SAME, sorted(found)
        spelling, closeness = plain_spelling(food.name), {}
        for item in scope & self._candidates(food, reading, spelling):
            value = 0
            for listed, its_reading in self._forms[item]:
                value = max(value, _closeness(food, reading, listed, its_reading))
            in_a_note = len(food.name) > 1 and spelling in self._spellings[item]
            if value or in_a_note:
                closeness[item] = value or BROADER
        best = max(closeness.values(), default=0)
        return best, sorted(item for item, value in closeness.items() if value == best)

    def of_kind(self, kind: Name, scope: set[int]) -> list[int]:
        listed = ((item, self.listed[item]) for item in sorted(scope))
        return [item for item, name in listed if kind.name in (name.name, *name.broader)]

    def within(self, words: str, tag: str) -> list[int]:
        """Lists hold tools too (竹串), and actions name seasonings (塩ゆで, 塩こしょうする)."""
        text = plain_spelling(words)
        if tag == "T":
            return self._by_spelling.get(text, [])
        named = [name for name in self._seasonings if name in text]
        return sorted(item for name in named for item in self._seasonings[name]) if named else []
