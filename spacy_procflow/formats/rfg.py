"""r-FG pairs: the words and tags in NAME.list, and the arcs in NAME.flow."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from .faults import Fault
from .graph_draft import numbered
from .labels import long_label
from .pairs import lines_of, partner
from .record import Record
from .tagged import TaggedDraft, Word, is_japanese

Position = tuple[int, ...]  # step, sentence, character
_POSITION = r"[0-9]{1,9} [0-9]{1,9} [0-9]{1,9}"
_WORD = re.compile(rf"({_POSITION}) ([^ ]+)(?: (.+))? ([^ ]+)")
_ARC = re.compile(rf"({_POSITION}) ([^ ]+) ({_POSITION})")
# Where a line break was lost, the next line's step number clings to a tag.
_GLUE = re.compile(rf"(?:(?<= O)|(?<=-[BI])) ?(?={_POSITION} [^ ]+ [^ ])")


def _position(text: str) -> Position:
    return tuple(map(int, text.split()))


def _single_spaced(text: str) -> str:
    """Only spaces and tabs part fields: a word may hold other white space."""
    return re.sub("[ \t]+", " ", text).strip(" ")


def _read_words(path: Path, encoding: str | None, draft: TaggedDraft) -> dict[Position, Word]:
    words: dict[Position, Word] = {}
    for line, text in numbered(path, lines_of(path, encoding)):
        entries = _GLUE.split(_single_spaced(text))
        if len(entries) > 1:
            draft.notice(line, f"{len(entries)} words share the line. Read apart")
        for entry in entries:
            if not (match := _WORD.fullmatch(entry)):
                draft.error(line, "this is no word. Write: step sentence offset word POS tag")
            elif (position := _position(match[1])) in words:
                draft.error(line, f"a second word stands at {match[1]}. Keep one text to a file")
            else:
                *rest, part_of_speech = (match[3] or "").split(" ")
                if rest or not part_of_speech:
                    count = len(entry.split(" "))
                    draft.notice(line, f"{count} fields, not 6. The last is read as the tag")
                words[position] = Word(" ".join([match[2], *rest]), match[4], line)
    return words


def _set_gaps(words: dict[Position, Word]) -> None:
    """Each step is a line. In Japanese, the offsets tell where the text had a space."""
    japanese, positions = is_japanese([word.text for word in words.values()]), list(words)
    for before, position in pairwise(positions):
        if before[0] != position[0]:
            words[position].before = "\n"
        elif japanese and before[1] == position[1]:
            words[position].before = " " * (position[2] > before[2] + len(words[before].text))


def _unglued(text: str, known: dict[Position, int]) -> list[str]:
    """Lines that ran together share a number, which is cut so that both halves name words."""
    fields, entries = text.split(" "), []
    while len(fields) > 7:
        shared = fields[6]
        cuts = [
            (" ".join([*fields[:6], shared[:cut]]), [shared[cut:], *fields[7:]])
            for cut in range(1, min(len(shared), 10))
        ]
        fitting = [
            (first, rest)
            for first, rest in cuts
            if (arc := _ARC.fullmatch(first))
            and re.fullmatch(_POSITION, source := " ".join(rest[:3]))
            and {_position(arc[3]), _position(source)} <= known.keys()
        ]
        if len(fitting) != 1:
            break
        first, fields = fitting[0]
        entries.append(first)
    return [*entries, " ".join(fields)]


def _read_arcs(
    path: Path, encoding: str | None, draft: TaggedDraft, numbers: dict[Position, int]
) -> None:
    for line, text in numbered(path, lines_of(path, encoding)):
        entries = _unglued(_single_spaced(text), numbers)
        if len(entries) > 1:
            draft.notice(line, f"{len(entries)} arcs share the line. Read apart")
        for entry in entries:
            if not (arc := _ARC.fullmatch(entry)):
                draft.error(line, "this is no arc. Write one a line, as in: 1 1 9 t 1 1 1")
            elif lost := [end for end in (arc[1], arc[3]) if _position(end) not in numbers]:
                draft.error(line, f"no word starts at {lost[0]}. Use a position from the .list")
            else:
                source, target = (
                    draft.concept_at(numbers[_position(arc[n])], line) for n in (1, 3)
                )
                draft.add_arc(source, target, long_label(arc[2], draft, line), line)


def read(path: Path, encoding: str | None = None) -> Iterator[Record | Fault]:
    """`path` is either file of the pair."""
    word_file, arc_file = partner(path, ".list"), partner(path, ".flow")
    draft = TaggedDraft()
    words = _read_words(word_file, encoding, draft)
    _set_gaps(words)
    draft.set_words(list(words.values()))
    _read_arcs(arc_file, encoding, draft, {position: n for n, position in enumerate(words)})
    steps = draft.text.split("\n") if words else None
    record = Record(draft.text, path.stem, steps=steps, tokens=draft.tokens, file=str(word_file))
    yield from draft.finish(record)
