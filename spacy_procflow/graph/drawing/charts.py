"""The boxes and links of a picture: the full graph, or a cook's view of it."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..parts import Arc, Node, plain_spelling
from ..questions import Flow
from ..showing import is_doubtful, printable

if TYPE_CHECKING:
    from ..model import FlowGraph

VIEWS = ("full", "cook")
_COLOURS = {
    "F": "#d5efc9",
    "T": "#d3e5f7",
    "Ac": "#ffd9a8",
    "Af": "#fff1b8",
    "Sf": "#ecdcf5",
    "St": "#dcdff7",
    "Q": "#e6e6e6",
    "D": "#f8d7dd",
}
# These say little without the word before them: 乱切りにする.
_LIGHT_VERBS = {"する", "なる"}
# A wrapped line, or the end of Markdown's emphasis or link, may fall inside a concept.
_LAYOUT = re.compile(r"\s*[\r\n]\s*|(?<=\w)(?:\*\*|\]\(http\S*?\))(?=\w)")


def colour(node: Node) -> str:
    return _COLOURS.get(node.tag, _COLOURS["Ac" if node.is_action else "F"])


def _shown(text: str) -> str:
    return printable(_LAYOUT.sub("", text))


@dataclass
class Box:
    node: Node
    label: str
    notes: list[str] = field(default_factory=list)
    folded: list[Node] = field(default_factory=list)  # what the notes stand for


@dataclass
class Link:
    source: int  # places in the chart's boxes
    target: int
    label: str
    score: float | None

    @property
    def doubtful(self) -> bool:
        return is_doubtful(self.score)


@dataclass
class Chart:
    boxes: list[Box]
    links: list[Link]


def make_chart(graph: "FlowGraph", view: str) -> Chart:
    if view not in VIEWS:
        raise ValueError(f"There is no view {view!r}. Choose from: {', '.join(VIEWS)}")
    if view == "cook":
        return _cooks_chart(graph)
    place = {node: number for number, node in enumerate(graph.nodes)}
    links = [Link(place[a.source], place[a.target], _shown(a.label), a.score) for a in graph.arcs]
    return Chart([Box(node, _shown(node.lemma or node.text)) for node in graph.nodes], links)


def _phrase(graph: "FlowGraph", flow: Flow, node: Node) -> tuple[str, list[Node]]:
    """The node's words, with the nodes before it that they can't do without."""
    if node.tag == "Af" or node.lemma in _LIGHT_VERBS:
        for source in flow.sources[node]:
            if 0 <= node.start - source.end <= 1 and not source.is_action:
                return graph.text[source.start : node.start] + (node.lemma or node.text), [source]
    # An adjective's stem is no word without its ending: 薄く.
    ending = graph.text[node.end : node.end + 1]
    return node.lemma or node.text + ending * (node.tag == "Sf" and ending in ("く", "い")), []


def _members(node: Node) -> list[str]:
    """What a mark such as ☆, or a word such as 調味料, brings in from the ingredient list."""
    names = list(dict.fromkeys(_shown(item.name) for item in node.ingredients))
    groups = {plain_spelling(item.group or "") for item in node.ingredients}
    is_group = any(group and group in plain_spelling(node.text) for group in groups)
    return names if node.tag == "F" and (is_group or len(names) > 1) else []


def _cooks_chart(graph: "FlowGraph") -> Chart:
    """Ingredients and the cook's actions. All else is folded into the next of those, or skipped."""
    flow = Flow(graph)
    fed = {arc.target for arc in graph.arcs if arc.label != "other-mod"}
    named_again = {arc.target for arc in graph.arcs if arc.label.endswith(("-eq", "-set"))}
    is_recipe = any(node.tag in ("F", "Ac") for node in graph.nodes)

    def is_kept(node: Node) -> bool:
        if node.is_action:
            return node.tag != "Af" or not flow.targets[node]
        # In 野菜が柔らかくなるまで, the food is only watched.
        if flow.targets[node] and all(
            t.tag == "Af" and flow.targets[t] for t in flow.targets[node]
        ):
            return False
        return not flow.targets[node] or (node not in fed and (node.tag == "F" or not is_recipe))

    place = {node: number for number, node in enumerate(filter(is_kept, graph.nodes))}
    # For each node, the kept nodes that it reaches first, and the least sure arc on the way.
    onward: dict[Node, dict[Node, float]] = defaultdict(dict)
    arcs_out: dict[Node, list[Arc]] = defaultdict(list)
    for arc in sorted(graph.arcs, key=lambda arc: -(arc.score or 0)):
        # A second arc that is more likely wrong than right would only mislead a cook.
        if not arcs_out[arc.source] or arc.score is None or arc.score >= 0.5:
            arcs_out[arc.source].append(arc)
    for node in reversed(flow.order()):
        for arc in arcs_out[node]:
            further = {arc.target: 1.0} if arc.target in place else onward[arc.target]
            for kept, score in list(further.items()):
                onward[node][kept] = min(score, 1.0 if arc.score is None else arc.score)

    phrases = {node: _phrase(graph, flow, node) for node in graph.nodes}
    absorbed = {part for _, parts in phrases.values() for part in parts}
    boxes = {node: Box(node, _shown(phrases[node][0])) for node in place}
    for node, box in boxes.items():
        box.notes += _members(node)
    for node in graph.nodes:
        if node not in place and onward[node]:
            box = boxes[next(iter(onward[node]))]
            box.folded.append(node)
            if node not in absorbed and not (node.tag == "F" and node in named_again):
                box.notes.append(_shown(phrases[node][0]))
    links = [Link(place[n], place[kept], "", p) for n in place for kept, p in onward[n].items()]
    return Chart(list(boxes.values()), links)
