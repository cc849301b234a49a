"""One name for all the spellings of a word."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..graph.parts import plain_spelling
from ..learning.arrays import running_total
from ..lexicon import Lexicon
from ..text.folding import FoldedText

_KANJI = re.compile("[\u3400-\u9fff々]")
_LONGEST_WORD = 8
_MOST_REMEMBERED = 20_000
_OTHER_ACTION = {"Ac": "Af", "Af": "Ac"}


class Name(NamedTuple):
    name: str  # the word list's, or else the word itself
    spelling: str
    broader: tuple[str, ...]
    kind: str


class Names:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        entries = lexicon.word_list.entries
        forms = [(entry.name, row) for row, entry in enumerate(entries)]
        forms += [(form, row) for row, entry in enumerate(entries) for form in entry.spellings]
        forms.sort(key=lambda form: form[1] >= lexicon.word_list.added)
        self._rows: dict[str, dict[str, int]] = {}
        for form, row in forms:
            self._rows.setdefault(plain_spelling(form.replace("-", "")), {}).setdefault(
                entries[row].tag, row
            )
        self._known: dict[tuple[str, str], Name] = {}
        self._readings: dict[str, str] = {}

    def __call__(self, text: str, tag: str) -> Name:
        name = self._known.get((text, tag))
        if name is None:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
                self._readings.clear()
            name = self._known[text, tag] = self._look_up(text, tag)
        return name

    def _row(self, spelling: str, tag: str) -> int | None:
        rows = self._rows.get(spelling)
        return None if rows is None else rows.get(tag, rows.get(_OTHER_ACTION.get(tag, tag)))

    def _forms(self, spelling: str, tag: str) -> Iterator[tuple[str, bool]]:
        """What to look up, best first, and whether it stands for the whole word."""
        yield spelling, True
        yield spelling.removesuffix("する"), True
        yield spelling.removeprefix("お"), True
        # Kanji tell homophones apart, so only a longer word is looked up by its sound.
        if len(reading := self.reading(spelling)) > 2:
            yield reading, True
        if tag == "F":
            # An unlisted compound is a kind of its last part: 新玉ねぎ.
            for cut in range(max(1, len(spelling) - _LONGEST_WORD), len(spelling)):
                if len(ending := spelling[cut:]) > 1 or ending > "ヿ":
                    yield ending, False

    def _look_up(self, text: str, tag: str) -> Name:
        spelling, word_list = plain_spelling(text), self.lexicon.word_list
        for form, is_whole in self._forms(spelling, tag):
            if form in self._rows and (row := self._row(form, tag)) is not None:
                rows = [row, *word_list.broader[row].tolist()]
                chain = [word_list.entries[r].name.replace("-", "") for r in rows if r >= 0]
                name = chain.pop(0) if is_whole else spelling
                return Name(name, spelling, tuple(chain), word_list.entries[row].kind)
        return Name(spelling, spelling, (), "")

    def reading(self, spelling: str) -> str:
        reading = self._readings.get(spelling)
        if reading is None:
            reading = self._read([spelling])[0] if _KANJI.search(spelling) else spelling
            self._readings[spelling] = reading
        return reading

    def read_ahead(self, texts: Iterable[str]) -> None:
        """Find the readings of words to come, as a hundred take little longer than one."""
        if len(self._readings) > _MOST_REMEMBERED:
            self._readings.clear()
        spellings = {plain_spelling(text) for text in texts}
        if new := [s for s in spellings if s not in self._readings and _KANJI.search(s)]:
            self._readings.update(zip(new, self._read(new), strict=True))

    def _read(self, spellings: Sequence[str]) -> list[str]:
        """By the longest dictionary word at each kanji."""
        text, dictionary = FoldedText("\0".join([*spellings, ""])), self.lexicon.dictionary
        _, starts, lengths = dictionary.reading_table
        edges = text.positions(running_total(np.array([len(each) + 1 for each in spellings])))
        places, limits = np.arange(len(text)), np.repeat(edges[1:] - 1, np.diff(edges))
        ends = np.minimum(places[:, None] + np.arange(_LONGEST_WORD, 0, -1), limits[:, None])
        rows = dictionary.index(text.spelling(places[:, None], ends))
        longest = places, (lengths[rows] > 0).argmax(axis=1)
        rows = rows[longest]
        words = np.array([starts[rows], lengths[rows], ends[longest]]).T.tolist()
        readings = []
        for place, stop in pairwise(edges.tolist()):
            reading = ""
            while place < stop - 1:
                start, length, end = words[place]
                reading += dictionary.readings[start : start + length] or text.string[place]
                place = end if length else place + 1
            readings.append(reading)
        return readings
