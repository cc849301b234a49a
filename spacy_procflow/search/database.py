"""The SQLite file behind an index."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import ProcflowError
from ..learning.storage import check_version

FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"pflw", "big")
# A replaced recipe leaves its postings behind; `retired` keeps them out of every result.
_SCHEMA = f"""
BEGIN;
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE recipes (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    digest TEXT NOT NULL,
    record BLOB NOT NULL
);
CREATE TABLE retired (number INTEGER PRIMARY KEY);
CREATE VIRTUAL TABLE facts USING fts5(terms, content='', detail=none, columnsize=0, tokenize=ascii);
COMMIT;
"""


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.OperationalError as error:
        raise ProcflowError(
            f"can't use the index {path} ({error}). Check the path, the disk, and that no other "
            "program is writing to it."
        ) from error
    except (sqlite3.DatabaseError, zlib.error) as error:
        raise _no_index(path, str(error)) from error


def _no_index(path: Path, cause: str) -> ProcflowError:
    return ProcflowError(
        f"{path} is no index ({cause}). Make one with: procflow index RECIPES -o NEW"
    )


def connect(path: Path, create: bool) -> sqlite3.Connection:
    if create:
        path.parent.mkdir(parents=True, exist_ok=True)
    elif not path.is_file():
        raise _no_index(path, "no such file")
    with explained(path):
        connection = sqlite3.connect(path, timeout=30)
        try:
            if create and not connection.execute("SELECT 1 FROM sqlite_master").fetchone():
                connection.executescript(_SCHEMA)
            if connection.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
                raise _no_index(path, "it is empty, or another program's database")
            version = connection.execute("PRAGMA user_version").fetchone()[0]
            check_version(version, FORMAT_VERSION, f"The index {path}")
        except BaseException:
            connection.close()
            raise
    return connection
