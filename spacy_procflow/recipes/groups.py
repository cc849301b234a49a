"""The groups of an ingredient list, by the words that steps use for them."""

import re
from collections.abc import Iterable, Sequence

from ..graph import Ingredient
from ..graph.parts import plain_spelling
from .names import Names

_BEFORE_A_MEMBER = re.compile(r"[\])】>〉》]?の?$")
_AFTER_A_GROUP = re.compile(r"用?の?材料$|用$")
_NAME_AND_LETTER = re.compile(r"([^a-z]+)([a-e])")
_ORNAMENTS = "()[]【】<>〈〉《》"


def _is_mark(group: str) -> bool:
    return len(group) == 1 and (group.isascii() or not group.isalpha())


class Groups:
    def __init__(self, items: Sequence[Ingredient], names: Names) -> None:
        self.names = names
        self.groups: dict[str, list[Ingredient]] = {}
        for item in items:
            if not item.group:
                continue
            group = plain_spelling(item.group)
            # たれA is both たれ and A.
            parts = _NAME_AND_LETTER.fullmatch(group)
            for name in filter(None, (group, *(parts.groups() if parts else ()))):
                self.groups.setdefault(name, []).append(item)
        # Of several groups that fit some words, the first in the list is meant.
        self._places = {group: place for place, group in enumerate(self.groups)}
        self._by_name: dict[str, str] = {}
        for group in self.groups:
            if not _is_mark(group) and (bare := _AFTER_A_GROUP.sub("", group)):
                self._by_name.setdefault(names(bare, "F").name, group)

    def _first(self, candidates: Iterable[str]) -> str:
        groups = filter(self.groups.__contains__, candidates)
        return min(groups, key=self._places.__getitem__, default="")

    def members(self, words: str) -> list[Ingredient]:
        """Of the group that the words name: ☆, A, たれ, 調味料A or たれの材料."""
        if not self.groups:
            return []
        text = _AFTER_A_GROUP.sub("", plain_spelling(words)).strip(_ORNAMENTS)
        if not text or text in self.groups:
            return self.groups.get(text, [])
        ends = text[0], text[-1]
        fitting = [end for end in ends if _is_mark(end) and not text.strip(end)[:1].isascii()]
        if self._by_name:
            fitting.append(self._by_name.get(self.names(text, "F").name, ""))
        return self.groups.get(self._first(fitting), [])

    def named_before(self, text: str, place: int) -> str:
        """The group that is named just before a place, as in ☆の調味料, if any."""
        if not self.groups:
            return ""
        before = _BEFORE_A_MEMBER.sub("", plain_spelling(text[max(place - 12, 0) : place]))
        return self._first(before[cut:] for cut in range(len(before)))
