"""Cutting directions into words, and the English numbers that all models share."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import regex

from ..errors import ProcflowError
from .actions import Segment

MOST_WORDS = 1000
STOPS = frozenset(".!?;\n")
CARDINALS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen twenty"
).split()
ORDINALS = (
    "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth "
    "thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth"
).split()
_TENS = {"thirtieth": 30, "fortieth": 40, "fiftieth": 50, "hundredth": 100}
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{N}\p{M}]*(?:['’]\p{L}+)?|[.!?]+|[-=]+>|(?=\S)\X")


class Word(NamedTuple):
    form: str  # folded, for features only
    start: int
    end: int


def read_words(text: str) -> list[Word]:
    words = []
    for match in _WORD.finditer(text):
        form = unicodedata.normalize("NFKC", match[0]).lower().replace("’", "").replace("'", "")
        if form.strip() and unicodedata.category(form[0]) not in ("Cf", "Cc"):
            words.append(Word(form[0] if form[0] in STOPS else form, *match.span()))
    return words


def words_to_follow(text: str) -> list[Word]:
    words = read_words(text)
    if not any(word.form[0].isalnum() for word in words):
        raise ProcflowError('the directions are empty. Give some, like "first door on the left".')
    if len(words) > MOST_WORDS:
        raise ProcflowError(
            f"the directions have {len(words)} words and marks, and the limit is {MOST_WORDS}. "
            "Follow them in parts."
        )
    return words


def cardinal(form: str) -> int | None:
    if form in CARDINALS:
        return CARDINALS.index(form)
    return int(form) if re.fullmatch("[0-9]{1,2}", form) else None


def ordinal(form: str) -> int | None:
    if form in ORDINALS:
        return ORDINALS.index(form)
    match = re.fullmatch("([0-9]{1,3})(st|nd|rd|th)", form)
    return int(match[1]) if match else _TENS.get(form)


def as_segments(
    words: Sequence[Word], actions: Iterable[str], first_words: Sequence[int]
) -> list[Segment]:
    ends = [*first_words[1:], len(words)]
    return [
        Segment(action, words[first].start, words[end - 1].end)
        for action, first, end in zip(actions, first_words, ends, strict=False)
    ]
