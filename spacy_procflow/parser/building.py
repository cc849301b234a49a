"""From a batch's arrays to each document's graph."""

import numpy as np

from ..annotations import get_value
from ..batches import DocBatch
from ..graph import Arc, FlowGraph, Node
from .direction import turned, without_cycles
from .lemmas import lemmas
from .mentions import Mentions
from .model import Arcs
from .scheme import Scheme


def _nodes(batch: DocBatch, mentions: Mentions) -> list[Node]:
    words, documents = mentions.words, mentions.documents
    shift = batch.first_offsets[documents]
    columns = (
        documents,
        mentions.places - mentions.document_starts,
        words.offsets[mentions.starts] - shift,
        words.end_offsets[mentions.ends - 1] - shift,
        mentions.step_numbers,
    )
    scores = {
        (document, start, end): score
        for document, doc in enumerate(batch.docs)
        for start, end, score in get_value(doc, "concept_scores") or ()
    }
    rows = zip(*(c.tolist() for c in columns), batch.entity_tags, lemmas(mentions), strict=True)
    # A concept that was given is certain.
    return [
        Node(id_, a, b, batch.texts[n][a:b], tag, step, scores.get((n, a, b), 1.0), lemma)
        for n, id_, a, b, step, tag, lemma in rows
    ]


def build_graphs(
    batch: DocBatch, mentions: Mentions, found: Arcs, scheme: Scheme
) -> list[FlowGraph]:
    nodes, documents = _nodes(batch, mentions), mentions.documents
    columns = *found[:3], np.round(found.scores.astype(float), 4)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    arcs = [Arc(nodes[u], nodes[v], scheme.labels[label], score) for u, v, label, score in rows]
    shares = batch.texts, batch.slices(documents), batch.slices(documents[found.sources])
    graphs = [FlowGraph(text, nodes[a], arcs[b]) for text, a, b in zip(*shares, strict=True)]
    if scheme.turned_labels:
        return [without_cycles(turned(graph, scheme.turned_labels)) for graph in graphs]
    return graphs
