"""The output formats of `parse`."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import Any

from spacy.tokens import Doc

from ..annotations import get_steps, get_value, gold_graph
from ..errors import ProcflowError
from ..formats import Record, eda, jsonl, notation
from ..graph import FlowGraph
from ..graph.drawing.page import page_section
from ..graph.showing import printable
from ..graph.terminal import to_outline
from ..recipes.page import title_of
from ..syntax.predicates import get_predicates
from ..tree import get_tree


class Format(str, Enum):
    text = "text"
    json = "json"
    tokens = "tokens"
    notation = "notation"
    pas = "pas"
    eda = "eda"
    html = "html"
    svg = "svg"
    dot = "dot"
    mermaid = "mermaid"


class View(str, Enum):
    full = "full"
    cook = "cook"


_BY_SUFFIX = {
    ".json": Format.json,
    ".jsonl": Format.json,
    ".ndjson": Format.json,
    ".html": Format.html,
    ".htm": Format.html,
    ".svg": Format.svg,
    ".dot": Format.dot,
    ".mmd": Format.mermaid,
}


def chosen_format(asked: Format | None, as_json: bool, output: Path | None) -> Format:
    if as_json and asked and asked is not Format.json:
        raise ProcflowError(f"--json and --format {asked.value} disagree. Give only one.")
    if as_json:
        return Format.json
    return asked or _BY_SUFFIX.get(output.suffix.lower() if output else "", Format.text)


def _described(record: Record, doc: Doc, graph: FlowGraph | None, listed: Iterable[str]) -> Record:
    title = record.title or (title_of(record.text) if record.steps is None else None)
    lines = record.ingredients or list(dict.fromkeys(listed)) or record.ingredients
    return replace(
        record, graph=graph, title=title, ingredients=lines, tokens=None, tree=get_tree(doc)
    )


def parsed(record: Record, doc: Doc) -> Record:
    """The record with its graph, and with the title and ingredients of a pasted page."""
    graph = gold_graph(doc)
    return _described(record, doc, graph, (item.line for item in graph.ingredients))


def _json_line(record: Record, doc: Doc, stored: dict[str, Any]) -> str:
    """A Doc keeps its graph as a record has it, so there is no need to read and write it again."""
    listed = (item["line"] for item in stored.get("ingredient_items", ()))
    data = _described(record, doc, None, listed).to_dict()
    version = data.pop("version")
    data |= {**stored, "version": version}
    return json.dumps(data, ensure_ascii=False, check_circular=False) + "\n"


def _tokens(doc: Doc) -> str:
    """Line for line, the words with spaces between."""
    lines: list[list[str]] = [[]]
    for token in doc:
        if not token.is_space:
            lines[-1].append("".join(token.text.split()))
        elif "\n" in token.text or "\r" in token.text:
            lines.append([])
    return "".join(printable(" ".join(line)) + "\n" for line in lines if line)


@dataclass(frozen=True)
class Renderer:
    format: Format
    view: View

    def __call__(self, record: Record, doc: Doc) -> str:
        if self.format is Format.tokens:
            return _tokens(doc) + "\n" * bool(record.line)
        if self.format is Format.pas:
            lines = (f"{printable(str(predicate))}\n" for predicate in get_predicates(doc))
            return "".join(lines) + "\n" * bool(record.line)
        if self.format is Format.json and (stored := get_value(doc, "graph")):
            return _json_line(record, doc, stored)
        record = parsed(record, doc)
        graph = record.graph or gold_graph(doc)
        match self.format:
            case Format.json:
                return jsonl.to_line(record)
            case Format.notation:
                return notation.to_text(record) + "\n"
            case Format.eda if record.tree is None:
                raise ProcflowError(
                    "--format eda needs a --model with word dependencies. Train one with: "
                    "spacy project run syntax"
                )
            case Format.eda:
                return eda.to_text(record)
            case Format.html:
                return page_section(graph, record.title)
            case Format.svg:
                return graph.to_svg(self.view.value)
            case Format.dot:
                return graph.to_dot(self.view.value)
            case Format.mermaid:
                return graph.to_mermaid(self.view.value)
        heading = printable(" ".join(str(p) for p in (record.id, record.title) if p is not None))
        outline = to_outline(graph, get_steps(doc))
        return f"{heading}\n{outline}\n" if heading else outline
