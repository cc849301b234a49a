"""Actions that a noun names: 薄切りにする is a way to 切る, and 塩ゆでにする a way to 茹でる."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from .names import Names

Data = dict[str, Any]
# The word list files these with the cuts, but 縦にする only turns a thing.
_DIRECTIONS = {"縦", "横", "斜め", "十字", "格子状", "放射状"}


def _action_names(noun: str, names: Names) -> list[str]:
    """The action's usual name and then its broader ones, or none if the noun names no action."""
    action, state = names(noun, "Ac"), names(noun, "Sf")
    if action.broader:
        return [action.name, *action.broader]
    if state.kind != "state:cut" or state.name in _DIRECTIONS:
        return []
    above = [name for cut in state.broader for name in (cut, *names(cut, "Ac").broader)]
    return [state.name, *above, "切る"]


def with_implied_actions(nodes: Sequence[Data], arcs: Sequence[Data], names: Names) -> list[Data]:
    """Stored nodes, where the する of "X にする" goes by the names of X."""
    by_id, states = {node["id"]: node for node in nodes}, defaultdict(list)
    for arc in arcs:
        source = by_id[arc["source"]]
        if source["tag"] == "Sf" and "name" in source:
            states[arc["target"]].append(source["name"])

    def named(node: Data) -> Data:
        if node["tag"] != "Ac" or "broader" in node:
            return node
        nouns = states[node["id"]] if node["name"] == "する" else [node["name"]]
        found = list(dict.fromkeys(name for noun in nouns for name in _action_names(noun, names)))
        return {**node, "name": found[0], "broader": found[1:]} if len(found) > 1 else node

    return list(map(named, nodes))
