"""Texts from a CSV or TSV export, one a row."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from ..errors import ProcflowError
from ..graph.parts import plain_spelling
from .faults import Fault
from .files import check_decoded, open_text
from .record import Record

_USUAL_NAMES = {
    "text": ("text", "steps", "instructions", "directions", "作り方", "手順", "本文"),
    "id": ("id", "recipe_id", "レシピID", "No", "No.", "番号"),
    "title": ("title", "name", "タイトル", "料理名", "レシピ名"),
    "ingredients": ("ingredients", "材料"),
}
# Exports often have a caption above the header.
_LINES_BEFORE_HEADER = 10


def _place(header: list[str], names: tuple[str, ...]) -> int | None:
    cells = [plain_spelling(cell) for cell in header]
    return next((cells.index(name) for name in map(plain_spelling, names) if name in cells), None)


def _find_header(
    lines: list[str], names: tuple[str, ...], encoding: str | None
) -> tuple[int, str, list[str]]:
    for number, line in enumerate(lines):
        for delimiter in sorted(",\t;|", key=line.count, reverse=True):
            header = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            if _place(header, names) is not None:
                return number, delimiter, header
    check_decoded("".join(lines))
    found = ", ".join(re.split("[,\t;]", lines[0].strip()[:200])) if lines else "nothing"
    raise ProcflowError(
        f"has no column {names[0]!r}; its first row has {found}. Name one with --text-column"
        + (f", or if that is garbled, correct --encoding {encoding}" if encoding else "")
    )


def _record(row: list[str], places: dict[str, int | None], width: int) -> Record:
    if any(map(str.strip, row[width:])):
        raise ProcflowError(
            f"the row has {len(row)} cells, and the header {width}. "
            "Quote cells that hold the separator"
        )
    cells = {
        key: check_decoded(row[n]) for key, n in places.items() if n is not None and n < len(row)
    }
    if "text" not in cells:
        raise ProcflowError("the row ends before its text. Give it a cell for each column")
    known = {key: cell.strip() for key, cell in cells.items() if cell.strip()}
    return Record.from_dict({**known, "text": cells["text"]})


def read(
    path: Path, encoding: str | None = None, *, text_column: str | None = None
) -> Iterator[Record | Fault]:
    names = {**_USUAL_NAMES, **({"text": (text_column,)} if text_column else {})}
    csv.field_size_limit(2**31 - 1)
    with open_text(path, encoding) as file:
        head = list(islice(file, _LINES_BEFORE_HEADER))
        skipped, delimiter, header = _find_header(head, names["text"], encoding)
        places = {key: _place(header, options) for key, options in names.items()}
        lines = chain(head[skipped + 1 :], file)
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        empty = True
        while True:
            line = skipped + rows.line_num + 2
            try:
                row = next(rows, None)
                if row is None:
                    break
                if any(map(str.strip, row)) and row != header and row != ["\x1a"]:
                    empty = False
                    record = _record(row, places, len(header))
                    record.file, record.line = str(path), line
                    yield record
            except csv.Error as error:
                yield Fault(str(path), line, f"not valid CSV ({error}). Check the row's quotes")
            except ProcflowError as error:
                yield Fault(str(path), line, str(error))
    if empty:
        yield Fault(str(path), None, "has no rows under its header", loses_data=False)
