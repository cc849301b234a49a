"""The output formats of `parse`."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum

from spacy.tokens import Doc

from ..annotations import get_steps, gold_graph
from ..formats import Record, jsonl, notation
from ..graph.showing import printable
from ..graph.terminal import to_outline


class Format(str, Enum):
    text = "text"
    json = "json"
    tokens = "tokens"
    notation = "notation"


def _parsed(record: Record, doc: Doc) -> Record:
    return replace(record, graph=gold_graph(doc), tokens=None)


def _text(record: Record, doc: Doc) -> str:
    heading = printable(
        " ".join(str(part) for part in (record.id, record.title) if part is not None)
    )
    outline = to_outline(gold_graph(doc), get_steps(doc))
    return f"{heading}\n{outline}\n" if heading else outline


def _tokens(record: Record, doc: Doc) -> str:
    """Line for line, the words with spaces between; a blank line ends one of many records."""
    lines: list[list[str]] = [[]]
    for token in doc:
        if not token.is_space:
            lines[-1].append("".join(token.text.split()))
        elif "\n" in token.text or "\r" in token.text:
            lines.append([])
    return "".join(printable(" ".join(line)) + "\n" for line in lines if line) + "\n" * bool(
        record.line
    )


VIEWS: dict[Format, Callable[[Record, Doc], str]] = {
    Format.text: _text,
    Format.json: lambda record, doc: jsonl.to_line(_parsed(record, doc)),
    Format.tokens: _tokens,
    Format.notation: lambda record, doc: notation.to_text(_parsed(record, doc)) + "\n",
}
