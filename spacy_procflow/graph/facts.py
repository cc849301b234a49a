"""What a procedure does, as a set of facts that can be compared and indexed."""

from itertools import combinations, product
from typing import TYPE_CHECKING

from .parts import Node
from .questions import Flow

if TYPE_CHECKING:
    from .model import FlowGraph

# ("thing", onion), ("action", fry), ("does", onion, fry), ("order", fry, boil), or
# ("then", onion, fry, boil): after the kind, names of nodes that lie on one path, in its order.
Fact = tuple[str, ...]
_MODIFIER_TAGS = {"D", "Q"}


def terms(node: Node) -> list[str]:
    """The node's usual name, and then its broader ones."""
    return [(node.name or node.lemma or node.text).lower(), *node.broader]


def _paths(graph: "FlowGraph") -> list[tuple[Node, list[Node]]]:
    """Each node that names something, with the actions that follow from it, in order."""
    flow = Flow(graph)
    actions = [node for node in flow.order() if node.is_action]
    return [
        (node, list(filter(flow.downstream(node).__contains__, actions)))
        for node in graph.nodes
        if node.tag not in _MODIFIER_TAGS and any(map(str.isalpha, node.text))
    ]


def facts(graph: "FlowGraph", *, broader: bool = False, reach: int | None = None) -> set[Fact]:
    """Those of one or two nodes, at most `reach` actions apart.

    With `broader`, what holds of しめじ holds of きのこ, and 煮込む is also 煮る.
    """
    names = {node: terms(node)[: None if broader else 1] for node in graph.nodes}
    found: set[Fact] = set()
    for node, later in _paths(graph):
        alone, paired = ("action", "order") if node.is_action else ("thing", "does")
        found.update(product([alone], names[node]))
        found.update(product([paired], names[node], {n for a in later[:reach] for n in names[a]}))
    return found


def sequences(graph: "FlowGraph") -> set[Fact]:
    """The facts of three nodes. A recipe has too many to index; a query has few."""
    return {
        ("then", *(terms(each)[0] for each in (node, *pair)))
        for node, later in _paths(graph)
        if not node.is_action
        for pair in combinations(later[:8], 2)
    }


def overlap(first: set[Fact], second: set[Fact]) -> float:
    """The mean Dice coefficient of the things, the actions, what is done to what, and the order."""
    shares = []
    for kind in ("thing", "action", "does", "order"):
        ours, theirs = ({fact for fact in side if fact[0] == kind} for side in (first, second))
        if ours or theirs:
            shares.append(2 * len(ours & theirs) / (len(ours) + len(theirs)))
    return sum(shares) / len(shares) if shares else 0.0


def similarity(first: "FlowGraph", second: "FlowGraph") -> float:
    return overlap(facts(first), facts(second))
