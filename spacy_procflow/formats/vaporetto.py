"""Vaporetto's partial text: KyTea's without `?`, and with escapes only in tags."""

from collections.abc import Iterator
from pathlib import Path

from . import kytea
from .faults import Fault
from .files import read_lines
from .record import Record

VAPORETTO = kytea.Dialect(unknown=" ", special="", ends_tags="| -")
to_text = VAPORETTO.to_text


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    return kytea.read_with(VAPORETTO.parse, path, read_lines(path, encoding))


def read_either(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    """For partial text whose name doesn't tell the tool: the reading with fewer faults."""
    readings = [list(reader(path, encoding)) for reader in (kytea.read_partial, read)]
    return iter(min(readings, key=lambda items: sum(isinstance(i, Fault) for i in items)))
