"""Scores for each stage of a pipeline, and end to end."""

from collections.abc import Sequence
from typing import Any

from spacy.language import Language
from spacy.training import Example

from .annotations import gold_graph
from .formats.docs import to_reference
from .formats.record import Record
from .graph import FlowGraph
from .graph.scoring import score_arcs, score_concepts
from .pipeline import parse
from .tokenizer.pointwise import score_words


def evaluate(nlp: Language, records: Sequence[Record]) -> dict[str, dict[str, Any]]:
    """Each stage is scored on the records that have all its labels, and left out if none does."""
    scores = {}
    if segmented := [
        record for record in records if record.tokens is not None and record.partial is None
    ]:
        examples = (Example(nlp.make_doc(r.text), to_reference(r, nlp.vocab)) for r in segmented)
        scores["words"] = score_words(examples)
    labelled = [record for record in records if record.graph and record.partial is None]
    golds = [record.graph or FlowGraph() for record in labelled]

    def against_gold(keep_concepts: bool) -> list[tuple[FlowGraph, FlowGraph]]:
        docs = parse(nlp, labelled, keep_concepts=keep_concepts)
        return list(zip(golds, map(gold_graph, docs), strict=True))

    if labelled:
        from_text = against_gold(keep_concepts=False)
        scores["concepts"] = score_concepts(from_text)
        if any(gold.arcs for gold in golds):
            scores["arcs_on_gold_concepts"] = score_arcs(against_gold(keep_concepts=True))
            scores["end_to_end"] = score_arcs(from_text)
    return scores
