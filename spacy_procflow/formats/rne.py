"""r-NE: `word/Tag-B word/Tag-I word/O`, with an empty line between texts. It has no arcs."""

import re
from collections.abc import Iterator
from pathlib import Path

from .faults import Fault
from .files import read_lines
from .graph_draft import blocks
from .record import Record
from .tagged import TaggedDraft, Word, is_tag
from .wording import tagged_words

_ITEM = re.compile("[^ \t]+")


def _parts(item: str) -> tuple[str, str | None]:
    word, _, tag = item.rpartition("/")
    return (word, tag) if word and is_tag(tag) else (item, None)


def _tags(lines: list[str]) -> list[str | None]:
    return [_parts(item)[1] for line in lines for item in _ITEM.findall(line)]


def looks_like(lines: list[str]) -> bool:
    """Prose may have an `I/O` in it, but not in every tenth word."""
    tags = _tags(lines)
    return tags.count(None) < len(tags) * (0.5 if set(tags) <= {"O", None} else 0.9)


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    lines = read_lines(path, encoding)
    writes_o = "O" in _tags(lines)  # some corpora leave the other words bare
    for number, block in enumerate(blocks(path, lines), 1):
        draft = TaggedDraft()
        words: list[Word] = []
        for line, text in block:
            for place, (word, tag) in enumerate(map(_parts, _ITEM.findall(text))):
                if tag is None and (writes_o or re.search(r"./[A-Z]", word)):
                    draft.notice(line, f"{word!r} has no tag like /F-B or /O. Kept as a plain word")
                words.append(Word(word, tag or "O", line, "\n" if words and not place else None))
        draft.set_words(words)
        record = Record(draft.text, f"{path.stem}-{number}", tokens=draft.tokens, file=str(path))
        record.line = block[0][0].number
        yield from draft.finish(record)


def to_text(record: Record) -> str:
    pieces, end = [], 0
    for word in tagged_words(record):
        gap = "\n" if re.search("[\r\n]", record.text[end : word.start]) else " "
        pieces += [gap, f"{word.text}/{word.full_tag}"]
        end = word.end
    return "".join(pieces[1:]) + "\n\n"
