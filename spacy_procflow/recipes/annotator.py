"""The component that adds what only a recipe has: values, usual names and ingredient links."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..annotations import get_value, set_value, text_of
from ..component import BatchPipe
from ..graph import FlowGraph
from ..learning.storage import State
from ..lexicon import Lexicon
from ..text.plain import PlainText
from .amounts import without_notes
from .implied import with_implied_actions
from .ingredients import read_ingredients
from .linking import Linker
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
        data = self._annotated(graph.to_dict(), graph.text, lines)
        return FlowGraph.from_dict(data)

    def _annotated(self, data: Data, text: str, lines: Sequence[str]) -> Data:
        """On a graph's stored form, as making its objects would take longer than all the rest."""
        if self._names.lexicon is not self.lexicon:
            self._names = Names(self.lexicon)
        plain = PlainText(text)
        words = [plain.reading_of(node["start"], node["end"]) for node in data["nodes"]]
        nodes = list(map(self._detailed, data["nodes"], words))
        data = {**data, "nodes": with_implied_actions(nodes, data["arcs"], self._names)}
        if not (items := _items_of(tuple(lines))):
            return data
        graph = FlowGraph.from_dict({**data, "text": text})
        links = Linker(items, self._names).links(graph, dict(zip(graph.nodes, words, strict=True)))
        for node, stored in zip(graph.nodes, data["nodes"], strict=True):
            if links.get(node) and not node.value:
                stored["ingredients"] = [{"id": item.id, "line": item.line} for item in links[node]]
        used = {link["id"] for node in data["nodes"] for link in node.get("ingredients", ())}
        listed = [item.to_dict() for item in items]
        unused = [item for item in listed if item["id"] not in used]
        return {**data, "ingredient_items": listed, "unused_ingredients": unused}

    def _detailed(self, node: Data, words: str) -> Data:
        if node["tag"] in _MEASURES and (value := read_value(words, node["tag"])):
            return {**node, "value": value.to_dict()}
        name = self._names(node.get("lemma") or words, node["tag"])
        return {**node, "name": name.name, **({"broader": [*name.broader]} if name.broader else {})}

    def predict(self, docs: Sequence[Doc]) -> list[Data | None]:
        """None for a Doc with no graph, as when the parser is disabled."""
        return [
            data and self._annotated(data, text_of(doc), _ingredient_lines(doc))
            for doc in docs
            for data in [get_value(doc, "graph")]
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
