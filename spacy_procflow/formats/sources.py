"""Reading files and folders."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from ..errors import ProcflowError
from . import table, web_page
from .detection import RECORD_READERS, Reader, is_companion, listed_reader, named_reader
from .faults import Fault, Report, stop
from .files import STDIN, name_of, read_text
from .record import Record

_TABLE_SUFFIXES = {".csv", ".tsv"}
_PAGE_SUFFIXES = {".html", ".htm"}
_TEXT_SUFFIXES = {".txt", ".text", ".md", ".markdown"}
INPUT_SUFFIXES = {*RECORD_READERS, *_TABLE_SUFFIXES, *_PAGE_SUFFIXES, *_TEXT_SUFFIXES}


def files_under(path: Path) -> list[Path]:
    """The file itself, or a folder's files in order, without the hidden ones."""
    if not path.is_dir():
        return [path]
    files = (file for file in path.rglob("*") if file.is_file())
    return sorted(f for f in files if not any(part[0] == "." for part in f.relative_to(path).parts))


def _read_all(
    path: Path, choose: Callable[[Path], Reader | None], encoding: str | None
) -> Iterator[Record | Fault]:
    """`choose` gives a file's reader, or None for a file that holds no records."""
    if path != STDIN and not path.exists():
        yield Fault(str(path), None, "no such file or folder. Check the path")
        return
    files, skipped = files_under(path), 0
    for file in files:
        try:
            if reader := choose(file):
                yield from reader(file, encoding)
            else:
                skipped += 1
        except ProcflowError as error:
            yield Fault(name_of(file), None, str(error))
    if skipped == len(files):
        yield Fault(
            str(path), None, "holds nothing in a known format. The command's --help lists them"
        )


def _reported(items: Iterable[Record | Fault], report: Report) -> Iterator[Record]:
    for item in items:
        if isinstance(item, Fault):
            report(item)
        else:
            yield item


def read_corpus(
    path: str | Path, *, encoding: str | None = None, report: Report = stop
) -> Iterator[Record]:
    """Labelled texts from a file or folder, in any format that we know."""
    path = Path(path)

    def choose(file: Path) -> Reader | None:
        if file == path:
            return named_reader(file, encoding)
        reader = listed_reader(file, encoding)
        if not reader and not is_companion(file):
            report(Fault(str(file), None, "is in no corpus format. Skipped", loses_data=False))
        return reader

    return _reported(_read_all(path, choose, encoding), report)


def _read_plain(path: Path, encoding: str | None, folder: Path) -> Iterator[Record]:
    """A file's id is its path within the folder that was named, without the suffix."""
    text, id_ = read_text(path, encoding), path.relative_to(folder).with_suffix("").as_posix()
    if path.suffix.lower() in _PAGE_SUFFIXES or web_page.looks_like(text):
        yield from web_page.records_in(text, id_, name_of(path))
    else:
        yield Record(text, None if path == STDIN else id_, file=name_of(path))


def read_inputs(
    path: str | Path,
    *,
    encoding: str | None = None,
    text_column: str | None = None,
    report: Report = stop,
) -> Iterator[Record]:
    """Texts to parse. A text file, a web page or `-` is one; a table, records or a folder many."""
    path = Path(path)
    plain = partial(_read_plain, folder=path if path.is_dir() else path.parent)

    def choose(file: Path) -> Reader | None:
        suffix = file.suffix.lower()
        if suffix in RECORD_READERS:
            return RECORD_READERS[suffix]
        if suffix in _TABLE_SUFFIXES or (text_column and file == path):
            return partial(table.read, text_column=text_column)
        return plain if suffix in _TEXT_SUFFIXES | _PAGE_SUFFIXES or file == path else None

    return _reported(_read_all(path, choose, encoding), report)
