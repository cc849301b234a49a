"""Telling a corpus file's format, by its suffix, the files beside it, or its first lines."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from . import (
    brat,
    conllu,
    docs,
    eda,
    jsonl,
    kyoto,
    kytea,
    notation,
    rfg,
    rne,
    segmented,
    ud,
    vaporetto,
)
from .faults import Fault
from .files import open_text
from .pairs import beside
from .record import Record

Reader = Callable[[Path, str | None], Iterator[Record | Fault]]
RECORD_READERS: dict[str, Reader] = {
    ".jsonl": jsonl.read,
    ".ndjson": jsonl.read,
    ".json": jsonl.read_whole,
    ".spacy": docs.read,
}
_BY_SUFFIX: dict[str, Reader] = {
    **RECORD_READERS,
    ".list": rfg.read,
    ".flow": rfg.read,
    ".ann": brat.read,
    ".conllu": ud.read,
    ".eda": eda.read,
    ".tree": kyoto.read,
    ".iob2": rne.read,
    ".words": segmented.read,
    ".kytea": kytea.read_partial,
    ".full": kytea.read_full,
    ".part": vaporetto.read_either,
    ".vaporetto": vaporetto.read,
}
_BY_CONTENT: list[tuple[Callable[[list[str]], bool], Reader]] = [
    (notation.looks_like, notation.read),
    (conllu.looks_like, ud.read),
    (eda.looks_like, eda.read),
    (kyoto.looks_like, kyoto.read),
    (lambda lines: bool(re.match(r'[\s\[]*\{\s*"', "".join(lines))), jsonl.read_whole),
    (kytea.is_partial, vaporetto.read_either),
    (rne.looks_like, rne.read),
    (kytea.looks_full, kytea.read_full),
]
# In a folder only these are looked into, so that a backup (.bak, .orig) isn't read twice.
_OPEN_SUFFIXES = {"", ".txt", ".text", ".md", ".markdown", ".csv", ".tsv", ".conll", ".iob", ".bio"}
CORPUS_SUFFIXES = {*_BY_SUFFIX, *_OPEN_SUFFIXES}
_SAMPLE_SIZE = 1 << 16


def leader(file: Path) -> Path | None:
    """The file that stands for a pair, if this is its other half."""
    suffix = file.suffix.lower()
    if suffix == ".csv":
        return kyoto.tree_of(file)
    leading = {".flow": ".list", ".txt": ".ann", brat.DETAILS_SUFFIX: ".ann"}.get(suffix)
    return beside(file, leading) if leading else None


def _by_content(file: Path, encoding: str | None) -> Reader | None:
    with open_text(file, encoding) as opened:
        lines = re.split("\r\n|\r|\n", opened.read(_SAMPLE_SIZE))
    return next((reader for looks_like, reader in _BY_CONTENT if looks_like(lines)), None)


def named_reader(file: Path, encoding: str | None) -> Reader | None:
    """For a file that was named. Either half of a pair stands for both."""
    if file.suffix.lower() == ".tree" and not (file.stem.endswith("-proc") or kyoto.table_of(file)):
        return eda.read
    if reader := _BY_SUFFIX.get((leader(file) or file).suffix.lower()):
        return reader
    return _by_content(file, encoding) if file.is_file() else None


def is_companion(file: Path) -> bool:
    """Whether the file is read along with another of its folder, or only configures brat."""
    return file.suffix == ".conf" or leader(file) is not None


def listed_reader(file: Path, encoding: str | None) -> Reader | None:
    """For a file that was found in a folder."""
    if is_companion(file) or file.suffix.lower() not in CORPUS_SUFFIXES:
        return None
    return named_reader(file, encoding)
