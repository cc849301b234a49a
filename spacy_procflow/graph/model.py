"""Nodes, arcs and the graph."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any

from ..errors import ProcflowError
from . import facts, terminal
from .drawing import charts, page, sources, svg
from .parts import Arc, Node
from .questions import Flow
from .reading import read_parts
from .values import Ingredient, Value

if TYPE_CHECKING:
    from spacy.tokens import Doc


@dataclass
class FlowGraph:
    """The concepts of a text and the arcs between them.

    A parsed graph has no cycle. One that was read from a corpus is kept as it was labelled.
    """

    text: str = ""
    nodes: list[Node] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    ingredients: list[Ingredient] = field(default_factory=list)

    def __repr__(self) -> str:
        opening = self.text[:20] + "…" * (len(self.text) > 20)
        return f"<FlowGraph {opening!r}: {len(self.nodes)} nodes, {len(self.arcs)} arcs>"

    def __str__(self) -> str:
        return terminal.to_outline(self, terminal.steps_with_nodes(self)).rstrip("\n")

    @property
    def roots(self) -> list[Node]:
        """The nodes with no arc out, in the order of the text."""
        flowing = {arc.source.id for arc in self.arcs}
        return sorted((n for n in self.nodes if n.id not in flowing), key=lambda n: n.start)

    @property
    def root(self) -> Node | None:
        """The node that all flows into; of several, the last."""
        return max(self.roots or self.nodes, key=lambda node: node.start, default=None)

    @property
    def unused_ingredients(self) -> list[Ingredient]:
        used = {item.id for node in self.nodes for item in node.ingredients}
        return [item for item in self.ingredients if item.id not in used]

    def find(self, name: str) -> list[Node]:
        """The nodes with this text, dictionary form, usual name, broader term or ingredient."""
        return [node for node in self.nodes if node.answers_to(name)]

    def inputs(self, node: Node) -> list[Node]:
        """All that went into a node, directly or not, in a valid order."""
        flow = Flow(self)
        return list(filter(flow.upstream(node).__contains__, flow.order()))

    def history(self, thing: Node | Ingredient | str) -> list[Node]:
        """The actions that something goes through, in order."""
        if isinstance(thing, Ingredient):
            starts = [node for node in self.nodes if thing in node.ingredients]
        else:
            starts = self.find(thing) if isinstance(thing, str) else [thing]
        return list(filter(Flow(self).downstream(*starts).__contains__, self.actions()))

    def actions(self) -> list[Node]:
        """Each action after those that it needs, and otherwise as in the text."""
        return [node for node in Flow(self).order() if node.is_action]

    def stages(self) -> list[list[Node]]:
        """The actions in rounds. Those of one round can run side by side."""
        return Flow(self).stages()

    def parallel_to(self, action: Node) -> list[Node]:
        """The actions that neither need this one nor are needed by it."""
        flow = Flow(self)
        bound = flow.upstream(action) | flow.downstream(action) | {action}
        return [other for other in self.actions() if other not in bound]

    def stated_time(self) -> Value | None:
        """The stated durations along the longest path, in seconds; None if none has a number."""
        return Flow(self).stated_time()

    def similarity(self, other: "FlowGraph") -> float:
        """From 0 to 1: how far two procedures do the same to the same things."""
        return facts.similarity(self, other)

    def to_dict(self) -> dict[str, Any]:
        roots, root = self.roots, self.root
        data: dict[str, Any] = {
            "text": self.text,
            "nodes": [node.to_dict() for node in self.nodes],
            "arcs": [arc.to_dict() for arc in self.arcs],
            "root": root.id if root else None,
        }
        if len(roots) > 1:
            data["roots"] = [node.id for node in roots]
        if self.ingredients:
            data["ingredient_items"] = [item.to_dict() for item in self.ingredients]
            data["unused_ingredients"] = [item.to_dict() for item in self.unused_ingredients]
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any], doc: "Doc | None" = None) -> "FlowGraph":
        """Read a record's `text`, `nodes` and `arcs`. Unknown fields are ignored."""
        return cls(data["text"], *read_parts(data, doc))

    def to_networkx(self) -> Any:
        """A `DiGraph` keyed by node id, with the fields of the record as attributes."""
        try:
            import networkx
        except ImportError as error:
            raise ProcflowError("to_networkx needs NetworkX. Run: pip install networkx") from error
        graph = networkx.DiGraph(text=self.text)
        graph.add_nodes_from((node.id, node.to_dict()) for node in self.nodes)
        for arc in self.arcs:
            score = {} if arc.score is None else {"score": arc.score}
            graph.add_edge(arc.source.id, arc.target.id, label=arc.label, **score)
        return graph

    def to_svg(self, view: str = "full") -> str:
        """The view is "full", or "cook" for only the ingredients and the cook's actions."""
        return svg.to_svg(charts.make_chart(self, view), self.nodes)

    def to_dot(self, view: str = "full") -> str:
        return sources.to_dot(charts.make_chart(self, view))

    def to_mermaid(self, view: str = "full") -> str:
        return sources.to_mermaid(charts.make_chart(self, view))

    def to_html(self, title: str | None = None) -> str:
        """A whole page that needs no network, with both views."""
        return page.to_page(self, title)

    def _repr_html_(self) -> str:
        """For Jupyter. The frame keeps the page's styles out of the notebook."""
        style = "width:100%;height:36em;border:1px solid #ddd;resize:vertical"
        content = escape(self.to_html())
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{content}"></iframe>'

    def _repr_svg_(self) -> str:
        return self.to_svg()
