"""One name for all the spellings of a word."""

import re
from typing import NamedTuple

import numpy as np

from ..graph.parts import plain_spelling
from ..lexicon import Lexicon
from ..text.characters import from_code_points
from ..text.folding import FoldedText

_KANJI = re.compile("[\u3400-\u9fff々]")
_LONGEST_WORD = 8
_MOST_REMEMBERED = 20_000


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
        rows = self._rows.get(spelling, {})
        return rows.get(tag, rows.get({"Ac": "Af", "Af": "Ac"}.get(tag, tag)))

    def _look_up(self, text: str, tag: str) -> Name:
        spelling, word_list = plain_spelling(text), self.lexicon.word_list
        whole = [spelling, spelling.removesuffix("する"), spelling.removeprefix("お")]
        # Kanji tell homophones apart, so only a longer word is looked up by its sound.
        if self._row(spelling, tag) is None and len(reading := self.reading(spelling)) > 2:
            whole.append(reading)
        # An unlisted compound is a kind of its last part: 新玉ねぎ.
        endings = [
            spelling[cut:] for cut in range(max(1, len(spelling) - _LONGEST_WORD), len(spelling))
        ]
        endings = [
            ending for ending in endings if tag == "F" and (len(ending) > 1 or ending > "ヿ")
        ]
        for place, form in enumerate(whole + endings):
            if (row := self._row(form, tag)) is not None:
                rows = [row, *(above for above in word_list.broader[row].tolist() if above >= 0)]
                chain = [word_list.entries[each].name.replace("-", "") for each in rows]
                name = chain.pop(0) if place < len(whole) else spelling
                return Name(name, spelling, tuple(chain), word_list.entries[row].kind)
        return Name(spelling, spelling, (), "")

    def reading(self, spelling: str) -> str:
        reading = self._readings.get(spelling)
        if reading is None:
            reading = self._readings[spelling] = self._read(spelling)
        return reading

    def _read(self, spelling: str) -> str:
        """By the longest dictionary word at each kanji."""
        if not _KANJI.search(spelling):
            return spelling
        text, dictionary = FoldedText(spelling), self.lexicon.dictionary
        spoken, starts, lengths = dictionary.reading_table
        firsts = np.arange(len(text))[:, None]
        ends = np.minimum(firsts + np.arange(_LONGEST_WORD, 0, -1), len(text))
        rows = dictionary.index(text.spelling(firsts, ends))
        reading, place = "", 0
        while place < len(text):
            longest = int((lengths[rows[place]] > 0).argmax())
            row = rows[place, longest]
            if lengths[row]:
                reading += from_code_points(spoken[starts[row] : starts[row] + lengths[row]])
            else:
                reading += text.string[place]
            place = ends[place, longest] if lengths[row] else place + 1
        return reading
