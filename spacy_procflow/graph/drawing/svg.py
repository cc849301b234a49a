"""A chart as SVG. Graphviz places empty boxes of the right size; the text never goes through it."""

import math
import unicodedata
from collections.abc import Mapping
from html import escape
from typing import Any

from ..parts import Node
from .charts import Box, Chart, Link, colour

_LABEL_SIZE, _NOTE_SIZE, _LINK_SIZE = 14, 11, 10
_NOTE_WIDTH = 170
_MARGIN = 8
_LEAST_SCALE = 0.75
_POINTS_IN_AN_INCH = 72
_FONTS = "'Hiragino Sans','Noto Sans CJK JP','Yu Gothic',Meiryo,sans-serif"
Point = tuple[float, float]


def _width(text: str, size: int) -> float:
    """An estimate, as the viewer's fonts aren't known."""
    return size * sum(1 if unicodedata.east_asian_width(c) in "WFA" else 0.6 for c in text)


def _note_lines(box: Box) -> list[str]:
    lines: list[str] = []
    for note in box.notes:
        if lines and _width(f"{lines[-1]} / {note}", _NOTE_SIZE) <= _NOTE_WIDTH:
            lines[-1] += f" / {note}"
        else:
            lines.append(note)
    return lines


def _size(box: Box) -> Point:
    notes = _note_lines(box)
    widest = max([_width(box.label, _LABEL_SIZE), *(_width(line, _NOTE_SIZE) for line in notes)])
    return widest + 22, 27 + 15 * len(notes)


def _laid_out(chart: Chart) -> Any:
    from pygraphviz import AGraph

    layout = AGraph(directed=True, strict=False, nodesep=0.18, ranksep=0.28)
    for number, box in enumerate(chart.boxes):
        width, height = (side / _POINTS_IN_AN_INCH for side in _size(box))
        layout.add_node(number, label="", shape="box", fixedsize=True, width=width, height=height)
    for number, link in enumerate(chart.links):
        # Heavy links between actions keep the main line of a recipe straight.
        weight = 6 if chart.boxes[link.source].node.is_action else 1
        room = {"label": "n" * math.ceil(_width(link.label, 1) * 2), "fontsize": _LINK_SIZE}
        options = {"weight": weight, "arrowsize": 0.6, **(room if link.label else {})}
        layout.add_edge(link.source, link.target, key=str(number), **options)
    layout.layout("dot")
    return layout


def _point(text: str) -> Point:
    """Graphviz counts upwards, and SVG downwards."""
    x, y = map(float, text.split(",")[-2:])
    return x, -y


def _text(text: str, x: float, y: float, size: int, fill: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size}" fill="{fill}">{escape(text)}</text>'


def _box(box: Box, centre: Point, numbers: Mapping[Node, int]) -> str:
    (x, y), (width, height) = centre, _size(box)
    top = y - height / 2
    notes = (
        _text(line, x, top + 35 + 15 * n, _NOTE_SIZE, "#555")
        for n, line in enumerate(_note_lines(box))
    )
    shown = " ".join(str(numbers[node]) for node in (box.node, *box.folded))
    return (
        f'<g class="box" data-nodes="{shown}"><rect x="{x - width / 2:.1f}" y="{top:.1f}" '
        f'width="{width:.1f}" height="{height:.1f}" rx="{4 if box.node.is_action else 13}" '
        f'fill="{colour(box.node)}" stroke="#8a8a8a"/>'
        f"{_text(box.label, x, top + 18.5, _LABEL_SIZE, '#222')}{''.join(notes)}</g>"
    )


def _link(link: Link, edge: Mapping[str, str]) -> str:
    tip, *curve = map(_point, edge["pos"].split())
    (x, y), (dx, dy) = curve[-1], (tip[0] - curve[-1][0], tip[1] - curve[-1][1])
    head = [tip, (x - dy / 2, y + dx / 2), (x + dy / 2, y - dx / 2)]
    first, rest, arrow = (
        " ".join(f"{x:.1f},{y:.1f}" for x, y in p) for p in (curve[:1], curve[1:], head)
    )
    ink, dashes = ("#c0392b", ' stroke-dasharray="4 3"') if link.doubtful else ("#555", "")
    label = ""
    if link.label:
        x, y = _point(edge["lp"])
        label = _text(link.label, x + 2, y + 3, _LINK_SIZE, ink)
    title = link.label + ("" if link.score is None else f" {link.score:.0%}")
    return (
        f'<g class="link{" doubtful" * link.doubtful}"><title>{escape(title.strip())}</title>'
        f'<path d="M{first} C{rest}" fill="none" stroke="{ink}"{dashes}/>'
        f'<polygon points="{arrow}" fill="{ink}"/>{label}</g>'
    )


def to_svg(chart: Chart, nodes: list[Node]) -> str:
    """Each box lists, in `data-nodes`, the places in `nodes` of those that it shows."""
    layout, numbers = _laid_out(chart), {node: number for number, node in enumerate(nodes)}
    right, top = _point(layout.graph_attr["bb"])
    width, height = math.ceil(right) + 2 * _MARGIN, math.ceil(-top) + 2 * _MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="{-_MARGIN} {top - _MARGIN:.1f} {width} {height}" text-anchor="middle" '
        f'font-family="{_FONTS}" style="--least:{width * _LEAST_SCALE:.0f}px">',
        f'<rect x="{-_MARGIN}" y="{top - _MARGIN:.1f}" width="100%" height="100%" fill="#fff"/>',
    ]
    for number, link in enumerate(chart.links):
        parts.append(_link(link, layout.get_edge(link.source, link.target, key=str(number)).attr))
    for number, box in enumerate(chart.boxes):
        parts.append(_box(box, _point(layout.get_node(number).attr["pos"]), numbers))
    return "\n".join([*parts, "</svg>\n"])
