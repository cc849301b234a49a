"""The component that adds what only a recipe has: values, usual names and ingredient links."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..annotations import get_value, set_value, text_of
from ..component import BatchPipe
from ..graph import FlowGraph, Ingredient
from ..learning.storage import State
from ..lexicon import Lexicon
from ..text.plain import PlainText
from .amounts import without_notes
from .implied import with_implied_actions
from .ingredients import read_ingredients
from .linking import FEEDING, Linker
from .names import Names
from .page import ingredient_lines
from .values import read_value

_MEASURES = {"Q", "D", "St", "Sf"}
# The glossary and the links each read the same batch of lists.
_items_of = lru_cache(maxsize=64)(read_ingredients)
Data = dict[str, Any]


def _ingredient_lines(doc: Doc) -> Sequence[str]:
    given = (get_value(doc, "record") or {}).get("ingredients")
    return given or ingredient_lines(text_of(doc))


def ingredient_names(doc: Doc) -> list[tuple[str, str]]:
    """The glossary of a recipe: whatever its list names is a food."""
    items = _items_of(tuple(_ingredient_lines(doc)))
    return [(without_notes(item.name), "F") for item in items]


class RecipeAnnotator(BatchPipe):
    def __init__(self, name: str) -> None:
        self.name = name
        self.lexicon = Lexicon()
        self._names = Names(self.lexicon)

    def annotate(self, graph: FlowGraph, lines: Sequence[str] = ()) -> FlowGraph:
        """A copy of a parsed or gold graph with these details. `lines` list the ingredients."""
        data = self._annotated(graph.to_dict(), graph.text, _items_of(tuple(lines)))
        return FlowGraph.from_dict(data)

    @property
    def _current_names(self) -> Names:
        if self._names.lexicon is not self.lexicon:
            self._names = Names(self.lexicon)
        return self._names

    def _annotated(self, data: Data, text: str, items: Sequence[Ingredient]) -> Data:
        """On a graph's stored form, as making its objects would take longer than all the rest."""
        names, plain = self._current_names, PlainText(text)
        words = [plain.reading_of(node["start"], node["end"]) for node in data["nodes"]]
        nodes = list(map(self._detailed, data["nodes"], words))
        nodes = with_implied_actions(nodes, data["arcs"], names)
        if not items:
            return {**data, "nodes": nodes}
        linker = Linker(items, names)
        fed = {arc["target"] for arc in data["arcs"] if arc["label"] in FEEDING}
        mentions = [
            linker.mention(text, node["start"], its_words, node["tag"], node["id"] in fed)
            for node, its_words in zip(nodes, words, strict=True)
        ]
        links = linker.linked_ids(mentions)
        for node, ids in zip(nodes, map(links.get, mentions), strict=True):
            if ids and "value" not in node:
                node["ingredients"] = [{"id": id_, "line": items[id_].line} for id_ in ids]
        used = {link["id"] for node in nodes for link in node.get("ingredients", ())}
        listed = [item.to_dict() for item in items]
        unused = [item for item in listed if item["id"] not in used]
        return {**data, "nodes": nodes, "ingredient_items": listed, "unused_ingredients": unused}

    def _detailed(self, node: Data, words: str) -> Data:
        node, tag = node.copy(), node["tag"]
        if tag in _MEASURES and (value := read_value(words, tag)):
            node["value"] = value.to_dict()
            return node
        node["name"], _, broader, _ = self._names(node.get("lemma") or words, tag)
        if broader:
            node["broader"] = list(broader)
        return node

    def predict(self, docs: Sequence[Doc]) -> list[Data | None]:
        """None for a Doc with no graph, as when the parser is disabled."""
        graphs = [get_value(doc, "graph") for doc in docs]
        lists = [
            _items_of(tuple(_ingredient_lines(doc))) if data else []
            for doc, data in zip(docs, graphs, strict=True)
        ]
        words = {n.get("lemma") or n["text"] for data in graphs if data for n in data["nodes"]}
        listed = {without_notes(item.name) for items in lists for item in items}
        self._current_names.read_ahead(words | listed)
        return [
            data and self._annotated(data, text_of(doc), items)
            for doc, data, items in zip(docs, graphs, lists, strict=True)
        ]

    def set_annotations(self, docs: Sequence[Doc], predictions: list[Data | None]) -> None:
        for doc, data in zip(docs, predictions, strict=True):
            set_value(doc, "graph", data)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        lexicon: Lexicon | None = None,
    ) -> None:
        self.lexicon = lexicon or self.lexicon

    def to_state(self) -> State:
        return {"lexicon": self.lexicon.to_state()}

    def restore(self, state: State) -> None:
        self.lexicon = Lexicon.from_state(state["lexicon"])
