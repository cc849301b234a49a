"""Writing a corpus in the format that its name asks for."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ..errors import ProcflowError
from . import docs, jsonl, notation
from .files import replacing
from .record import Record

_WRITERS: dict[str, Callable[[Sequence[Record]], bytes]] = {
    ".jsonl": lambda records: "".join(map(jsonl.to_line, records)).encode(),
    ".spacy": docs.to_bytes,
    ".txt": lambda records: "\n".join(map(notation.to_text, records)).encode(),
}


def write_corpus(records: Sequence[Record], path: str | Path) -> None:
    writer = _WRITERS.get(Path(path).suffix.lower())
    if writer is None:
        raise ProcflowError(f"can't tell a format from {path}. End it in {' or '.join(_WRITERS)}")
    data = writer(records)
    with replacing(Path(path), "wb") as file:
        file.write(data)
