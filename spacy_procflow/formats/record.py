"""A text with what is known of it, and its form as a JSON object."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..errors import ProcflowError
from ..graph import FlowGraph
from ..learning.storage import check_version
from ..partial import Partial
from ..text.plain import Range
from ..tree import Tree, tree_from_json, tree_to_json

FORMAT_VERSION = 1


@dataclass
class Record:
    text: str
    id: str | int | None = None
    graph: FlowGraph | None = None
    title: str | None = None
    ingredients: Sequence[str] | None = None
    steps: Sequence[str] | None = None  # joined by line breaks, they are the text
    tokens: Sequence[Range] | None = None
    file: str = ""
    line: int | None = None
    tree: Tree | None = None  # word dependencies, perhaps partial
    partial: Partial | None = None  # how much is known, if the labels are not full

    def step_ranges(self) -> list[Range]:
        ranges, start = [], 0
        for step in self.steps or ():
            ranges.append((start, start + len(step)))
            start += len(step) + 1
        return ranges

    def to_dict(self) -> dict[str, Any]:
        names = "id", "title", "ingredients", "steps", "text"
        known = {name: getattr(self, name) for name in names if getattr(self, name) is not None}
        if self.tokens is not None:
            known["tokens"] = [{"start": start, "end": end} for start, end in self.tokens]
        if self.tree is not None:
            known["tree"] = tree_to_json(self.tree)
        if self.partial is not None:
            known["partial"] = self.partial.to_dict()
        return {**known, **(self.graph.to_dict() if self.graph else {}), "version": FORMAT_VERSION}

    @classmethod
    def from_dict(cls, data: object) -> "Record":
        if not isinstance(data, dict):
            raise ProcflowError('expected an object. Write each record as {"text": "…"}')
        if isinstance(data.get("version"), int) and "nodes" in data:
            check_version(data["version"], FORMAT_VERSION, "this record")
        steps, text = _lines(data, "steps"), data.get("text")
        if text is None and steps is not None:
            text = "\n".join(steps)
        if not isinstance(text, str):
            raise ProcflowError(
                'the record has no text. Give "text" as a string, or "steps" as a list'
            )
        title, id_ = data.get("title"), data.get("id")
        has_nodes, partial = data.get("nodes") is not None, data.get("partial")
        graph = FlowGraph.from_dict({**data, "text": text}) if has_nodes else None
        return cls(
            text,
            id_ if isinstance(id_, str | int | None) else str(id_),
            graph,
            None if title is None else str(title),
            _lines(data, "ingredients"),
            steps if steps is not None and "\n".join(steps) == text else None,
            _tokens(data.get("tokens"), text),
            tree=tree_from_json(data.get("tree"), text),
            partial=None if partial is None else Partial.from_dict(partial, text, graph),
        )


def _lines(data: Mapping[str, Any], key: str) -> list[str] | None:
    lines = data.get(key)
    if isinstance(lines, str):
        return lines.splitlines()
    if lines is None or (isinstance(lines, list) and all(isinstance(line, str) for line in lines)):
        return lines
    raise ProcflowError(f'"{key}" must be a list of strings, one for each line')


def _tokens(tokens: object, text: str) -> list[Range] | None:
    """Other tools write `tokens` in other ways; those are ignored like any unknown field."""
    if not isinstance(tokens, list) or not all(
        isinstance(token, dict) and isinstance(token.get(key), int)
        for token in tokens
        for key in ("start", "end")
    ):
        return None
    ranges = [(token["start"], token["end"]) for token in tokens]
    if not all(0 <= start < end <= len(text) for start, end in ranges):
        raise ProcflowError("a token lies outside the text. Give offsets in code points, from 0")
    return ranges
