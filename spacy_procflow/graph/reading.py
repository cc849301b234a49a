"""A record's nodes and arcs from plain data, which may come from anywhere."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..errors import ProcflowError
from .parts import Arc, Node
from .values import Ingredient, Value

if TYPE_CHECKING:
    from spacy.tokens import Doc

Data = Mapping[str, Any]
# For each id, the items that have it, with their places in the list.
_Listed = dict[Any, list[tuple[int, Ingredient]]]


def _objects(data: Data, key: str, *needed: str) -> Any:
    items = data.get(key) or []
    if not isinstance(items, list | tuple) or not all(
        isinstance(item, dict) and all(map(item.__contains__, needed)) for item in items
    ):
        raise ProcflowError(f'"{key}" must be a list of objects, each with {", ".join(needed)}')
    return items


def _optional(item: Data, key: str, kind: Any) -> Any:
    """Another tool may use one of our optional names for something else; that is ignored."""
    value = item.get(key)
    return value if isinstance(value, kind) else None


def _linked(links: Any, listed: _Listed) -> tuple[Ingredient, ...]:
    """In the order of the list."""
    ids = [link.get("id") for link in links if isinstance(link, dict)]
    found = dict(
        pair for id_ in ids if isinstance(id_, int | float) for pair in listed.get(id_, ())
    )
    return tuple(found[place] for place in sorted(found))


def _node(item: Data, place: int, text: str, listed: _Listed, doc: "Doc | None") -> Node:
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
    links = _optional(item, "ingredients", (list, tuple))
    return Node(
        id_,  # type: ignore[arg-type]
        start,
        end,
        text[start:end],
        tag,
        step=_optional(item, "step", int),
        score=_optional(item, "score", (int, float)),
        lemma=_optional(item, "lemma", str),
        name=_optional(item, "name", str),
        broader=tuple(map(str, _optional(item, "broader", (list, tuple)) or ())),
        value=Value.from_dict(item["value"]) if "value" in item else None,
        ingredients=_linked(links, listed) if links else (),
        doc=doc,
    )


def read_parts(data: Data, doc: "Doc | None") -> tuple[list[Node], list[Arc], list[Ingredient]]:
    items = _objects(data, "ingredient_items", "id", "line", "name")
    for item in items:
        texts = item["line"], item["name"], item.get("amount") or "", item.get("group") or ""
        if not (isinstance(item["id"], int) and all(isinstance(text, str) for text in texts)):
            raise ProcflowError("an ingredient item needs a number as its id, and strings as text")
    ingredients = [Ingredient.from_dict(item) for item in items]
    listed: _Listed = {}
    for place, ingredient in enumerate(ingredients):
        listed.setdefault(ingredient.id, []).append((place, ingredient))
    nodes: dict[Any, Node] = {}
    for item in _objects(data, "nodes", "start", "end", "tag"):
        node = _node(item, len(nodes), data["text"], listed, doc)
        if nodes.setdefault(node.id, node) is not node:
            raise ProcflowError(f"two nodes have the id {node.id}. Give each its own")
    arcs = []
    for item in _objects(data, "arcs", "source", "target", "label"):
        ends = item["source"], item["target"]
        if not all(isinstance(end, int | str) and end in nodes for end in ends):
            raise ProcflowError(f"the arc {item} names no node. Use the nodes' ids")
        score = _optional(item, "score", (int, float))
        arcs.append(Arc(nodes[ends[0]], nodes[ends[1]], str(item["label"]), score))
    return list(nodes.values()), arcs, ingredients
