"""Universal Dependencies' CoNLL-U, with Japanese inflectional endings split from their stems."""

import re
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from ..japanese.conjugation import split_form
from ..tree import ENDING, UNIVERSAL_POS, TreeWord, word_on_a_cycle
from . import conllu
from .conllu import NO_WORD, Row
from .faults import Fault
from .files import read_lines
from .graph_draft import Line, blocks
from .record import Record
from .tagged import is_tag

_ID, _FORM, _LEMMA, _POS, _TAG, _, _HEAD, _LABEL, _, _MISC = range(10)
_CONJUGATED = re.compile("(?:助動詞|(?:動詞|形容詞)-[^-]+|接尾辞-(?:動詞|形容詞)的)-(.+)")


def looks_like(lines: list[str]) -> bool:
    """r-FG has the same columns, with concept tags in the fifth."""
    rows = [line.split("\t" if "\t" in line else None) for line in lines if line[:1] != "#"]
    rows = [row for row in rows if len(row) > _TAG]
    in_ud = any(row[_POS] in UNIVERSAL_POS or "root" in row[_LABEL:] for row in rows)
    return in_ud and not any(is_tag(row[_TAG]) for row in rows)


def _fault(row: Row, field: int, message: str) -> Fault:
    line, fields = row
    column = 1 + sum(len(each) + 1 for each in fields[:field]) - (field == len(fields))
    return Fault(str(line.file), line.number, message, column=column)


def _check(row: Row, index: int, heads: set[str]) -> Fault | None:
    fields = row[1]
    if len(fields) != 10 or "" in fields:
        field = min([*fields, ""].index(""), 10)
        return _fault(row, field, "this is no word. Write 10 columns with tabs between, _ if empty")
    if fields[_ID] != str(index):
        message = f"expected the ID {index}, not {fields[_ID]!r}"
        return _fault(row, _ID, f"{message}. Leave an empty line between sentences")
    if fields[_POS] != "_" and fields[_POS] not in UNIVERSAL_POS:
        return _fault(row, _POS, f"{fields[_POS]!r} is no UD part of speech. Write one, or _")
    if fields[_HEAD] not in heads or fields[_HEAD] == fields[_ID]:
        remedy = "Write another word's ID, 0 for the root, or _ if unknown"
        return _fault(row, _HEAD, f"{fields[_HEAD]!r} can't be this word's head. {remedy}")
    return None


def _pieces(fields: list[str]) -> list[str]:
    form, lemma = fields[_FORM], fields[_LEMMA]
    if lemma == "_" or not (kind := _CONJUGATED.fullmatch(fields[_TAG])):
        return [form]
    return split_form(form, kind[1], "意志推量" if lemma[-1] != "う" else "", lemma)


def _record(rows: list[list[str]], heads: list[int | None]) -> Record:
    pieces = list(map(_pieces, rows))
    stems = list(accumulate(map(len, pieces), initial=0))
    text, tree = "", []
    for place, (fields, head) in enumerate(zip(rows, heads, strict=True)):
        names = [None if fields[n] == "_" else fields[n] for n in (_LABEL, _POS, _TAG)]
        word = TreeWord(0, 0, None if head is None else stems[head], names[0], names[1], names[2])
        for piece in pieces[place]:
            tree.append(word._replace(start=len(text), end=len(text) + len(piece)))
            text += piece
            word = TreeWord(0, 0, stems[place], "aux", "PART", ENDING)
        text += " " * ("SpaceAfter=No" not in fields[_MISC] and place + 1 < len(rows))
    return Record(text, tokens=[word[:2] for word in tree], tree=tree)


def _read_sentence(block: list[tuple[Line, str]], id_: str) -> Iterator[Record | Fault]:
    rows: list[Row] = []
    for line, text in block:
        if match := re.match(r"#\s*sent_id\s*=(.*)", text):
            id_ = match[1].strip()
        elif text[0] != "#" and not NO_WORD.fullmatch(text.partition("\t")[0]):
            rows.append((line, text.rstrip("\t ").split("\t")))
    allowed = {"_", *map(str, range(len(rows) + 1))}
    checked = (_check(row, index, allowed) for index, row in enumerate(rows, 1))
    if fault := next(filter(None, checked), None):
        yield fault
        return
    heads = [
        None if fields[_HEAD] == "_" else (int(fields[_HEAD]) or index) - 1
        for index, (_, fields) in enumerate(rows, 1)
    ]
    if (place := word_on_a_cycle(heads)) is not None:
        yield _fault(rows[place], _HEAD, "the heads from this word lead back to it. Change one")
    elif rows:
        record = _record([fields for _, fields in rows], heads)
        record.id, record.file, record.line = id_, str(block[0][0].file), block[0][0].number
        yield record


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    """Any CoNLL-U file: one that is not UD's goes to r-FG's reader."""
    lines = read_lines(path, encoding)
    if not looks_like(lines):
        yield from conllu.from_lines(path, lines)
        return
    for number, block in enumerate(blocks(path, lines), 1):
        yield from _read_sentence(block, f"{path.stem}-{number}")
