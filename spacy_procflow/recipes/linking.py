"""Which lines of the ingredient list a food in the steps stands for."""

import re
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher

from ..graph import FlowGraph, Ingredient, Node
from ..graph.parts import plain_spelling
from .amounts import without_notes
from .groups import Groups
from .names import Name, Names

_SAME, _PART_OF_NAME, _BROADER, _MISSPELT = 4, 3, 2, 1
_FOR_THE_REST = re.compile(
    r"(?:全て|すべて|全部|全|残り|他|その他)?の?(?:材料|食材|具材?)の?(?:全て|すべて|全部)?|全て|すべて|全部"
)
_ALTERNATIVES = re.compile(r" |\+|or|または|又は|もしくは")
_Links = dict[Node, Sequence[Ingredient]]


def _closeness(food: Name, listed: Name, names: Names) -> int:
    readings = names.reading(food.spelling), names.reading(listed.spelling)
    if food.name == listed.name or readings[0] == readings[1]:
        return _SAME
    if listed.name in food.broader:
        return _PART_OF_NAME
    if food.name in listed.broader:
        return _BROADER
    # 豚肉 for 豚もも薄切り, but neither 油 for 醤油 nor 米 for 米粉.
    comparable = food.kind == listed.kind or not (food.kind and listed.kind)
    shorter, longer = sorted(readings, key=len)
    stem = food.name.removesuffix("肉") or food.name
    at_an_end = listed.name.startswith(stem) or listed.name.endswith(food.name)
    if comparable and ((len(shorter) > 2 and shorter in longer) or at_an_end):
        return _PART_OF_NAME
    return _MISSPELT * (len(shorter) > 4 and SequenceMatcher(None, shorter, longer).ratio() > 0.9)


class Linker:
    def __init__(self, items: Sequence[Ingredient], names: Names) -> None:
        self.items, self.names = items, names
        bare = [without_notes(item.name) for item in items]
        self.listed = [names(name, "F") for name in bare]
        self.others = [
            [names(part, "F") for part in _ALTERNATIVES.split(name) if part and part != name]
            for name in bare
        ]
        self.groups = Groups(items, names)

    def _closest(self, food: Name, scope: Sequence[Ingredient]) -> tuple[int, list[Ingredient]]:
        closeness = {}
        for item in scope:
            in_a_note = len(food.name) > 1 and plain_spelling(food.name) in plain_spelling(
                item.name
            )
            names = self.listed[item.id], *self.others[item.id]
            closeness[item] = max(_closeness(food, n, self.names) for n in names)
            closeness[item] = closeness[item] or _BROADER * in_a_note
        best = max(closeness.values())
        return best, [item for item, value in closeness.items() if value == best > 0]

    def _of_kind(self, kind: Name, scope: Sequence[Ingredient]) -> list[Ingredient]:
        listed = ((item, self.listed[item.id]) for item in scope)
        return [item for item, name in listed if kind.name in (name.name, *name.broader)]

    def _within(self, node: Node, words: str) -> list[Ingredient]:
        """Lists hold tools too (竹串), and actions name seasonings (塩ゆで, 塩こしょうする)."""
        text = plain_spelling(words)
        return [
            item
            for item, listed in zip(self.items, self.listed, strict=True)
            if (node.tag == "T" and plain_spelling(without_notes(item.name)) == text)
            or (node.tag == "Ac" and listed.kind.startswith("seasoning") and listed.name in text)
        ]

    def links(
        self, graph: FlowGraph, words: Mapping[Node, str]
    ) -> dict[Node, tuple[Ingredient, ...]]:
        """`words` has each node's text as it reads."""
        named: _Links = {}
        marks: _Links = {}
        general = []
        for node in graph.nodes:
            if node.tag != "F":
                named[node] = self._within(node, words[node])
                continue
            scope = self.groups.before(graph.text, node.start) or self.items
            food = self.names(words[node], "F")
            best, closest = self._closest(food, scope)
            if best != _SAME and words[node].endswith("類"):
                kind = self.names(words[node].removesuffix("類"), "F")
                if of_kind := self._of_kind(kind, scope):
                    food, best, closest = kind, _BROADER, of_kind
            if members := self.groups.members(words[node]):
                marks[node] = members
            elif (
                best == _BROADER
                or food.kind == "general:set"
                or _FOR_THE_REST.fullmatch(words[node])
            ):
                general.append((node, food, scope, closest))
            else:
                named[node] = closest or self._closest(food, self.items)[1]
        # The 熱湯 for blanching is not the listed 水, if a step names that.
        water = {item for node, items in named.items() if words[node] == "水" for item in items}
        for node, items in named.items():
            named[node] = [item for item in items if item not in water or words[node] == "水"]
        # With 砂糖 listed twice, a bare 砂糖 is not the one that its group's mark brings in.
        by_mark = {item for items in marks.values() for item in items}
        links = marks | {
            n: [i for i in items if i not in by_mark] or items for n, items in named.items()
        }
        taken = {item for items in links.values() for item in items}
        fed = {arc.target for arc in graph.arcs if arc.label in ("F-eq", "F-set")}
        for node, food, scope, closest in general:
            if scope is not self.items or node in fed:
                links[node] = closest if scope is self.items else scope
                continue
            # A general word that gathers nothing from earlier steps means what no step names.
            meant = scope if _FOR_THE_REST.fullmatch(words[node]) else closest
            if food.name == "調味料":
                meant = [i for i in scope if self.listed[i.id].kind.startswith("seasoning")]
            links[node] = [item for item in meant if item not in taken] or closest
        return {node: tuple(items) for node, items in links.items()}
