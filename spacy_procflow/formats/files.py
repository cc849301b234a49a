"""Opening text in whatever encoding it has, and writing files whole or not at all."""

import codecs
import io
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, TextIO

from ..errors import ProcflowError

STDIN = Path("-")
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SAMPLE_SIZE = 1 << 20
_KANA = re.compile("[ぁ-んァ-ヶー、。]")
_NOT_TEXT = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f\x80-\x9f\ue000-\uf8ff\ufffd]")
UNDECODED = re.compile("[\ud800-\udfff]")


def _decoded(sample: bytes, encoding: str) -> str:
    return codecs.getincrementaldecoder(encoding)("replace").decode(
        sample, len(sample) < _SAMPLE_SIZE
    )


def _as_japanese(sample: bytes, encoding: str) -> float:
    """The share of kana beyond ASCII. A wrong decoding of Japanese has next to none."""
    text = _decoded(sample, encoding)
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return (len(_KANA.findall(text)) - 5 * len(_NOT_TEXT.findall(text))) / max(beyond_ascii, 1)


def detect_encoding(sample: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if sample.startswith(mark):
            return encoding
    if sample.isascii() and b"\x1b$B" in sample:
        return "iso2022_jp"
    as_utf8 = _decoded(sample, "utf-8")
    if "\ufffd" not in as_utf8 and not _NOT_TEXT.search(as_utf8):
        return "utf-8"
    encodings = "utf-8", "cp932", "euc_jis_2004", "utf-16-le", "utf-16-be"
    best = max(encodings, key=lambda encoding: _as_japanese(sample, encoding))
    if _as_japanese(sample, best) >= 0.1:
        return best
    return "utf-8" if "\ufffd" not in as_utf8 and "\0" not in as_utf8 else None


def name_of(path: Path) -> str:
    return "<stdin>" if path == STDIN else str(path)


@contextmanager
def open_text(path: Path, encoding: str | None = None) -> Iterator[TextIO]:
    """Line ends stay as they are. Bytes that don't decode become what `UNDECODED` finds."""
    with ExitStack() as stack:
        try:
            raw: IO[bytes] = (
                sys.stdin.buffer if path == STDIN else stack.enter_context(path.open("rb"))
            )
            raw = raw if path != STDIN and raw.seekable() else io.BytesIO(raw.read())
        except OSError as error:
            raise ProcflowError(f"can't be read ({error.strerror}). Check the path") from error
        encoding = encoding or detect_encoding(raw.read(_SAMPLE_SIZE))
        if encoding is None:
            raise ProcflowError("can't tell its encoding. If it is text, name one with --encoding")
        raw.seek(0)
        try:
            is_utf8 = codecs.lookup(encoding).name == "utf-8"
            yield io.TextIOWrapper(raw, "utf-8-sig" if is_utf8 else encoding, "surrogateescape", "")
        except UnicodeError as error:
            raise ProcflowError(
                f"is not {encoding} throughout. Name its encoding with --encoding"
            ) from error


def check_decoded(text: str) -> str:
    if UNDECODED.search(text):
        raise ProcflowError("holds bytes that are no characters. Name the encoding with --encoding")
    return text


def read_text(path: Path, encoding: str | None = None) -> str:
    with open_text(path, encoding) as file:
        return check_decoded(file.read())


def read_lines(path: Path, encoding: str | None = None) -> list[str]:
    return re.split("\r\n|\r|\n", read_text(path, encoding))


@contextmanager
def replacing(path: Path, mode: str = "w") -> Iterator[IO[Any]]:
    """A file that takes the place of `path` only once it is whole."""
    options: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": ""}
    if path.exists() and not path.is_file():  # a device or a pipe can't be replaced
        with path.open(mode, **options) as file:
            yield file
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open(mode, **options) as file:
            yield file
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
