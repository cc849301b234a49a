"""What we keep on a Doc. It is plain data in `user_data`, so that any way of saving keeps it."""

from collections.abc import Iterable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from spacy.attrs import IDX, LENGTH
from spacy.tokens import Doc, Span

from .graph import FlowGraph, Node
from .learning.arrays import Ints
from .learning.storage import check_version
from .text.steps import Step, find_steps

StoredGraph = dict[str, Any]
FORMAT_VERSION = 1
_KEY = "procflow"
# `doc.text` joins the tokens anew each time, which takes longer than finding them did.
_TEXTS: WeakKeyDictionary[Doc, str] = WeakKeyDictionary()


def text_of(doc: Doc) -> str:
    text = _TEXTS.get(doc)
    return remember_text(doc, doc.text) if text is None else text


def remember_text(doc: Doc, text: str) -> str:
    _TEXTS[doc] = text
    return text


def get_value(doc: Doc, name: str) -> Any:
    stored = doc.user_data.get(_KEY)
    if stored is None:
        return None
    check_version(stored.get("version"), FORMAT_VERSION, "This Doc")
    return stored.get(name)


def set_value(doc: Doc, name: str, value: Any) -> None:
    doc.user_data[_KEY] = {**doc.user_data.get(_KEY, {}), "version": FORMAT_VERSION, name: value}


def get_graph(doc: Doc) -> FlowGraph | None:
    data = get_value(doc, "graph")
    return None if data is None else FlowGraph.from_dict({**data, "text": text_of(doc)}, doc)


def stored_form(graph: FlowGraph) -> StoredGraph:
    return {key: value for key, value in graph.to_dict().items() if key != "text"}


def set_graph(doc: Doc, graph: FlowGraph | None) -> None:
    set_value(doc, "graph", graph and stored_form(graph))


def entity_graph(doc: Doc) -> FlowGraph:
    """`doc.ents` as a graph with no arcs."""
    nodes = [Node(n, e.start_char, e.end_char, e.text, e.label_) for n, e in enumerate(doc.ents)]
    return FlowGraph(text_of(doc), nodes)


def gold_graph(doc: Doc) -> FlowGraph:
    """A reference's labels: its graph, or else its entities."""
    return get_graph(doc) or entity_graph(doc)


def get_steps(doc: Doc) -> list[Step]:
    """The steps that were set, or else those that the text shows."""
    stored = get_value(doc, "steps")
    return find_steps(text_of(doc)) if stored is None else [Step(*step) for step in stored]


def set_steps(doc: Doc, steps: Iterable[Step]) -> None:
    set_value(doc, "steps", [list(step) for step in steps])


def get_step_spans(doc: Doc) -> list[Span]:
    """Each step's words, labelled with its number."""
    spans = (doc.char_span(s, e, str(n), alignment_mode="expand") for s, e, n in get_steps(doc))
    return [span for span in spans if span is not None]


def token_offsets(doc: Doc) -> tuple[Ints, Ints]:
    starts, lengths = doc.to_array([IDX, LENGTH]).astype(np.int64).reshape(-1, 2).T
    return starts, starts + lengths


Doc.set_extension("flow_graph", getter=get_graph, setter=set_graph, force=True)
Doc.set_extension("steps", getter=get_step_spans, force=True)
