"""The groups of an ingredient list, by the words that steps use for them."""

import re
from collections.abc import Sequence

from ..graph import Ingredient
from ..graph.parts import plain_spelling
from .names import Names

_BEFORE_A_MEMBER = re.compile(r"[\])】>〉》]?の?$")
_AFTER_A_GROUP = re.compile(r"用?の?材料$|用$")
_ORNAMENTS = "()[]【】<>〈〉《》"


def _is_mark(group: str) -> bool:
    return len(group) == 1 and (group.isascii() or not group.isalpha())


class Groups:
    def __init__(self, items: Sequence[Ingredient], names: Names) -> None:
        self.names = names
        self.groups: dict[str, list[Ingredient]] = {}
        for item in items:
            group = plain_spelling(item.group or "")
            # たれA is both たれ and A.
            parts = re.fullmatch(r"([^a-z]+)([a-e])", group)
            for name in filter(None, (group, *(parts.groups() if parts else ()))):
                self.groups.setdefault(name, []).append(item)

    def members(self, words: str) -> list[Ingredient]:
        """Of the group that the words name: ☆, A, たれ, 調味料A or たれの材料."""
        text = _AFTER_A_GROUP.sub("", plain_spelling(words)).strip(_ORNAMENTS)
        if not text or text in self.groups:
            return self.groups.get(text, [])
        for group, members in self.groups.items():
            marked = group in (text[0], text[-1]) and not text.strip(group)[:1].isascii()
            if marked if _is_mark(group) else self._same(_AFTER_A_GROUP.sub("", group), text):
                return members
        return []

    def _same(self, first: str, second: str) -> bool:
        return bool(first) and self.names(first, "F").name == self.names(second, "F").name

    def before(self, text: str, place: int) -> list[Ingredient]:
        """The members of the group that is named just before a place, as in ☆の調味料."""
        before = _BEFORE_A_MEMBER.sub("", plain_spelling(text[max(place - 12, 0) : place]))
        return next((items for group, items in self.groups.items() if before.endswith(group)), [])
