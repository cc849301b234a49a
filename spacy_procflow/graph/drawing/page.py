"""A self-contained web page: each text with its concepts marked, beside its flow chart."""

from html import escape
from importlib.resources import files
from typing import TYPE_CHECKING

from ...text.plain import PlainText
from .charts import colour, make_chart
from .svg import to_svg

if TYPE_CHECKING:
    from ..model import FlowGraph


def page_frame(title: str) -> tuple[str, str]:
    """What stands before a page's sections, and what stands after them."""
    template = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    before, after = template.split("<!-- sections -->")
    return before.replace("<!-- title -->", escape(title)), after


def _marked_text(graph: "FlowGraph") -> str:
    parts, place = [], 0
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


def page_section(graph: "FlowGraph", title: str | None = None) -> str:
    tags = {node.tag: colour(node) for node in graph.nodes}
    legend = " ".join(
        f'<span style="background:{c}">{escape(tag)}</span>' for tag, c in tags.items()
    )
    unused = "、".join(item.name for item in graph.unused_ingredients)
    # A pasted page shows its own title.
    opening = PlainText(graph.text[:300]).string.lstrip("\ufeff# \u3000\r\n")
    heading = (
        f"<h2>{escape(title)}</h2>" if title and opening.partition("\n")[0].strip() != title else ""
    )
    charts = "".join(
        f'<div class="chart {view}">{to_svg(make_chart(graph, view), graph.nodes)}</div>'
        for view in ("cook", "full")
    )
    return (
        f'<section><div class="reading">{heading}'
        f'<div class="text">{_marked_text(graph)}</div>'
        f'<p class="legend">{legend or "No concepts were found."}</p>'
        + (f'<p class="legend">Used in no step: {escape(unused)}</p>' if unused else "")
        + f"</div>{charts}</section>\n"
    )


def to_page(graph: "FlowGraph", title: str | None = None) -> str:
    return page_section(graph, title).join(page_frame(title or "Flow graph"))
