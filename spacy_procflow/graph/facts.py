"""What a procedure does, as a set of facts that can be compared and indexed."""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import TYPE_CHECKING

from .parts import Node
from .questions import Flow

if TYPE_CHECKING:
    from .model import FlowGraph

# A thing; an action; a thing and an action that it goes through; the same with two actions in
# order; or two actions in order. The first item says which.
Fact = tuple[str, ...]
_ORDERED_ACTIONS = 8
_MODIFIER_TAGS = {"D", "Q"}


def _term(node: Node) -> str:
    return (node.name or node.lemma or node.text).lower()


def _facts_from(node: Node, later: list[Node], broader: bool) -> Iterator[tuple[Fact, list[Node]]]:
    term = _term(node)
    if node.is_action:
        yield ("action", term), [node]
        yield from ((("order", term, _term(action)), [node, action]) for action in later)
        return
    for name in (term, *(node.broader if broader else ())):
        yield ("thing", name), [node]
        yield from ((("does", name, _term(action)), [node, action]) for action in later)
    for first, second in combinations(islice(later, _ORDERED_ACTIONS), 2):
        yield ("then", term, _term(first), _term(second)), [node, first, second]


def facts(graph: "FlowGraph", *, broader: bool = False) -> dict[Fact, list[Node]]:
    """Each fact, with the nodes that show it. With `broader`, what holds of しめじ holds of きのこ."""
    flow = Flow(graph)
    actions = [node for node in flow.order() if node.is_action]
    found: dict[Fact, list[Node]] = {}
    for node in graph.nodes:
        if node.tag not in _MODIFIER_TAGS and any(map(str.isalpha, node.text)):
            reached = flow.downstream(node)
            for fact, nodes in _facts_from(node, [a for a in actions if a in reached], broader):
                found.setdefault(fact, nodes)
    return found


def similarity(first: "FlowGraph", second: "FlowGraph") -> float:
    """The mean Dice coefficient of their things, their actions, and what is done to what."""
    sides = facts(first), facts(second)
    shares = []
    for kind in ("thing", "action", "does", "order"):
        ours, theirs = ({fact for fact in side if fact[0] == kind} for side in sides)
        if ours or theirs:
            shares.append(2 * len(ours & theirs) / (len(ours) + len(theirs)))
    return sum(shares) / len(shares) if shares else 0.0
