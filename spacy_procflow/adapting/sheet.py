"""A folder of questions: a file to edit, with the answers, and one that says where each is."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import ProcflowError
from ..formats import Fault, Record
from ..formats.files import read_lines, read_text, replacing
from ..learning.storage import check_version
from .answers import Answer
from .asking import SKIP, heading, in_context, option_lines, read_key, shown, window
from .spots import Option, Spot

FORMAT_VERSION = 1
QUESTIONS, PLACES = "questions.txt", "places.json"
_HELP = [
    "# Put a key, or a tag's name, between each [ ]. If you are not sure, put s or nothing.",
    "# If a word or concept starts or ends elsewhere, move its 【 】 first.",
    "# An arc can take another label, as in [2 Dest], and a concept several arcs, as in [1, 2].",
]
_ROW = re.compile(r"\s*[\[［](?P<key>[^\]］]*)[\]］]\s*(?P<number>\d{1,9}):(?P<context>.*)")
_CONTEXT = re.compile(r"\s*([^【】]*)【([^【】]*)】([^【】]*?)\s*")


class Row(NamedTuple):
    line: int  # from 0
    number: int  # its place in `Sheet.spots`
    spot: Spot  # with its brackets where they are now
    key: str


class Sheet:
    def __init__(self, folder: Path) -> None:
        self.file, self._places = folder / QUESTIONS, folder / PLACES
        self.tags: list[str] = []
        self.texts: list[Record] = []
        self.spots: list[Spot] = []
        self.lines = list(_HELP)
        if self.file.exists() or self._places.exists():
            self._load()

    def _load(self) -> None:
        file = self._places
        try:
            data = json.loads(read_text(file))
            check_version(data["version"], FORMAT_VERSION, "it")
            self.tags, self.texts = data["tags"], list(map(Record.from_dict, data["texts"]))
            spots = (Spot(*spot) for spot in data["spots"])
            self.spots = [s._replace(options=[Option(*o) for o in s.options]) for s in spots]
            file = self.file
            self.lines = read_lines(file)
        except (ProcflowError, ValueError, KeyError, TypeError) as error:
            cause = str(error).partition(". ")[0] if isinstance(error, ProcflowError) else "damaged"
            raise ProcflowError(f"{file}: {cause}. Restore it, or name a new folder") from error

    def _save_lines(self) -> None:
        with replacing(self.file) as file:
            file.write("\n".join(self.lines).rstrip("\n") + "\n")

    def add(self, questions: Sequence[Sequence[Spot]], parses: Sequence[Record]) -> None:
        numbers: dict[int, int] = {}
        for question in questions:
            self.lines += ["", f"# {heading(question[0].kind, self.tags)}"]
            for spot in question:
                if numbers.setdefault(spot.text, len(self.texts)) == len(self.texts):
                    self.texts.append(replace(parses[spot.text], tokens=None))
                self.spots.append(spot := spot._replace(text=numbers[spot.text]))
                self.lines.append(self.show(Row(0, len(self.spots) - 1, spot, "")))
                self.lines += [
                    f"#{line}" for line in option_lines(spot, self.texts[spot.text].text)
                ]
        texts = [text.to_dict() for text in self.texts]
        data = {"version": FORMAT_VERSION, "tags": self.tags, "texts": texts, "spots": self.spots}
        with replacing(self._places) as file:
            json.dump(data, file, ensure_ascii=False)
        self._save_lines()

    def window(self, number: int) -> tuple[int, int]:
        spot = self.spots[number]
        return window(self.texts[spot.text].text, spot.start, spot.end)

    def show(self, row: Row) -> str:
        text = self.texts[row.spot.text].text
        context = in_context(text, row.spot.start, row.spot.end, self.window(row.number))
        return f"[{row.key or ' '}] {row.number + 1:3}: {context}"

    def write(self, row: Row) -> None:
        self.lines[row.line] = self.show(row)
        self._save_lines()

    def rows(self) -> Iterator[Row | Fault]:
        for line, text in enumerate(self.lines):
            if text.strip("\x1a").strip() and not text.lstrip().startswith("#"):
                yield self._row(line, text)

    def _row(self, line: int, text: str) -> Row | Fault:
        def fault(place: int, message: str) -> Fault:
            return Fault(str(self.file), line + 1, message, column=place + 1)

        if not (match := _ROW.match(text)):
            return fault(0, "expected [key] number: text. Put # before a line of your own")
        if not 0 <= (number := int(match["number"]) - 1) < len(self.spots):
            return fault(match.start("number"), "no question has this number. Change it back")
        spot, (first, last) = self.spots[number], self.window(number)
        parts = _CONTEXT.fullmatch(match["context"])
        original = shown(self.texts[spot.text].text[first:last])
        if not parts or "".join(parts.groups()) != original:
            return fault(
                match.start("context"), f"the text has changed. Put one 【 】 in: {original}"
            )
        start = first + len(parts[1]) + len(parts[2]) - len(parts[2].lstrip())
        moved = spot._replace(start=start, end=start + len(parts[2].strip()))
        can_move = not spot.options and (moved.start == moved.end) == (spot.start == spot.end)
        if moved != spot and not can_move:
            return fault(text.index("【"), "the 【 】 can't stand like this. Move them back")
        key = unicodedata.normalize("NFKC", match["key"]).strip()
        if key not in ("", SKIP) and not read_key(moved, key, self.tags):
            keys = heading(spot.kind, self.tags) + f". Labels: {', '.join(spot.labels)}" * bool(
                spot.labels
            )
            return fault(match.start("key"), f"{key!r} is no answer here. {keys}")
        return Row(line, number, moved, key)

    def answer(self, row: Row) -> Answer | None:
        return read_key(row.spot, row.key, self.tags)
