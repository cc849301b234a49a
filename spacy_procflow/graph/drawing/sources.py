"""A chart in the languages of other drawing tools."""

from .charts import Box, Chart, colour


def _lines(box: Box) -> list[str]:
    return [box.label, *([" · ".join(box.notes)] if box.notes else [])]


def _dot_string(*lines: str) -> str:
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return '"' + "\\n".join(line.translate(escapes) for line in lines) + '"'


def to_dot(chart: Chart) -> str:
    lines = ["digraph flow {", '  node [shape=box, style="filled,rounded"];']
    for number, box in enumerate(chart.boxes):
        lines.append(
            f'  n{number} [label={_dot_string(*_lines(box))}, fillcolor="{colour(box.node)}"];'
        )
    for link in chart.links:
        style = ", style=dashed" * link.doubtful
        lines.append(
            f"  n{link.source} -> n{link.target} [label={_dot_string(link.label)}{style}];"
        )
    return "\n".join([*lines, "}\n"])


def _mermaid_string(*lines: str) -> str:
    """Every ASCII sign that Mermaid or its Markdown could read becomes a character reference."""

    def escaped(line: str) -> str:
        plain = (c if c.isalnum() or c == " " or not c.isascii() else f"#{ord(c)};" for c in line)
        return "".join(plain)

    return '"' + "<br>".join(map(escaped, lines)) + '"'


def to_mermaid(chart: Chart) -> str:
    lines = ["flowchart TD"]
    for number, box in enumerate(chart.boxes):
        label = _mermaid_string(*_lines(box))
        lines.append(f"  n{number}[{label}]" if box.node.is_action else f"  n{number}([{label}])")
        lines.append(f"  style n{number} fill:{colour(box.node)},color:#222")
    for link in chart.links:
        label = f"|{_mermaid_string(link.label)}|" if link.label else ""
        lines.append(f"  n{link.source} {'-.->' if link.doubtful else '-->'}{label} n{link.target}")
    return "\n".join(lines) + "\n"
