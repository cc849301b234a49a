"""Records as JSON, one a line."""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..errors import ProcflowError
from .faults import Fault
from .files import check_decoded, name_of, open_text, read_text
from .record import Record


def _loaded(text: str) -> object:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise ProcflowError(
            f"not valid JSON ({error.msg}, column {error.colno}). Write one JSON object a line"
        ) from error
    except (RecursionError, ValueError) as error:
        raise ProcflowError(
            "the JSON is nested too deeply, or too large. Write a flat record"
        ) from error


def _record(data: object) -> Record:
    record = Record.from_dict(data)
    check_decoded(
        "".join([record.text, str(record.id), record.title or "", *(record.ingredients or ())])
    )
    return record


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    with open_text(path, encoding) as file:
        for number, line in enumerate(file, 1):
            try:
                if line.strip("\x1a").strip():
                    yield replace(_record(_loaded(line)), file=name_of(path), line=number)
            except ProcflowError as error:
                yield Fault(name_of(path), number, str(error))


def read_whole(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    """A .json file: one record, a list of them, or one a line after all."""
    try:
        data = _loaded(read_text(path, encoding))
    except ProcflowError:
        yield from read(path, encoding)
        return
    for number, item in enumerate(data if isinstance(data, list) else [data], 1):
        try:
            yield replace(_record(item), file=str(path))
        except ProcflowError as error:
            yield Fault(str(path), None, f"record {number}: {error}")


def to_line(record: Record) -> str:
    return json.dumps(record.to_dict(), ensure_ascii=False) + "\n"
