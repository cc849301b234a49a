"""r-FG as CoNLL-U: a block is a text, column 5 has the tags, and columns 7 to 9 the arcs."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from .faults import Fault
from .graph_draft import Line, blocks
from .labels import long_label, short_label
from .record import Record
from .tagged import TaggedDraft, Word, is_tag
from .wording import tagged_words

Row = tuple[Line, list[str]]
_NUMBER = re.compile("[0-9]{1,9}")
NO_WORD = re.compile(r"[0-9]+[-.][0-9]+")  # a multiword token or an empty node
_EXTRA_HEAD = re.compile(r"""\(\s*'?([0-9]{1,9})'?,\s*['"](\S+?)['"]\s*\)|([0-9]{1,9}):([^|\s]+)""")
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}


def looks_like(lines: list[str]) -> bool:
    first = next((line for line in lines if line.strip() and line[0] != "#"), "")
    return first.startswith("1\t") and first.count("\t") == 9


def _spaces(misc: str, key: str) -> str | None:
    if not (match := re.search(rf"(?:^|\|){key}=([^|]*)", misc)):
        return None
    spaces = match[1]
    for space, escape in _ESCAPES.items():
        spaces = spaces.replace(escape, space)
    return spaces


def _set_words(draft: TaggedDraft, rows: list[Row], labelled: bool) -> None:
    words = [Word(row[1], row[4] if labelled else "O", line) for line, row in rows]
    notes = [row[9] for _, row in rows]
    if any("SpaceAfter=" in note or "SpacesAfter=" in note for note in notes):
        words[0].before = _spaces(notes[0], "SpacesBefore")
        for word, note in zip(words[1:], notes, strict=False):
            word.before = _spaces(note, "SpacesAfter") or " " * ("SpaceAfter=No" not in note)
    draft.set_words(words)
    draft.text += _spaces(notes[-1], "SpacesAfter") or "" if notes else ""


def _add_arcs(draft: TaggedDraft, rows: list[Row]) -> None:
    numbers = {row[0]: number for number, (_, row) in enumerate(rows)}
    for number, (line, row) in enumerate(rows):
        heads = [(row[6], row[7])]
        heads += [(m[1] or m[3], m[2] or m[4]) for m in _EXTRA_HEAD.finditer(row[8])]
        if _EXTRA_HEAD.sub("", row[8]).strip("[]_,| "):
            draft.error(line, f"can't read the further heads {row[8]!r}. Write: [(35, 'f-eq')]")
        for head, label in heads:
            if head in numbers:
                source, target = (draft.concept_at(n, line) for n in (number, numbers[head]))
                draft.add_arc(source, target, long_label(label, draft, line), line)
            elif head not in ("0", "_"):
                draft.error(line, f"the head {head!r} is no word of this text. Use a word's number")


def _read_block(
    block: list[tuple[Line, str]], id_: str, labelled: bool
) -> Iterator[Record | Fault]:
    draft, comments = TaggedDraft(), {}
    rows: list[Row] = []
    for line, text in block:
        row = text.rstrip("\t").split("\t")
        if text[0] == "#":
            key, _, value = text[1:].partition("=")
            comments[key.strip()] = value.strip()
        elif len(row) != 10 or not all(row[:2]) or not row[7]:
            draft.error(line, "this is no word. Write 10 columns with tabs between, _ if empty")
        elif NO_WORD.fullmatch(row[0]):
            draft.notice(line, f"{row[0]} is a multiword token or an empty node. Left out")
        elif not _NUMBER.fullmatch(row[0]) or (rows and int(row[0]) <= int(rows[-1][1][0])):
            draft.error(line, f"{row[0]!r} is out of order. Leave an empty line between texts")
        else:
            rows.append((line, row))
    _set_words(draft, rows, labelled)
    if labelled and not any(fault.loses_data for fault in draft.faults):
        _add_arcs(draft, rows)
    record = Record(draft.text, comments.get("sent_id") or comments.get("newdoc id") or id_)
    record.title, record.tokens = comments.get("title"), draft.tokens
    record.steps = draft.text.split("\n") if comments.get("steps") == "lines" else None
    record.file, record.line = str(block[0][0].file), block[0][0].number
    for item in draft.finish(record) if rows else draft.faults:
        record.graph = record.graph if labelled else None
        yield item


def from_lines(path: Path, lines: list[str]) -> Iterator[Record | Fault]:
    """`ud.read` opens every CoNLL-U file, and hands those of r-FG on."""
    tags = [row[4] for row in (line.split("\t") for line in lines) if len(row) > 4]
    labelled = any(map(is_tag, tags))
    if tags and not labelled:
        message = "column 5 has no tags like B-F, so only the words are read, and no graph"
        yield Fault(str(path), None, message, loses_data=False)
    for number, block in enumerate(blocks(path, lines), 1):
        yield from _read_block(block, f"{path.stem}-{number}", labelled)


def _note(key: str, spaces: str) -> str:
    return f"{key}={spaces.translate(str.maketrans(_ESCAPES))}"


def to_text(record: Record) -> str:
    words, heads = tagged_words(record), defaultdict(list)
    numbers = {word.node: n for n, word in enumerate(words, 1) if word.edge == "B"}
    for arc in record.graph.arcs if record.graph else ():
        if arc.source in numbers and arc.target in numbers:
            heads[numbers[arc.source]].append((numbers[arc.target], short_label(arc.label)))
    comments = {"sent_id": record.id, "title": record.title, "steps": record.steps and "lines"}
    lines = [f"# {k} = {' '.join(str(v).split())}" for k, v in comments.items() if v or v == 0]
    for number, word in enumerate(words, 1):
        is_last = number == len(words)
        gap = record.text[word.end : None if is_last else words[number].start]
        notes = (
            [_note("SpacesBefore", record.text[: word.start])] if number == 1 and word.start else []
        )
        if gap != " " or is_last:
            notes.append(_note("SpacesAfter", gap) if gap else "SpaceAfter=No")
        (head, label), *further = heads[number] or [(0, "root")]
        tag = f"{word.edge}-{word.tag}" if word.node else "O"
        row = (
            number,
            word.text,
            "_",
            "_",
            tag,
            "_",
            head,
            label,
            further or "_",
            "|".join(notes) or "_",
        )
        lines.append("\t".join(map(str, row)))
    return "\n".join(lines) + "\n\n"
