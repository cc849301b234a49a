"""Telling a title and an ingredient list from steps where no heading does, in folded text."""

import re

from ..text.markers import BULLET, opening_marker
from ..text.plain import Range
from .amounts import is_step_like, looks_like_an_ingredient, reads_as_a_step

# Markdown headings, rules and pictures, addresses, and a name in brackets such as 【たれ】.
NO_STEP = re.compile(
    r"#{1,6} .*|[-=_*~─━ ]{3,}|```.*|!\[(?=.*\)$).*\]\(.*\)|<?https?://\S+|<!--.*-->|<img .*>"
    r"|[【<〈《\[≪](?!\d+[】>〉\]])[^を。【<〈《\[]{1,20}[】>〉》\]≫]"
)
_LONGEST_TITLE = 60
_CLAUSE_ENDINGS = tuple("るすくむぐうつぶて")


def number_of(line: str) -> int | None:
    marker = opening_marker(line, 0, 12)
    return marker.number if marker and not marker.may_refer else None


def list_length(lines: list[str], headed: bool) -> int:
    """How many of the lines make an ingredient list, where no heading says that the steps begin."""
    numbered = next((n for n, line in enumerate(lines) if number_of(line)), len(lines))
    counted = numbered < len(lines) and number_of(lines[numbered]) == 1
    # Before step 1, the list lasts at least to its last amount.
    amounts = [n for n in range(numbered) if looks_like_an_ingredient(lines[n])] if counted else []
    count = amounts[-1] + 1 if len(amounts) > 1 else 0
    amounts = [n for n in amounts if n < count]
    while count < numbered:
        if looks_like_an_ingredient(lines[count]):
            amounts.append(count)
        elif reads_as_a_step(lines[count]):
            break
        count += 1
    if headed or (counted and count == numbered):
        return count
    if len(amounts) < 2:
        return 0
    # Where steps end with a stop, a bare name is no step.
    return count if "。" in "".join(lines[count : count + 2]) else amounts[-1] + 1


def _introduction_length(lines: list[str]) -> int:
    """For a text with no headings: the lines before a list of ingredients that steps follow."""
    for number, line in enumerate(lines):
        is_clause = "を" in line and line.removesuffix("。").endswith(_CLAUSE_ENDINGS)
        if number_of(line) == 1 or is_clause and number:
            break
        if looks_like_an_ingredient(line):
            return number if 0 < list_length(lines[number:], False) < len(lines) - number else 0
    return 0


def _has_title(lines: list[str], set_apart: bool) -> bool:
    """For a text with no headings: whether its first line names the dish."""
    first = lines[0]
    if len(lines) < 2 or number_of(first) or len(first) > _LONGEST_TITLE or BULLET.match(first):
        return False
    if NO_STEP.fullmatch(first):
        return True
    is_listed = looks_like_an_ingredient(first) and not first[0].isdecimal()  # 3色丼 is a dish
    if is_listed and not set_apart or "を" in first and is_step_like(first):
        return False
    if list_length(lines[1:], headed=False):
        return True
    if number_of(lines[1]) == 1 or set_apart:
        return not is_step_like(first) and not re.search("[るくむぐ]$", first)
    # Among sentences, a line with no stop and no grammar is a name.
    return not reads_as_a_step(first) and 2 * sum(map(is_step_like, lines[1:])) >= len(lines) - 1


def opening_length(folded: str, preamble: list[Range], wraps: dict[int, int]) -> int:
    """How many lines the title and any introduction take, where the steps have no heading."""
    lines = [folded[start:end] for start, end in preamble]
    gaps = [folded.count("\n", a[1], b[0]) for a, b in zip(preamble, preamble[1:], strict=False)]
    set_apart = len(gaps) > 1 and gaps[0] > min(gaps)
    broken = preamble[0][1] in wraps and not set_apart and not number_of(lines[-1])
    remarks = [n for n in range(_introduction_length(lines)) if is_step_like(lines[n])]
    return remarks[-1] + 1 if remarks else int(not broken and _has_title(lines, set_apart))
