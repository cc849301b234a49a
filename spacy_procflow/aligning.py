"""Docs whose words agree with given concepts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from spacy.tokens import Doc, Span

from .annotations import get_value, set_value, token_offsets
from .boundaries import doc_from_cuts
from .graph import Arc, FlowGraph, Node
from .learning.arrays import Ints


def without_overlaps(nodes: Sequence[Node]) -> list[Node]:
    """In the order of the text. Of nodes that overlap, the first stays, and then the longest."""
    kept: list[Node] = []
    for node in sorted(nodes, key=lambda node: (node.start, -node.end)):
        if not kept or node.start >= kept[-1].end:
            kept.append(node)
    return kept


def offsets_of(nodes: Sequence[Node]) -> tuple[Ints, Ints]:
    starts, ends = np.array([(node.start, node.end) for node in nodes], np.int64).reshape(-1, 2).T
    return starts, ends


def with_concepts(doc: Doc, nodes: Sequence[Node]) -> Doc:
    """A new Doc that has the nodes as its entities, and its words split at their edges."""
    nodes = without_overlaps(nodes)
    starts, ends = offsets_of(nodes)
    cuts = np.concatenate([*token_offsets(doc), starts, ends])
    aligned = doc_from_cuts(doc.vocab, doc.text, cuts, own_tokens=np.append(starts, ends - 1))
    token_starts, _ = token_offsets(aligned)
    edges = np.searchsorted(token_starts, [starts, ends]).T.tolist()
    aligned.ents = [Span(aligned, a, b, n.tag) for (a, b), n in zip(edges, nodes, strict=True)]
    set_value(aligned, "steps", get_value(doc, "steps"))
    return aligned


def as_given(parsed: FlowGraph, given: Sequence[Node]) -> FlowGraph:
    """A graph that was parsed from `with_concepts`, with the given ids, and no node left out.

    A node that `doc.ents` couldn't hold flows where the one that overlaps it does, or into it.
    """
    nodes = {
        node: replace(node, id=original.id)
        for node, original in zip(parsed.nodes, without_overlaps(given), strict=True)
    }
    arcs = [replace(arc, source=nodes[arc.source], target=nodes[arc.target]) for arc in parsed.arcs]
    by_id = {node.id: node for node in nodes.values()}
    for node in given:
        if by_id.setdefault(node.id, node) is node:
            twin = next(other for other in nodes.values() if other.end > node.start)
            onward = [replace(arc, source=node) for arc in arcs if arc.source == twin]
            arcs += onward or [Arc(node, twin, arc.label, 0.0) for arc in arcs[:1]]
    return replace(parsed, nodes=[by_id[node.id] for node in given], arcs=arcs)
