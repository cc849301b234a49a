"""Nodes, arcs and the graph, to and from plain data."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..errors import ProcflowError

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span


@dataclass(frozen=True)
class Node:
    """A concept. `start` and `end` count code points in the text."""

    id: int
    start: int
    end: int
    text: str
    tag: str
    step: int | None = field(default=None, compare=False)
    score: float | None = field(default=None, compare=False)
    lemma: str | None = field(default=None, compare=False)
    doc: "Doc | None" = field(default=None, compare=False, repr=False)

    @property
    def span(self) -> "Span | None":
        """The node's words, if the graph belongs to a Doc."""
        if self.doc is None:
            return None
        return self.doc.char_span(self.start, self.end, self.tag, alignment_mode="expand")

    def to_dict(self) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if v is not None and k != "doc"}


@dataclass(frozen=True)
class Arc:
    """Runs from what flows or modifies, to what takes it."""

    source: Node
    target: Node
    label: str
    score: float | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, Any]:
        data = {"source": self.source.id, "target": self.target.id, "label": self.label}
        return data if self.score is None else {**data, "score": self.score}


@dataclass
class FlowGraph:
    """The concepts of a text and the arcs between them.

    A parsed graph has no cycle. One that was read from a corpus is kept as it was labelled.
    """

    text: str = ""
    nodes: list[Node] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)

    @property
    def roots(self) -> list[Node]:
        """The nodes with no arc out, in the order of the text."""
        sources = {arc.source.id for arc in self.arcs}
        return sorted((n for n in self.nodes if n.id not in sources), key=lambda n: n.start)

    @property
    def root(self) -> Node | None:
        """The node that all flows into; of several, the last."""
        return max(self.roots or self.nodes, key=lambda node: node.start, default=None)

    def to_dict(self) -> dict[str, Any]:
        roots, root = self.roots, self.root
        return {
            "text": self.text,
            "nodes": [node.to_dict() for node in self.nodes],
            "arcs": [arc.to_dict() for arc in self.arcs],
            "root": root.id if root else None,
            **({"roots": [node.id for node in roots]} if len(roots) > 1 else {}),
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], doc: "Doc | None" = None) -> "FlowGraph":
        """Read a record's `text`, `nodes` and `arcs`. Unknown fields are ignored."""
        text = data["text"]
        nodes: dict[int, Node] = {}
        for item in _objects(data, "nodes", ["start", "end", "tag"]):
            node = _read_node(item, len(nodes), text, doc)
            if nodes.setdefault(node.id, node) is not node:
                raise ProcflowError(f"two nodes have the id {node.id}. Give each its own")
        arcs = []
        for item in _objects(data, "arcs", ["source", "target", "label"]):
            ends = item["source"], item["target"]
            if not all(isinstance(end, int | str) and end in nodes for end in ends):
                raise ProcflowError(f"the arc {item} names no node. Use the nodes' ids")
            source, target = nodes[ends[0]], nodes[ends[1]]
            arcs.append(Arc(source, target, str(item["label"]), item.get("score")))
        return cls(text, list(nodes.values()), arcs)


def _objects(data: Mapping[str, Any], key: str, needed: list[str]) -> Iterable[Mapping[str, Any]]:
    items = data.get(key) or []
    if not isinstance(items, Sequence) or not all(
        isinstance(item, dict) and all(name in item for name in needed) for item in items
    ):
        raise ProcflowError(f'"{key}" must be a list of objects, each with {", ".join(needed)}')
    return items


def _read_node(item: Mapping[str, Any], place: int, text: str, doc: "Doc | None") -> Node:
    start, end, tag, id_ = item["start"], item["end"], item["tag"], item.get("id", place)
    if not (isinstance(start, int) and isinstance(end, int) and 0 <= start < end <= len(text)):
        raise ProcflowError(
            f"node {id_} runs from {start!r} to {end!r}, in a text of {len(text)} characters. "
            "Give offsets in code points, from 0"
        )
    if not (isinstance(id_, int | str) and isinstance(tag, str) and tag):
        raise ProcflowError(f"node {place} needs a number as its id and a string as its tag")
    if item.get("text", text[start:end]) != text[start:end]:
        raise ProcflowError(
            f"node {id_} says {item['text']!r}, but the text has {text[start:end]!r} there. "
            "Give offsets in code points, from 0"
        )
    details = {name: item.get(name) for name in ("step", "score", "lemma")}
    return Node(id_, start, end, text[start:end], tag, **details, doc=doc)  # type: ignore[arg-type]
