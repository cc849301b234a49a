"""Trees and predicates against gold ones. Both are compared by offsets, whatever the words."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..graph.scoring import named_scores
from ..tree import Tree, join_endings
from .phrases import CASE_PARTICLES
from .predicates import Predicate


def score_trees(pairs: Iterable[tuple[Tree, Tree]]) -> dict[str, float | None]:
    """For (gold, predicted) trees. Punctuation counts; endings, whose heads are trivial, don't."""
    results: dict[str, list[bool]] = {"dep_uas": [], "dep_las": [], "pos_acc": []}
    for split, predicted in pairs:
        gold = join_endings(split)
        found = {word.start: word for word in predicted}
        for word in gold:
            guess = found.get(word.start)
            if word.pos:
                results["pos_acc"].append(guess is not None and guess.pos == word.pos)
            if word.head is not None:
                head = gold[word.head]
                right = (
                    guess is not None
                    and guess.head is not None
                    and head.start <= predicted[guess.head].start < head.end
                )
                results["dep_uas"].append(right)
                if word.label:
                    results["dep_las"].append(right and found[word.start].label == word.label)
    return {name: sum(marks) / len(marks) if marks else None for name, marks in results.items()}


def _triples(document: int, predicates: Sequence[Predicate]) -> set[tuple[object, ...]]:
    return {
        (
            document,
            action.node.start,
            action.node.end,
            each.particle,
            each.node.start,
            each.node.end,
        )
        for action in predicates
        for each in action.arguments
        if each.particle in CASE_PARTICLES and not each.omitted
    }


def score_predicates(
    pairs: Iterable[tuple[Sequence[Predicate], Sequence[Predicate]]],
) -> dict[str, Any]:
    """For (gold, predicted) lists: F over (predicate, case particle, stated argument)."""
    gold: set[tuple[object, ...]] = set()
    found: set[tuple[object, ...]] = set()
    for document, (expected, predicted) in enumerate(pairs):
        gold |= _triples(document, expected)
        found |= _triples(document, predicted)
    scores = named_scores("pas", gold, found)
    return scores if gold else dict.fromkeys(scores)
