"""From a batch's arrays to each document's graph, in the form that a Doc stores.

Making nodes and arcs first, only to store them, would take a twentieth of the pipeline's time.
"""

from ..annotations import StoredGraph, get_value, stored_form
from ..batches import DocBatch
from ..graph import FlowGraph
from .direction import turned, without_cycles
from .lemmas import lemmas
from .mentions import Mentions
from .model import Arcs
from .scheme import Scheme

Data = dict[str, int | float | str]


def _nodes(batch: DocBatch, mentions: Mentions) -> list[Data]:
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
    nodes = []
    rows = zip(*(c.tolist() for c in columns), batch.entity_tags, lemmas(mentions), strict=True)
    for document, id_, start, end, step, tag, lemma in rows:
        node = {
            "id": id_,
            "start": start,
            "end": end,
            "text": batch.texts[document][start:end],
            "tag": tag,
            "step": step,
            "score": scores.get((document, start, end), 1.0),  # one that was given is certain
        }
        if lemma is not None:
            node["lemma"] = lemma
        nodes.append(node)
    return nodes


def _arcs(mentions: Mentions, found: Arcs, scheme: Scheme) -> list[Data]:
    firsts, scores = mentions.document_starts[found.sources], found.scores.astype(float).round(4)
    columns = found.sources - firsts, found.targets - firsts, found.labels, scores
    return [
        {"source": source, "target": target, "label": scheme.labels[label], "score": score}
        for source, target, label, score in zip(*(c.tolist() for c in columns), strict=True)
    ]


def _graph(text: str, nodes: list[Data], arcs: list[Data], scheme: Scheme) -> StoredGraph:
    if scheme.turned_labels:
        graph = FlowGraph.from_dict({"text": text, "nodes": nodes, "arcs": arcs})
        return stored_form(without_cycles(turned(graph, scheme.turned_labels)))
    flowing = {arc["source"] for arc in arcs}
    roots = [id_ for id_ in range(len(nodes)) if id_ not in flowing]
    data = {"nodes": nodes, "arcs": arcs, "root": max(roots, default=None)}
    return {**data, "roots": roots} if len(roots) > 1 else data


def build_graphs(
    batch: DocBatch, mentions: Mentions, found: Arcs, scheme: Scheme
) -> list[StoredGraph]:
    nodes, arcs = _nodes(batch, mentions), _arcs(mentions, found, scheme)
    documents = mentions.documents
    shares = batch.texts, batch.slices(documents), batch.slices(documents[found.sources])
    return [_graph(text, nodes[a], arcs[b], scheme) for text, a, b in zip(*shares, strict=True)]
