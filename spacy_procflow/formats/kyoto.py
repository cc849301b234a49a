"""Kyoto's Japanese r-FG: concepts and arcs in NAME.csv, and the words in NAME-proc.tree."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from ..errors import ProcflowError
from ..graph import Node
from ..text.plain import Range
from .faults import Fault
from .graph_draft import Line, numbered
from .labels import LABELS
from .pairs import beside, japanese_lines_of
from .record import Record
from .tagged import TaggedDraft, Word

Sentences = dict[tuple[int, int], Range]
_HEADER = re.compile(r'\W*ID"?\s*([,;\t])\s*"?char-position', re.IGNORECASE)
_SENTENCE = re.compile(r"ID=.*-([0-9]{1,9})-([0-9]{1,9})\s*")
_TREE_WORD = re.compile(r"[ \t]*[0-9]+[ \t]+-?[0-9]+[ \t]+([^ \t]+).*")
_POSITION = re.compile("([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9})")
_FIRST_ARC = 4
_LAST_ARC = _FIRST_ARC + len(LABELS) - 1


def looks_like(lines: list[str]) -> bool:
    return any(map(_HEADER.match, lines[:10]))


def tree_of(table: Path) -> Path | None:
    return beside(table.with_name(f"{table.stem}-proc.csv"), ".tree") or beside(table, ".tree")


def table_of(tree: Path) -> Path | None:
    name = tree.stem.removesuffix("-proc")
    return beside(tree.with_name(f"{name}.tree"), ".csv") or beside(tree, ".csv")


def _read_tree(path: Path, encoding: str | None, draft: TaggedDraft) -> Sentences:
    words: list[Word] = []
    numbers: dict[tuple[int, int], list[int]] = {}
    sentence = last_step = None
    for line, text in numbered(path, japanese_lines_of(path, encoding)):
        if match := _SENTENCE.fullmatch(text):
            sentence = int(match[1]), int(match[2])
            if sentence in numbers:
                draft.error(line, "this sentence's number is in use. Keep one recipe to a file")
        elif sentence and (match := _TREE_WORD.fullmatch(text)):
            numbers.setdefault(sentence, []).append(len(words))
            words.append(Word(match[1], "O", line, "\n" * (last_step not in (None, sentence[0]))))
            last_step = sentence[0]
        else:
            draft.error(line, "expected ID=NAME-step-sentence, and below it: index head word tag")
    draft.set_words(words)
    return {key: (draft.tokens[n[0]][0], draft.tokens[n[-1]][1]) for key, n in numbers.items()}


def _rows(path: Path, encoding: str | None, draft: TaggedDraft) -> list[tuple[Line, list[str]]]:
    """Without the pairs of header rows, which may recur."""
    lines = japanese_lines_of(path, encoding)
    delimiter = next((match[1] for match in map(_HEADER.match, lines) if match), ",")
    reader = csv.reader(io.StringIO("\n".join(lines).rstrip("\x1a")), delimiter=delimiter)
    rows: list[tuple[Line, list[str]]] = []
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells] + [""] * _FIRST_ARC
            if _HEADER.match(",".join(cells)):
                if "othermod." in cells and cells.index("othermod.") != _LAST_ARC:
                    message = f"othermod. must be column {_LAST_ARC + 1}. Restore the columns"
                    draft.error(Line(path, reader.line_num), message)
                if (
                    rows
                    and not _POSITION.fullmatch(rows[-1][1][1])
                    and not rows[-1][1][0].isdigit()
                ):
                    rows.pop()
            elif any(cells):
                rows.append((Line(path, reader.line_num), cells))
    except csv.Error as error:
        draft.error(Line(path, reader.line_num), f"not valid CSV ({error}). Check the quotes")
    return rows


def _add_concept(
    draft: TaggedDraft, cells: list[str], sentences: Sentences, line: Line
) -> Node | None:
    position, tag, words = _POSITION.fullmatch(cells[1]), cells[2], "".join(cells[3].split())
    if not (position and cells[0] and tag and words):
        draft.error(line, "this is no concept. Start the row as in: 3,001-01-005,Ac,ゆで")
        return None
    step, sentence, character = map(int, position.groups())
    first, last = sentences.get((step, sentence), (0, 0))
    pattern = re.compile(r"(?=({}))".format(r"\s*".join(map(re.escape, words))))
    places = [match.span(1) for match in pattern.finditer(draft.text, first, last)]
    if not places:
        draft.error(line, f"sentence {step}-{sentence} of the .tree has no {words!r}. Mend either")
        return None
    start, end = min(places, key=lambda place: abs(place[0] - first + 1 - character))
    if start - first + 1 != character:
        draft.notice(
            line, f"{words!r} is at character {start - first + 1}, not {character}. Mended"
        )
    return draft.add_node(start, end, tag, line)


def _ids(cell: str) -> list[str]:
    names = re.findall(r"[^,、;\s]+", unicodedata.normalize("NFKC", cell))
    return [name.lstrip("0") or "0" for name in names]


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    """`path` is either file of the pair."""
    is_tree = path.suffix.lower() == ".tree"
    table, tree = (table_of(path), path) if is_tree else (path, tree_of(path))
    if not (table and tree):
        name = path.stem.removesuffix("-proc") + (".csv" if is_tree else "-proc.tree")
        raise ProcflowError(f"its other half, {name}, is missing. Put it beside this file")
    draft, rows = TaggedDraft(), []
    sentences = _read_tree(tree, encoding, draft)
    nodes: dict[str, Node | None] = {}
    for line, cells in _rows(table, encoding, draft):
        id_ = ",".join(_ids(cells[0]))
        if not id_.isdigit() and not any(cells[1 : _LAST_ARC + 1]):
            draft.notice(line, "this row has no concept. Left out")
        elif id_ in nodes:
            draft.error(line, f"the ID {id_} is in use. Give this row a new one")
        else:
            nodes[id_] = _add_concept(draft, cells, sentences, line)
            rows.append((line, nodes[id_], cells[_FIRST_ARC:]))
    for line, target, cells in rows:
        if remark := " ".join(filter(None, cells[len(LABELS) :])):
            draft.notice(line, f"the remark {remark!r} is no part of a graph. Left out")
        for label, cell in zip(LABELS, cells, strict=False):
            for id_ in _ids(cell):
                if id_ not in nodes:
                    draft.error(line, f"the {label} cell names {id_}, which no row has. Use an ID")
                elif target and (source := nodes[id_]):
                    draft.add_arc(source, target, label, line)
    steps = draft.text.split("\n") if sentences else None
    record = Record(draft.text, table.stem, steps=steps, tokens=draft.tokens, file=str(table))
    yield from draft.finish(record)
