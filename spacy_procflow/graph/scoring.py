"""Predicted graphs against gold ones. Every gold arc counts, and sums run over all documents."""

import re
from collections.abc import Callable, Hashable, Iterable, Set
from typing import Any, NamedTuple

from .model import FlowGraph
from .parts import Node

COREFERENCE = frozenset({"F-eq", "F-part-of", "F-set", "T-eq", "T-part-of", "A-eq"})
_SENTENCE_END = re.compile(r"[。！？\n]|[.!?](?=\s)")
GraphPairs = Iterable[tuple[FlowGraph, FlowGraph]]


class ConceptKey(NamedTuple):
    document: int
    start: int
    end: int
    tag: str


class ArcKey(NamedTuple):
    source: ConceptKey
    target: ConceptKey
    label: str
    crosses_sentences: bool


def _concept_key(document: int, node: Node) -> ConceptKey:
    return ConceptKey(document, node.start, node.end, node.tag)


def arc_keys(document: int, graph: FlowGraph) -> list[ArcKey]:
    return [
        ArcKey(
            _concept_key(document, arc.source),
            _concept_key(document, arc.target),
            arc.label,
            bool(_SENTENCE_END.search(graph.text, *sorted((arc.source.start, arc.target.start)))),
        )
        for arc in graph.arcs
    ]


def precision_recall_f(gold: Set[Hashable], found: Set[Hashable]) -> dict[str, float]:
    right = len(gold & found)
    return {
        "p": right / max(len(found), 1),
        "r": right / max(len(gold), 1),
        "f": 2 * right / max(len(gold) + len(found), 1),
    }


def named_scores(name: str, gold: Set[Hashable], found: Set[Hashable]) -> dict[str, Any]:
    return {f"{name}_{key}": value for key, value in precision_recall_f(gold, found).items()}


def _per_type(gold: set[Any], found: set[Any], type_of: Callable[[Any], str]) -> dict[str, Any]:
    return {
        name: precision_recall_f(
            *({x for x in side if type_of(x) == name} for side in (gold, found))
        )
        for name in sorted(set(map(type_of, gold | found)))
    }


def score_concepts(pairs: GraphPairs) -> dict[str, Any]:
    """For (gold, predicted) graphs. A concept is right when its offsets and tag are."""
    gold: set[ConceptKey] = set()
    found: set[ConceptKey] = set()
    for document, graphs in enumerate(pairs):
        for side, graph in zip((gold, found), graphs, strict=True):
            side.update(_concept_key(document, node) for node in graph.nodes)
    per_type = _per_type(gold, found, lambda concept: concept.tag)
    return {**named_scores("concept", gold, found), "concept_per_type": per_type}


def score_arcs(pairs: GraphPairs) -> dict[str, Any]:
    """For (gold, predicted) graphs. An arc is right when both concepts and its label are."""
    gold: set[ArcKey] = set()
    found: set[ArcKey] = set()
    for document, graphs in enumerate(pairs):
        for side, graph in zip((gold, found), graphs, strict=True):
            side.update(arc_keys(document, graph))

    def recall(counts: Callable[[ArcKey], bool]) -> float:
        return precision_recall_f({arc for arc in gold if counts(arc)}, found)["r"]

    unlabelled = ({(arc.source[:3], arc.target[:3]) for arc in side} for side in (gold, found))
    return {
        **named_scores("arc", gold, found),
        "unlabelled_arc_f": precision_recall_f(*unlabelled)["f"],
        "within_sentence_r": recall(lambda arc: not arc.crosses_sentences),
        "cross_sentence_r": recall(lambda arc: arc.crosses_sentences),
        "coreference_r": recall(lambda arc: arc.label in COREFERENCE),
        "arc_per_type": _per_type(gold, found, lambda arc: arc.label),
    }
