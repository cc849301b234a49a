"""Which lines of the ingredient list a food in the steps stands for."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..graph import Ingredient
from .groups import Groups
from .list_index import BROADER, SAME, ListIndex
from .names import Names

_FOR_THE_REST = re.compile(
    r"(?:全て|すべて|全部|全|残り|他|その他)?の?(?:材料|食材|具材?)の?(?:全て|すべて|全部)?|全て|すべて|全部"
)
# A food that one of these arcs points at stands for something from earlier steps.
FEEDING = ("F-eq", "F-set")


class Mention(NamedTuple):
    """All that a concept's links depend on, so that its repeats are linked only once."""

    words: str
    tag: str
    group: str = ""  # named just before it
    is_fed: bool = False


_Links = dict[Mention, Sequence[int]]  # to the ids of items


class Linker:
    def __init__(self, items: Sequence[Ingredient], names: Names) -> None:
        self.names, self.index, self.groups = names, ListIndex(items, names), Groups(items, names)
        self._scopes = {group: {i.id for i in each} for group, each in self.groups.groups.items()}
        self._scopes[""] = set(range(len(items)))

    def mention(self, text: str, start: int, words: str, tag: str, is_fed: bool) -> Mention:
        """Of the concept that begins at `start`, and reads as `words`."""
        if tag != "F":
            return Mention(words, tag)
        return Mention(words, tag, self.groups.named_before(text, start), is_fed)

    def linked_ids(self, mentions: Iterable[Mention]) -> _Links:
        """For all the mentions of one text. Those with no links may be left out."""
        named: _Links = {}
        marks: _Links = {}
        general = []
        for mention in dict.fromkeys(mentions):
            words, tag, group, _ = mention
            if tag != "F":
                if tag in ("T", "Ac") and (within := self.index.within(words, tag)):
                    named[mention] = within
                continue
            if members := self.groups.members(words):
                marks[mention] = [item.id for item in members]
                continue
            food, scope = self.names(words, "F"), self._scopes[group]
            best, closest = self.index.closest(food, scope)
            if best != SAME and words.endswith("類"):
                kind = self.names(words.removesuffix("類"), "F")
                if of_kind := self.index.of_kind(kind, scope):
                    food, best, closest = kind, BROADER, of_kind
            if best == BROADER or food.kind == "general:set" or _FOR_THE_REST.fullmatch(words):
                general.append((mention, food, closest))
            elif closest:
                named[mention] = closest
            elif group:
                named[mention] = self.index.closest(food, self._scopes[""])[1]
        # The 熱湯 for blanching is not the listed 水, if a step names that.
        if water := {item for m, items in named.items() if m.words == "水" for item in items}:
            for mention, items in named.items():
                named[mention] = [i for i in items if i not in water or mention.words == "水"]
        # With 砂糖 listed twice, a bare 砂糖 is not the one that its group's mark brings in.
        if by_mark := {item for items in marks.values() for item in items}:
            for mention, items in named.items():
                named[mention] = [item for item in items if item not in by_mark] or items
        links = marks | named
        taken = {item for items in links.values() for item in items}
        for mention, food, closest in general:
            in_scope = sorted(self._scopes[mention.group])
            if mention.group or mention.is_fed:
                links[mention] = in_scope if mention.group else closest
                continue
            # A general word that gathers nothing from earlier steps means what no step names.
            meant = in_scope if _FOR_THE_REST.fullmatch(mention.words) else closest
            if food.name == "調味料":
                meant = [i for i in in_scope if self.index.listed[i].kind.startswith("seasoning")]
            links[mention] = [item for item in meant if item not in taken] or closest
        return links
