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
    if (action := names(noun, "Ac")).broader:
        return [action.name, *action.broader]
    state = names(noun, "Sf")
    if state.kind != "state:cut" or state.name in _DIRECTIONS:
        return []
    above = [name for cut in state.broader for name in (cut, *names(cut, "Ac").broader)]
    return [state.name, *above, "切る"]


def with_implied_actions(nodes: Sequence[Data], arcs: Sequence[Data], names: Names) -> list[Data]:
    """Stored nodes, where the する of "X にする" goes by the names of X."""
    states = {node["id"]: node["name"] for node in nodes if node["tag"] == "Sf" and "name" in node}
    states_into = defaultdict(list)
    for arc in arcs if states else ():
        if arc["source"] in states:
            states_into[arc["target"]].append(states[arc["source"]])

    def named(node: Data) -> Data:
        found = []
        for noun in states_into[node["id"]] if node["name"] == "する" else [node["name"]]:
            found += _action_names(noun, names)
        if found and len(found := list(dict.fromkeys(found))) > 1:
            return {**node, "name": found[0], "broader": found[1:]}
        return node

    return [named(n) if n["tag"] == "Ac" and "broader" not in n else n for n in nodes]
