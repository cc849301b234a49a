"""KyTea's text, a sentence a line. Full: `word/tag word`. Partial: `a-b/tag|c d?e`."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import ProcflowError
from .faults import Fault
from .files import read_lines
from .graph_draft import Line
from .marked import Malformed, MarkedLine, Tagged, to_record
from .marking import marked_lines
from .record import Record
from .tagged import TaggedDraft, Word

_WORD = re.compile(r"(?:\\.|[^ \t\\])+|\\")
_FIELD = re.compile(r"(?:^|/)((?:\\.|[^/\\])*)")
_ESCAPE = re.compile(r"\\(.)")


def _fields(item: str) -> list[str]:
    """The word and its tags. Of a tag's candidates, which & parts, the first is the best."""
    word, *tags = _FIELD.findall(item)
    firsts = (re.split(r"(?<!\\)&", tag)[0] for tag in tags)
    return [_ESCAPE.sub(r"\1", field) for field in (word, *firsts)]


def _escaped(text: str, special: str) -> str:
    return "".join(f"\\{character}" if character in special else character for character in text)


@dataclass(frozen=True)
class Dialect:
    """A way to write partial text."""

    unknown: str  # the marks for a gap that is unknown
    special: str  # what the text escapes
    ends_tags: str

    def parse(self, line: str) -> MarkedLine:
        marked, start, place = MarkedLine(), 0, 0
        tags_at = re.compile(rf"(?:/(?:\\.|[^/\\{re.escape(self.ends_tags)}])*)*").match
        while place < len(line):
            if self.special and line[place] == "\\":
                place += 1
                if place == len(line):
                    raise Malformed(place - 1, "the line ends in a backslash. Write \\\\ for one")
            elif line[place] in self.special.replace("&", ""):
                remedy = "If it is text, put \\ before it"
                raise Malformed(place, f"expected a character, not {line[place]!r}. {remedy}")
            marked.text += line[place]
            end, tags = len(marked.text), (tags_at(line, place + 1) or [""])[0]
            if tags:
                marked.tagged.append(Tagged(start, end, _fields(f"_{tags}")[1:], place + 2))
            place += 1 + len(tags)
            if not line[place:].strip(" \t") or line[place:] == "|":
                break
            if line[place] == "|":
                marked.boundaries.add(start := end)
            elif tags:
                raise Malformed(place, "expected | after a tag. In a tag, write \\- for a hyphen")
            elif line[place] == "-":
                marked.joins.add(end)
            elif line[place] not in self.unknown:
                remedy = "Put |, - or a space between each two characters"
                raise Malformed(place, f"expected a mark, not {line[place]!r}. {remedy}")
            place += 1
            if place == len(line):
                raise Malformed(place - 1, "the line ends inside a word. Remove the mark")
        return marked

    def to_line(self, line: MarkedLine) -> str:
        tags = {word.end: word.tags for word in line.tagged}
        marks = dict.fromkeys(line.joins, "-") | dict.fromkeys(line.boundaries, "|")
        pieces = []
        for end, character in enumerate(line.text, 1):
            pieces.append(_escaped(character, self.special))
            pieces += [f"/{_escaped(tag, KYTEA.special)}" for tag in tags.get(end, ())]
            pieces.append(marks.get(end, " "))
        return "".join(pieces[:-1])

    def to_text(self, record: Record) -> str:
        return "".join(f"{self.to_line(line)}\n" for line in marked_lines(record))


KYTEA = Dialect(unknown=" ?", special="|- ?/&\\", ends_tags="| ?")


def parse_full(line: str) -> MarkedLine:
    items = list(_WORD.finditer(line))
    for item in items:
        if item[0] == "\\":
            raise Malformed(item.start(), "the line ends in a backslash. Write \\\\ for one")
        if item[0][0] == "/":
            raise Malformed(item.start(), "a tag has no word before it. Write \\/ for a slash")
    fields, draft = [_fields(item[0]) for item in items], TaggedDraft()
    draft.set_words([Word(each[0], "O", Line(Path(), 0)) for each in fields])
    marked = MarkedLine(draft.text, {edge for word in draft.tokens for edge in word})
    for (start, end), (word, *tags), item in zip(draft.tokens, fields, items, strict=True):
        marked.joins.update(range(start + 1, end))
        marked.tagged.append(Tagged(start, end, tags, item.start() + len(word) + 1))
    return marked


def to_full_text(record: Record) -> str:
    lines = []
    for line in marked_lines(record):
        if (words := line.words()) is None:
            raise ProcflowError(
                "full text needs every word, and this corpus leaves some unknown. Write .kytea"
            )
        tags = {word.end: word.tags for word in line.tagged}
        items = ([line.text[start:end], *tags.get(end, ())] for start, end in words)
        lines.append(" ".join("/".join(_escaped(f, " \t/&\\") for f in item) for item in items))
    return "".join(f"{line}\n" for line in lines)


def read_with(
    parse: Callable[[str], MarkedLine], path: Path, lines: list[str]
) -> Iterator[Record | Fault]:
    has_surplus = False
    for number, line in enumerate(lines, 1):
        if not line.strip("\x1a").strip():
            continue
        try:
            marked = parse(line)
            yield replace(to_record(marked), file=str(path), line=number)
        except Malformed as error:
            yield Fault(str(path), number, str(error), column=error.column)
            continue
        if not has_surplus and (has_surplus := marked.surplus_tags() > 0):
            message = "from here on, tags beyond a concept and a part of speech are left out"
            yield Fault(str(path), number, message, loses_data=False)


def is_partial(lines: list[str]) -> bool:
    """Whether nearly every other character is a mark, and some of the marks are no spaces."""
    bare = [re.sub(r"/[^|]{2,}|/\w", "", _ESCAPE.sub("x", line)) for line in lines]
    marks = [line.strip()[1::2] for line in bare if line.strip()]
    fitting = [each for each in marks if each and not each[:6].strip("|- ?")]
    return len(fitting) >= len(marks) / 2 and any(each.strip() for each in fitting)


def looks_full(lines: list[str]) -> bool:
    items = [item for line in lines for item in line.split()]
    return sum(bool(re.fullmatch(r"[^/:<]+(/[^/\d]+)+", item)) for item in items) > len(items) * 0.8


def read_partial(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    return read_with(KYTEA.parse, path, read_lines(path, encoding))


def read_full(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    return read_with(parse_full, path, read_lines(path, encoding))
