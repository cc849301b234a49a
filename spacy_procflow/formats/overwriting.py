"""Keeping a command from writing over what it reads."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import ProcflowError
from .detection import CORPUS_SUFFIXES, leader
from .files import STDIN
from .sources import INPUT_SUFFIXES, files_under


def _files_read(path: Path, is_corpus: bool) -> list[Path]:
    if path.is_dir():
        suffixes = CORPUS_SUFFIXES if is_corpus else INPUT_SUFFIXES
        return [file for file in files_under(path) if file.suffix.lower() in suffixes]
    if not is_corpus:
        return [path]
    # Either half of a pair stands for both.
    lead = leader(path) or path
    return [path, lead, *(file for file in path.parent.iterdir() if leader(file) == lead)]


def _is_read(output: Path, path: Path, is_corpus: bool) -> bool:
    # A missing input is reported when it is read.
    with suppress(OSError):
        if path == STDIN:
            return os.path.samestat(os.fstat(sys.stdin.fileno()), output.stat())
        return any(map(output.samefile, _files_read(path, is_corpus)))
    return False


def refuse_overwriting(
    output: Path | None, inputs: Iterable[Path], *, is_corpus: bool = False
) -> None:
    """Under any name: through a link, within a folder, or as stdin."""
    if output and output.is_file() and any(_is_read(output, path, is_corpus) for path in inputs):
        raise ProcflowError(
            f"{output} is also an input, and would be overwritten. Name another output file."
        )
