"""Writing a corpus in the format that is asked for, and saying what that format can't hold."""

import os
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from ..aligning import without_overlaps
from ..errors import ProcflowError
from . import conllu, docs, eda, folders, jsonl, kytea, marking, notation, rne, vaporetto
from .files import replacing
from .losses import losses
from .record import Record
from .sources import read_corpus


def _to_notation(record: Record) -> str:
    if graph := record.graph:
        kept = set(nodes := without_overlaps(graph.nodes))
        arcs = [arc for arc in graph.arcs if {arc.source, arc.target} <= kept]
        record = replace(record, graph=replace(graph, nodes=nodes, arcs=arcs))
    return notation.to_text(record)


_FILES: dict[str, Callable[[Sequence[Record]], bytes]] = {
    "jsonl": lambda records: "".join(map(jsonl.to_line, records)).encode(),
    "spacy": docs.to_bytes,
    "notation": lambda records: "\n".join(map(_to_notation, records)).encode(),
    "conllu": lambda records: "".join(map(conllu.to_text, records)).encode(),
    "eda": lambda records: "".join(map(eda.to_text, records)).encode(),
    "rne": lambda records: "".join(map(rne.to_text, records)).encode(),
    "kytea": lambda records: "".join(map(kytea.KYTEA.to_text, records)).encode(),
    "kytea-full": lambda records: "".join(map(kytea.to_full_text, records)).encode(),
    "vaporetto": lambda records: "".join(map(vaporetto.to_text, records)).encode(),
}
_MARKED = "kytea", "kytea-full", "vaporetto"
_FOLDERS = {"brat": folders.brat_files, "rfg": folders.rfg_files}
_SUFFIXES = {
    "jsonl": ".jsonl",
    "spacy": ".spacy",
    "notation": ".txt",
    "conllu": ".conllu",
    "eda": ".eda",
    "rne": ".iob2",
    "kytea": ".kytea",
    "kytea-full": ".full",
    "vaporetto": ".vaporetto",
}
FORMATS = (*_FILES, *_FOLDERS)


def choose_format(path: Path, to: str | None) -> str:
    """The format, once it is known that `path` can take it."""
    to = to or next((name for name, end in _SUFFIXES.items() if end == path.suffix.lower()), None)
    if to is None:
        raise ProcflowError(
            f"can't tell a format from {path}. End it in {', '.join(_SUFFIXES.values())}, "
            "or for a folder give --to brat or --to rfg"
        )
    if to not in FORMATS:
        raise ProcflowError(f"--to {to} is unknown. Choose from {', '.join(FORMATS)}")
    if to in _FOLDERS and path.exists() and (not path.is_dir() or any(path.iterdir())):
        # It may hold someone's corrections.
        raise ProcflowError(f"{path} exists and is no empty folder. Name a new folder")
    if to in _FILES and path.is_dir():
        raise ProcflowError(f"{path} is a folder, and {to} is one file. Name a file")
    return to


def _checked(records: Sequence[Record], draft: Path, to: str) -> list[str]:
    try:
        read_back = list(read_corpus(draft, encoding="utf-8")) if records else []
        if len(read_back) != len(records):
            raise ProcflowError(f"{len(records)} texts would read back as {len(read_back)}")
    except ProcflowError as error:
        cause = str(error).replace(str(draft), to).partition(". ")[0]
        raise ProcflowError(f"{to} can't hold this corpus ({cause}). Write .jsonl") from error
    return losses(records, read_back)


def _write_file(records: Sequence[Record], path: Path, to: str) -> list[str]:
    lost = []
    if to in ("conllu", "rne") and (empty := sum(not r.text.strip() for r in records)):
        lost.append(f"empty texts left out: {empty}")
        records = [record for record in records if record.text.strip()]
    if to == "eda":
        lost += eda.losses(records)
        records = [sentence for record in records for sentence in eda.by_sentence(record)]
    data = _FILES[to](records)
    if to in _MARKED:
        lost += marking.losses(records)
    elif to not in ("jsonl", "spacy"):
        with TemporaryDirectory() as scratch:
            draft = Path(scratch, path.stem + _SUFFIXES[to])
            draft.write_bytes(data)
            lost += _checked(records, draft, to)
    with replacing(path, "wb") as file:
        file.write(data)
    return lost


def _write_folder(records: Sequence[Record], path: Path, to: str) -> list[str]:
    path = path.resolve()
    draft = path.with_name(f".{path.name}.{os.getpid()}.partial")
    draft.mkdir(parents=True)
    try:
        for name, text in _FOLDERS[to](records):
            (draft / name).write_bytes(text.encode())
        lost = _checked(records, draft, to)
        if path.exists():  # it may be the working directory, so it stays
            shutil.copytree(draft, path, dirs_exist_ok=True)
        else:
            draft.rename(path)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    return lost


def write_corpus(records: Sequence[Record], path: str | Path, to: str | None = None) -> list[str]:
    """Write one of `FORMATS`, by default the suffix's. Returns what the format could not hold."""
    to = choose_format(Path(path), to)
    if to not in ("jsonl", "spacy", "eda", *_MARKED) and any(record.partial for record in records):
        raise ProcflowError(
            f'{to} would turn unknown labels into "no concept". Write .jsonl, .spacy or .kytea'
        )
    return (_write_folder if to in _FOLDERS else _write_file)(records, Path(path), to)
