"""Which lines of the ingredient list a food in the steps stands for."""

import re
from collections.abc import Sequence

from ..graph import FlowGraph, Ingredient, Node
from ..graph.parts import plain_spelling
from .ingredients import without_notes
from .names import Name, Names

_SAME, _PART_OF_NAME, _BROADER = 3, 2, 1
_BEFORE_A_MEMBER = re.compile(r"[\])】>〉》]?の?$")
_FOR_THE_REST = {"材料", "食材", "具材", "具", "全材料", "全て", "すべて", "全部"}
_ORNAMENTS = "()[]【】<>〈〉《》"


def _closeness(food: Name, listed: Name, note: str) -> int:
    if food.name == listed.name or food.reading == listed.reading:
        return _SAME
    if listed.name in food.broader:
        return _PART_OF_NAME
    if food.name in listed.broader:
        return _BROADER
    # 豚肉 for 豚こま切れ肉, but neither 油 for 醤油 nor 米 for 米粉.
    comparable = food.kind == listed.kind or not (food.kind and listed.kind)
    shorter, longer = sorted((food.reading, listed.reading), key=len)
    if comparable and ((len(shorter) > 1 and shorter in longer) or food.name in listed.name):
        return _PART_OF_NAME
    return _BROADER if len(food.name) > 1 and plain_spelling(food.name) in note else 0


class Linker:
    def __init__(self, items: Sequence[Ingredient], names: Names) -> None:
        self.items, self.names = items, names
        self.listed = [names(without_notes(item.name), "F") for item in items]
        self.groups: dict[str, list[Ingredient]] = {}
        for item in items:
            if item.group:
                self.groups.setdefault(plain_spelling(item.group), []).append(item)

    def _members(self, node: Node) -> list[Ingredient]:
        """Of the group that the node names: ☆, A, たれ, or 調味料A."""
        text = plain_spelling(node.text).strip(_ORNAMENTS)
        name = self.names(text, "F").name
        for group, members in self.groups.items():
            is_mark = len(group) == 1 and (group.isascii() or not group.isalpha())
            marked = (
                is_mark and group in (text[:1], text[-1:]) and not text.strip(group)[:1].isascii()
            )
            if text == group or marked or self.names(group, "F").name == name:
                return members
        return []

    def _scope(self, node: Node, text: str) -> Sequence[Ingredient]:
        """The group that is named just before the node, as in ☆の調味料, or else everything."""
        before = _BEFORE_A_MEMBER.sub(
            "", plain_spelling(text[max(node.start - 12, 0) : node.start])
        )
        return next(
            (members for group, members in self.groups.items() if before.endswith(group)),
            self.items,
        )

    def links(self, graph: FlowGraph) -> dict[Node, tuple[Ingredient, ...]]:
        links: dict[Node, Sequence[Ingredient]] = {}
        general = []
        for node in (node for node in graph.nodes if node.tag == "F"):
            scope, food = self._scope(node, graph.text), self.names(node.text, "F")
            closeness = {
                i: _closeness(food, self.listed[i.id], plain_spelling(i.name)) for i in scope
            }
            best = max(closeness.values())
            links[node] = self._members(node) or [i for i, c in closeness.items() if c == best > 0]
            if not self._members(node) and (
                best == _BROADER or food.name in _FOR_THE_REST or food.kind == "general:set"
            ):
                general.append((node, food, scope))
        named = {
            item
            for node, items in links.items()
            if all(node != g[0] for g in general)
            for item in items
        }
        self._share_out_namesakes(links, {node for node, *_ in general})
        fed = {arc.target for arc in graph.arcs if arc.label in ("F-eq", "F-set")}
        for node, food, scope in general:
            if scope is not self.items:
                links[node] = scope
            elif node not in fed:
                # A general word that gathers nothing from earlier steps means what no step names.
                meant = scope if food.name in _FOR_THE_REST else links[node]
                if food.name == "調味料":
                    meant = [i for i in scope if self.listed[i.id].kind.startswith("seasoning")]
                links[node] = [item for item in meant if item not in named] or links[node]
        return {node: tuple(items) for node, items in links.items()}

    def _share_out_namesakes(
        self, links: dict[Node, Sequence[Ingredient]], general: set[Node]
    ) -> None:
        """With 砂糖 listed twice, a bare 砂糖 is not the one that its group's mark brings in."""
        by_mark = {item for node in links for item in self._members(node)}
        for node, items in links.items():
            if node not in general and not self._members(node):
                links[node] = [item for item in items if item not in by_mark] or items
