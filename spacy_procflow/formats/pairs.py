"""Formats that keep a text in two files."""

from contextlib import suppress
from pathlib import Path

from ..errors import ProcflowError
from .files import read_lines


def beside(path: Path, suffix: str) -> Path | None:
    """The file of the same name with this suffix, if there is one."""
    if path.suffix.lower() == suffix:
        return path
    return next(filter(Path.is_file, map(path.with_suffix, (suffix, suffix.upper()))), None)


def partner(path: Path, suffix: str) -> Path:
    if found := beside(path, suffix):
        return found
    raise ProcflowError(f"its other half, {path.stem}{suffix}, is missing. Put it beside this file")


def lines_of(path: Path, encoding: str | None) -> list[str]:
    """An error says which file of the pair it means."""
    try:
        return read_lines(path, encoding)
    except ProcflowError as error:
        raise ProcflowError(f"{path.name} {error}") from error


def japanese_lines_of(path: Path, encoding: str | None) -> list[str]:
    """For a file that is known to be Japanese, though it may have too few kana to show it."""
    for attempt in [] if encoding else [None, "euc-jp", "cp932"]:
        with suppress(ProcflowError):
            return read_lines(path, attempt)
    return lines_of(path, encoding)
