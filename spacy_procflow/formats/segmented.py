"""Sentences with spaces between their words, one a line, in a `.words` file."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path

from .files import read_lines
from .record import Record


def read(path: Path, encoding: str | None = None) -> Iterator[Record]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if words := line.split():
            tokens = list(pairwise(accumulate(map(len, words), initial=0)))
            yield Record("".join(words), tokens=tokens, file=str(path), line=number)
