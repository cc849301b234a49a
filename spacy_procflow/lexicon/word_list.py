"""A domain's word list: names, spellings, kinds and broader terms."""

import zlib
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import ProcflowError
from ..learning.arrays import Flags, Ints, Keys
from ..learning.hashing import KeyIndex
from ..text.folding import string_keys

_MOST_BROADER_TERMS = 8


class Entry(NamedTuple):
    """A word. In a name or spelling that inflects, a hyphen parts stem and ending: 刻-む."""

    name: str
    tag: str
    kind: str = ""  # "group:kind", as in "plant:mushroom"
    broader: Sequence[str] = ()
    spellings: Sequence[str] = ()


def stem(spelling: str) -> str:
    before, hyphen, ending = spelling.rpartition("-")
    return before if before and hyphen and not ending.isascii() else spelling


def read_entries(path: Path) -> list[Entry]:
    """Read a tab-separated word list, or all of those in a folder."""
    if path.is_dir():
        return [entry for file in sorted(path.glob("*.tsv")) for entry in read_entries(file)]
    try:
        lines = path.read_text(encoding="utf-8-sig").splitlines()
    except (OSError, UnicodeError) as error:
        raise ProcflowError(
            f"Can't read the word list {path} ({error}). Name a UTF-8 file."
        ) from error
    entries = []
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.startswith("#"):
            continue
        columns = [column.strip() for column in line.rstrip().split("\t")]
        if not 2 <= len(columns) <= 5 or not all(columns[:2]):
            raise ProcflowError(
                f"{path}:{number}: expected a name and a tag, then perhaps a kind, broader terms "
                "and spellings. Separate the columns with tabs."
            )
        name, tag, kind, broader, spellings = columns + [""] * (5 - len(columns))
        entries.append(Entry(name, tag, kind, _items(broader), _items(spellings)))
    return entries


def _items(column: str) -> list[str]:
    return [item.strip() for item in column.split(",") if item.strip()]


def _column(values: Iterable[str]) -> Keys:
    """A key for each entry, which doesn't depend on the other entries, and 0 for none."""
    return np.array([*(zlib.crc32(value.encode()) for value in values), 0], np.uint64)


class WordList:
    """Entries as arrays. Each array has a last row that stands for an unlisted word."""

    def __init__(self, entries: Sequence[Entry] = (), added: int = 0) -> None:
        """The first `added` entries came after training. Of two alike, the earlier one wins."""
        self.entries, self.added = list(entries), added
        forms = [(stem(entry.name), row) for row, entry in enumerate(entries)]
        forms += [(stem(s), row) for row, entry in enumerate(entries) for s in entry.spellings]
        forms.sort(key=lambda form: form[1] >= added)
        keys, lengths = string_keys([text for text, _ in forms], kana_alike=True)
        rows = np.array([row for _, row in forms], np.int64)
        distinct, firsts, groups = np.unique(keys, return_index=True, return_inverse=True)
        self._index = KeyIndex(distinct)
        self._rows = np.append(rows[firsts], len(entries))
        self.longest = int(lengths.max(initial=1))
        self.names = _column(entry.name for entry in entries)
        self.tags = _column(entry.tag for entry in entries)
        self.tag_tables = self.tags[self._rows], *self._index.tables  # for the kernels
        self.kinds = _column(entry.kind for entry in entries)
        self.groups = _column(entry.kind.partition(":")[0] for entry in entries)
        # A spelling may belong to several tags: 火 is a tool, and a state in 火が通る.
        self._tag_sets = np.zeros(len(distinct) + 1, np.uint64)
        np.bitwise_or.at(self._tag_sets, groups, self.tags[rows])
        self.broader = self._broader_rows()

    def __len__(self) -> int:
        return len(self.entries)

    def find(self, keys: Keys) -> Ints:
        """The entry for each key of `FoldedText.kana_spelling`."""
        return self._rows[self._index(keys)]

    def tag_sets(self, keys: Keys) -> Keys:
        return self._tag_sets[self._index(keys)]

    def find_strings(self, strings: Sequence[str]) -> Ints:
        return self.find(string_keys([stem(string) for string in strings], kana_alike=True)[0])

    def is_broader(self, rows: Ints, than: Ints) -> Flags:
        found = (self.broader[:, 0] >= 0)[than] & (rows != than)
        found[found] = (self.broader[than[found]] == rows[found, None]).any(axis=1)
        return found

    def _broader_rows(self) -> Ints:
        """Each entry's broader terms and theirs, nearest first, padded with -1."""
        terms = sorted({term for entry in self.entries for term in entry.broader})
        row_of = dict(zip(terms, self.find_strings(terms).tolist(), strict=True))
        table = np.full((len(self) + 1, _MOST_BROADER_TERMS), -1)
        unlisted = len(self)
        for row in range(len(self)):
            chain = [row]
            for reached in chain:
                for term in self.entries[reached].broader:
                    if (other := row_of[term]) != unlisted and other not in chain:
                        chain.append(other)
            chain = chain[1 : 1 + _MOST_BROADER_TERMS]
            table[row, : len(chain)] = chain
        return table

    def with_added(self, entries: Sequence[Entry]) -> "WordList":
        """A list with these entries first. One without a kind takes its broader term's."""
        completed = []
        for entry in entries:
            known = [self.entries[r] for r in self.find_strings(entry.broader) if r < len(self)]
            kind = entry.kind or (known[0].kind if known else "")
            completed.append(entry._replace(kind=kind))
        return WordList(completed + self.entries, self.added + len(entries))
