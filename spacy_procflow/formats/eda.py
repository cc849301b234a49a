"""EDA's trees: an `ID=…` line for each sentence, then `index head word POS extra` for each word."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..errors import ProcflowError
from ..tree import UNIVERSAL_POS, TreeWord, sentences_of, word_on_a_cycle
from .faults import Fault
from .files import read_lines
from .graph_draft import Line, numbered
from .record import Record
from .tagged import TaggedDraft, Word

Row = tuple[Line, list[re.Match[str]]]
_ID = re.compile(r"\s*ID\s*=(.*)")
_FIELD = re.compile(r"[^ \t]+")
_NUMBER = re.compile(r"[-−]?\d{1,9}")
_UNKNOWN = "?", "？", "_"
_LAYOUT = "Write: index head word POS extra"


def looks_like(lines: list[str]) -> bool:
    first, second, *_ = [line for line in lines if line.strip() and line[0] != "#"] + ["", ""]
    return bool(_ID.match(first) and re.match(r"\s*\d+\s+\S+\s+\S", second))


def _number(text: str) -> int | None:
    return int(text.replace("−", "-")) if _NUMBER.fullmatch(text) else None


def _fault(row: Row, field: int, message: str) -> Fault:
    line, fields = row
    column = fields[field].start() if field < len(fields) else fields[-1].end()
    return Fault(str(line.file), line.number, message, column=column + 1)


def _check(row: Row, index: int, count: int) -> Fault | None:
    fields = [field[0] for field in row[1]]
    if _number(fields[0]) != index:
        return _fault(row, 0, f"expected the index {index}, not {fields[0]!r}. {_LAYOUT}")
    if len(fields) < 3:
        return _fault(row, 2, f"the line ends before its word. {_LAYOUT}")
    if len(fields) > 5:
        return _fault(row, 5, f"there are more than five fields. {_LAYOUT}")
    head = _number(fields[1])
    if fields[1] not in _UNKNOWN and (head is None or head == index or not -1 <= head <= count):
        remedy = f"Write another word's index (1 to {count}), -1 for the root, or ? if unknown"
        return _fault(row, 1, f"{fields[1]!r} can't be this word's head. {remedy}")
    return None


def _heads(rows: list[Row]) -> list[int | None]:
    """Some tools write -1 or 0 for each word without a head, so only a single one is the root."""
    numbers = [_number(fields[1][0]) for _, fields in rows]
    one_root = sum(number in (-1, 0) for number in numbers) == 1
    return [
        None if number is None else number - 1 if number > 0 else place if one_root else None
        for place, number in enumerate(numbers)
    ]


def _read_sentence(line: Line, id_: str, rows: list[Row]) -> Iterator[Record | Fault]:
    checked = (_check(row, index, len(rows)) for index, row in enumerate(rows, 1))
    if not rows:
        yield Fault(str(line.file), line.number, f"no words follow this ID. {_LAYOUT}", column=1)
    elif fault := next(filter(None, checked), None):
        yield fault
    elif (place := word_on_a_cycle(heads := _heads(rows))) is not None:
        yield _fault(rows[place], 1, "the heads from this word lead back to it. Change one")
    else:
        draft, tree = TaggedDraft(), []
        draft.set_words([Word(fields[2][0], "O", at) for at, fields in rows])
        for (start, end), head, (_, fields) in zip(draft.tokens, heads, rows, strict=True):
            part, extra, *_ = [None if f[0] in _UNKNOWN else f[0] for f in fields[3:]] + [None] * 2
            pos, tag = (part, None) if part in UNIVERSAL_POS else (None, part)
            tree.append(TreeWord(start, end, head, None if extra == "0" else extra, pos, tag))
        record = Record(draft.text, id_ or None, tokens=draft.tokens, tree=tree)
        record.file, record.line = str(line.file), line.number
        yield record


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    sentences: list[tuple[Line, str, list[Row]]] = []
    for line, text in numbered(path, read_lines(path, encoding)):
        if match := _ID.match(text):
            sentences.append((line, match[1].strip(), []))
        elif text.startswith("#"):
            continue
        elif sentences:
            sentences[-1][2].append((line, list(_FIELD.finditer(text))))
        else:
            yield Fault(str(path), line.number, "expected ID=…, which opens a sentence", column=1)
            return
    for sentence in sentences:
        yield from _read_sentence(*sentence)


def by_sentence(record: Record) -> list[Record]:
    """A record for each sentence of the tree, with nothing but its words and their labels."""
    tree, records = record.tree or [], []
    sentences = sentences_of(tree)
    for number, places in enumerate(sentences, 1):
        start, end = tree[places[0]].start, tree[places[-1]].end
        words = [
            word._replace(
                start=word.start - start,
                end=word.end - start,
                head=None if word.head is None else word.head - places[0],
                sentence=0,
            )
            for word in tree[places.start : places.stop]
        ]
        id_ = record.id
        if len(sentences) > 1:
            id_ = number if id_ is None else f"{id_}-{number}"
        records.append(
            Record(record.text[start:end], id_, tokens=[w[:2] for w in words], tree=words)
        )
    return records


def losses(records: Sequence[Record]) -> list[str]:
    """What `by_sentence` leaves out."""
    if records and not any(record.tree for record in records):
        raise ProcflowError("eda holds word dependencies, and this corpus has none. Write .jsonl")
    counts = {
        "texts without a tree left out": sum(not r.tree for r in records),
        "graphs, titles or ingredient lists left out": sum(
            bool(r.graph or r.title or r.ingredients) for r in records
        ),
    }
    return [f"{kind}: {count}" for kind, count in counts.items() if count]


def to_text(record: Record) -> str:
    lines = []
    for sentence in by_sentence(record):
        lines.append(f"ID={' '.join(str(1 if sentence.id is None else sentence.id).split())}")
        for place, word in enumerate(sentence.tree or ()):
            head = "?" if word.head is None else -1 if word.head == place else f"{word.head + 1:03}"
            names = sentence.text[word.start : word.end], word.pos or word.tag or "?", word.label
            fields = (re.sub(r"[ \t\r\n]", "_", name or "0") for name in names)
            lines.append(f"{place + 1:03} {head:>3} {' '.join(fields)}")
        lines.append("")
    return "".join(f"{line}\n" for line in lines)
