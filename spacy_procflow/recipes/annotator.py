"""The component that adds what only a recipe has: values, usual names and ingredient links."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..annotations import get_graph, get_value, set_graph, text_of
from ..component import BatchPipe
from ..graph import Arc, FlowGraph, Node
from ..learning.storage import State
from ..lexicon import Lexicon
from ..text.plain import PlainText
from .amounts import without_notes
from .ingredients import read_ingredients
from .linking import Linker
from .names import Names
from .page import ingredient_lines
from .values import read_value

_MEASURES = {"Q", "D", "St", "Sf"}


def _ingredient_lines(doc: Doc, text: str) -> Sequence[str]:
    given = (get_value(doc, "record") or {}).get("ingredients")
    return given or ingredient_lines(text)


def ingredient_names(doc: Doc) -> list[tuple[str, str]]:
    """The glossary of a recipe: whatever its list names is a food."""
    items = read_ingredients(_ingredient_lines(doc, text_of(doc)))
    return [(without_notes(item.name), "F") for item in items]


class RecipeAnnotator(BatchPipe):
    def __init__(self, name: str) -> None:
        self.name = name
        self.lexicon = Lexicon()
        self._names = Names(self.lexicon)

    def annotate(self, graph: FlowGraph, lines: Sequence[str] = ()) -> FlowGraph:
        """A copy of a parsed or gold graph with these details. `lines` list the ingredients."""
        if self._names.lexicon is not self.lexicon:
            self._names = Names(self.lexicon)
        items = read_ingredients(lines)
        plain = PlainText(graph.text)
        words = {node: plain.reading_of(node.start, node.end) for node in graph.nodes}
        links = Linker(items, self._names).links(graph, words) if items else {}

        def detailed(node: Node) -> Node:
            value = read_value(words[node], node.tag) if node.tag in _MEASURES else None
            if value:
                return replace(node, value=value)
            name = self._names(node.lemma or words[node], node.tag)
            return replace(
                node, name=name.name, broader=name.broader, ingredients=links.get(node, ())
            )

        nodes = {node.id: detailed(node) for node in graph.nodes}
        arcs = [Arc(nodes[a.source.id], nodes[a.target.id], a.label, a.score) for a in graph.arcs]
        return FlowGraph(graph.text, list(nodes.values()), arcs, items)

    def predict(self, docs: Sequence[Doc]) -> list[FlowGraph | None]:
        """None for a Doc with no graph, as when the parser is disabled."""
        graphs = map(get_graph, docs)
        return [
            graph and self.annotate(graph, _ingredient_lines(doc, graph.text))
            for doc, graph in zip(docs, graphs, strict=True)
        ]

    def set_annotations(self, docs: Sequence[Doc], predictions: list[FlowGraph | None]) -> None:
        for doc, graph in zip(docs, predictions, strict=True):
            set_graph(doc, graph)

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
