"""How surely one graph shows a fact, and where."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ..graph import Arc, FlowGraph, Node
from ..graph.facts import Fact, terms

# Of equals, the recipe with the very word comes first.
_NARROWER = 0.95
_SENTENCE = re.compile(r"[^。！？\n]+[。！？]*")


class Proof(NamedTuple):
    sureness: float
    nodes: tuple[Node, ...]


class Evidence:
    def __init__(self, graph: FlowGraph) -> None:
        self.graph = graph
        self._named: dict[str, dict[Node, float]] = defaultdict(dict)
        self._arcs: dict[int, list[Arc]] = defaultdict(list)
        for node in graph.nodes:
            for place, term in enumerate(terms(node)):
                self._named[term].setdefault(node, _NARROWER if place else 1.0)
        for arc in graph.arcs:
            self._arcs[arc.source.id].append(arc)

    def _reach(self, start: Node) -> dict[int, float]:
        """For each node downstream, the product of the arcs' scores on the surest way there."""
        best: dict[int, float] = {}
        pending = [(start.id, 1.0)]
        while pending:
            id_, so_far = pending.pop()
            for arc in self._arcs[id_]:
                sureness = so_far * (1.0 if arc.score is None else min(arc.score, 1.0))
                if sureness > best.get(arc.target.id, -1):
                    best[arc.target.id] = sureness
                    pending.append((arc.target.id, sureness))
        return best

    def proof(self, fact: Fact) -> Proof | None:
        """The surest path through nodes with the fact's names."""
        proofs = [Proof(fit, (node,)) for node, fit in self._named[fact[1]].items()]
        for name in fact[2:]:
            longer: dict[Node, Proof] = {}
            for sureness, nodes in proofs:
                reach = self._reach(nodes[-1])
                for node, fit in self._named[name].items():
                    if node.id in reach:
                        new = Proof(sureness * reach[node.id] * fit, (*nodes, node))
                        longer[node] = _surest([longer.get(node, new), new])
            proofs = list(longer.values())
        return _surest(proofs) if proofs else None

    def passage(self, wanted: Iterable[Fact]) -> str:
        """The sentences that show the longest of the wanted facts."""
        shown = [proof.nodes for fact in wanted if (proof := self.proof(fact))]
        longest = max(map(len, shown), default=0)
        places = [node.start for nodes in shown if len(nodes) == longest for node in nodes]
        sentences = _SENTENCE.finditer(self.graph.text)
        return " … ".join(
            s[0].strip() for s in sentences if any(s.start() <= p < s.end() for p in places)
        )


def _surest(proofs: Iterable[Proof]) -> Proof:
    return max(proofs, key=lambda proof: proof.sureness)
