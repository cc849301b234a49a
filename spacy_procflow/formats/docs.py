"""Records to and from spaCy's Docs and `.spacy` files."""

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ..aligning import with_concepts
from ..annotations import get_value, gold_graph, set_graph, set_steps, set_value
from ..boundaries import doc_from_cuts, gold_words, rough_doc
from ..errors import ProcflowError
from ..partial import get_partial, set_partial
from ..text.steps import steps_of_lines
from ..tree import get_tree, set_tree
from .record import Record

_DETAILS = "id", "title", "ingredients", "steps"


def add_details(doc: Doc, record: Record) -> Doc:
    """Put on a Doc all that the record says, apart from its words and graph."""
    set_value(doc, "record", {name: getattr(record, name) for name in _DETAILS})
    if record.steps is not None:
        set_steps(doc, steps_of_lines(record.text, record.step_ranges(), each_is_a_step=True))
    return doc


def to_reference(record: Record, vocab: Vocab) -> Doc:
    """The record as a gold Doc. Its graph keeps even the nodes that `doc.ents` can't hold."""
    if record.partial and record.tokens is not None:
        covered = "".join(record.text[start:end] for start, end in record.tokens)
        if "".join(covered.split()) != "".join(record.text.split()):
            # What lies between the tokens is unknown, and a Doc would make a word of it.
            record = replace(record, tokens=None, partial=record.partial.with_words(record.tokens))
    if record.tokens is None:
        doc = rough_doc(vocab, record.text)
    else:
        doc = doc_from_cuts(vocab, record.text, np.array(record.tokens, np.int64).ravel())
    if record.graph:
        doc = with_concepts(doc, record.graph.nodes)
        set_graph(doc, record.graph)
    if record.partial:
        set_partial(doc, record.partial)
    if record.tree is not None:
        set_tree(doc, record.tree)
    set_value(doc, "rough_words", record.tokens is None)
    return add_details(doc, record)


def to_record(doc: Doc) -> Record:
    details = get_value(doc, "record") or {}
    labelled = get_value(doc, "graph") is not None or doc.has_annotation("ENT_IOB")
    graph = gold_graph(doc) if labelled else None
    partial = get_partial(doc) if labelled or get_value(doc, "partial") else None
    tokens = gold_words(doc) or None
    return Record(
        doc.text, graph=graph, tokens=tokens, tree=get_tree(doc), partial=partial, **details
    )


def read(path: Path, encoding: str | None = None) -> Iterator[Record]:
    try:
        docs = DocBin(store_user_data=True).from_disk(path)
    except (ValueError, KeyError, zlib.error) as error:
        raise ProcflowError(
            "is no DocBin. Make one with: procflow convert CORPUS OUT.spacy"
        ) from error
    for doc in docs.get_docs(Vocab()):
        yield replace(to_record(doc), file=str(path))


def to_bytes(records: Iterable[Record]) -> bytes:
    vocab = Vocab()
    return DocBin(store_user_data=True, docs=(to_reference(r, vocab) for r in records)).to_bytes()
