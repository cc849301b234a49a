"""A self-contained web page: each text with its concepts marked, beside its flow chart."""

from html import escape
from importlib.resources import files
from typing import TYPE_CHECKING

from ...text.plain import PlainText
from .charts import colour, make_chart
from .svg import to_svg

if TYPE_CHECKING:
    from ..model import FlowGraph

_TAG_WORDS = {
    "F": "food",
    "T": "tool",
    "Ac": "action",
    "Af": "food's change",
    "Sf": "food's state",
    "St": "tool's setting",
    "Q": "quantity",
    "D": "duration",
}
_MOST_LINES_BEFORE_STEPS = 6
_MOST_CHARACTERS_BEFORE_STEPS = 150


def page_frame(title: str) -> tuple[str, str]:
    """What stands before a page's sections, and what stands after them."""
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    before, after = template.split("<!-- sections -->")
    return before.replace("<!-- title -->", escape(title)), after


def _fold_end(graph: "FlowGraph") -> int:
    """Where a long opening, such as an ingredient list, gives way to the steps; otherwise 0."""
    first = min((node.start for node in graph.nodes), default=0)
    lines = graph.text[: graph.text.rfind("\n", 0, first) + 1].splitlines(keepends=True)
    # A step's number may have a line of its own.
    if lines and lines[-1].strip(" #.\r\n").isdigit():
        lines.pop()
    end = sum(map(len, lines))
    is_long = len(lines) > _MOST_LINES_BEFORE_STEPS or end > _MOST_CHARACTERS_BEFORE_STEPS
    return end if is_long else 0


def _marked_text(graph: "FlowGraph", place: int) -> str:
    parts = []
    if place:
        summary = "<summary>Before the steps</summary>"
        parts.append(f"<details>{summary}{escape(graph.text[:place])}</details>")
    for number, node in sorted(enumerate(graph.nodes), key=lambda item: item[1].start):
        if node.start < place:
            continue
        details = [node.tag, *([] if node.score is None else [f"{node.score:.0%}"])]
        details += dict.fromkeys(item.line for item in node.ingredients)
        parts.append(
            f'{escape(graph.text[place : node.start])}<mark data-nodes="{number}" tabindex="0" '
            f'style="background:{colour(node)}" title="{escape(" · ".join(details))}">'
            f"{escape(node.text)}</mark>"
        )
        place = node.end
    return "".join(parts) + escape(graph.text[place:])


def _explained(tag: str) -> str:
    return f"{_TAG_WORDS[tag]} ({tag})" if tag in _TAG_WORDS else tag


def page_section(graph: "FlowGraph", title: str | None = None) -> str:
    tags = {node.tag: colour(node) for node in graph.nodes}
    legend = " ".join(
        f'<span style="background:{c}">{escape(_explained(tag))}</span>' for tag, c in tags.items()
    )
    unused = "、".join(item.name for item in graph.unused_ingredients)
    # A pasted page shows its own title, unless that is folded away.
    opening = PlainText(graph.text[:300]).string.lstrip("\ufeff# \u3000\r\n")
    fold_end = _fold_end(graph)
    shows_title = not fold_end and opening.partition("\n")[0].strip() == title
    heading = f"<h2>{escape(title)}</h2>" if title and not shows_title else ""
    charts = "".join(
        f'<div class="chart {view}">{to_svg(make_chart(graph, view), graph.nodes)}</div>'
        for view in ("cook", "full")
    )
    return (
        f'<section><div class="reading">{heading}'
        f'<p class="legend">{legend or "No concepts were found."}</p>'
        f'<div class="text">{_marked_text(graph, fold_end)}</div>'
        + (f'<p class="legend">Used in no step: {escape(unused)}</p>' if unused else "")
        + f"</div>{charts}</section>\n"
    )


def to_page(graph: "FlowGraph", title: str | None = None) -> str:
    return page_section(graph, title).join(page_frame(title or "Flow graph"))
