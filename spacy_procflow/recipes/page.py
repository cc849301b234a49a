"""The parts of a pasted recipe: title, ingredient list, steps and notes."""

import re
from dataclasses import dataclass, field

from ..text.characters import fold_string
from ..text.markers import BULLET, find_markers
from ..text.plain import PlainText
from ..text.steps import Range, Step, in_original, steps_of_lines
from ..text.wraps import wrapped_breaks
from .amounts import is_step_like, looks_like_an_ingredient, reads_as_a_step
from .headings import find_sections

# Markdown headings, rules and pictures, addresses, and a name in brackets such as 【たれ】.
_NO_STEP = re.compile(
    r"#{1,6} .*|[-=_*~─━ ]{3,}|```.*|!\[.*\]\(.*\)|<?https?://\S+|<!--.*-->|<img .*>"
    r"|[【<〈《\[≪](?!\d+[】>〉\]])[^を。【<〈《\[]{1,20}[】>〉》\]≫]"
)
_LONGEST_TITLE = 60


@dataclass
class Page:
    """Ranges of a text that has no inline marks."""

    title: Range | None = None
    ingredients: list[Range] = field(default_factory=list)
    step_lines: list[Range] = field(default_factory=list)


def _number_of(line: str) -> int | None:
    markers = find_markers(line, 0, min(len(line), 12))
    opens = markers and markers[0].start == 0 and not markers[0].may_refer
    return markers[0].number if opens else None


def _list_length(lines: list[str], headed: bool) -> int:
    """How many of the lines make an ingredient list, where no heading says that the steps begin."""
    numbered = next((n for n, line in enumerate(lines) if _number_of(line)), len(lines))
    amounts = [n for n in range(numbered) if looks_like_an_ingredient(lines[n])]
    counted = numbered < len(lines) and _number_of(lines[numbered]) == 1
    # Before step 1, the list lasts at least to its last amount.
    count = amounts[-1] + 1 if counted and len(amounts) > 1 else 0
    while count < numbered and (count in amounts or not reads_as_a_step(lines[count])):
        count += 1
    amounts = [n for n in amounts if n < count]
    if headed or (counted and count == numbered):
        return count
    if len(amounts) < 2:
        return 0
    # Where steps end with a stop, a bare name is no step.
    return count if "。" in "".join(lines[count : count + 2]) else amounts[-1] + 1


def _introduction_length(lines: list[str]) -> int:
    """For a text with no headings: the lines before a list of ingredients that steps follow."""
    for number, line in enumerate(lines):
        if (
            _number_of(line) == 1
            or re.search("を.*(?:[るすくむぐうつぶて]|ます)。?$", line)
            and number
        ):
            break
        if looks_like_an_ingredient(line):
            return number if 0 < _list_length(lines[number:], False) < len(lines) - number else 0
    return 0


def _has_title(lines: list[str], set_apart: bool) -> bool:
    """For a text with no headings: whether its first line names the dish."""
    first = lines[0]
    if len(lines) < 2 or _number_of(first) or len(first) > _LONGEST_TITLE or BULLET.match(first):
        return False
    if _NO_STEP.fullmatch(first):
        return True
    if looks_like_an_ingredient(first) and not set_apart or "を" in first and is_step_like(first):
        return False
    if _list_length(lines[1:], headed=False):
        return True
    if _number_of(lines[1]) == 1 or set_apart:
        return not is_step_like(first) and not re.search("[るくむぐ]$", first)
    # Among sentences, a line with no stop and no grammar is a name.
    return not reads_as_a_step(first) and 2 * sum(map(is_step_like, lines[1:])) >= len(lines) - 1


def _read_preamble(page: Page, folded: str, preamble: list[Range], wraps: dict[int, int]) -> None:
    """Take the title and any introduction off the lines of a text whose steps have no heading."""
    lines = [folded[start:end] for start, end in preamble]
    gaps = [folded.count("\n", a[1], b[0]) for a, b in zip(preamble, preamble[1:], strict=False)]
    set_apart = len(gaps) > 1 and gaps[0] > min(gaps)
    broken = preamble[0][1] in wraps and not set_apart and not _number_of(lines[-1])
    introduction = _introduction_length(lines)
    if not broken and _has_title(lines, set_apart) or introduction and is_step_like(lines[0]):
        page.title = preamble[0]
        names = (n for n in range(1, introduction) if is_step_like(lines[n]))
        del preamble[: max(names, default=0) + 1]


def _step_line(folded: str, start: int, end: int) -> Range | None:
    """Of a numbered Markdown heading, only the number counts, unless a sentence follows it."""
    heading = re.compile("#{1,6} +").match(folded, start, end)
    if heading and _number_of(line := folded[heading.end() : end]):
        number_end = find_markers(folded, heading.end(), end)[0].end
        return heading.end(), end if re.search("[をは。]", line) else number_end
    return None if _NO_STEP.fullmatch(folded, start, end) else (start, end)


def read_page(plain: PlainText) -> Page:
    folded = fold_string(plain.string)
    (_, preamble), *sections = find_sections(folded)
    parts = {part for part, _ in sections}
    wraps = dict(wrapped_breaks(plain.string))
    page = Page()

    def texts(ranges: list[Range]) -> list[str]:
        return [folded[start:end] for start, end in ranges]

    steps_follow = any(
        lines if part == "steps" else _list_length(texts(lines), True) < len(lines)
        for part, lines in sections
        if part != "notes"
    )
    # Steps may come first, with the list after them or a later heading between them.
    if preamble and steps_follow and _number_of(texts(preamble)[0]) != 1:
        page.title = preamble.pop(0)
        listed = [n for n, line in enumerate(texts(preamble)) if looks_like_an_ingredient(line)]
        if listed and "ingredients" not in parts:
            page.ingredients += preamble[listed[0] :]
    elif preamble:
        _read_preamble(page, folded, preamble, wraps)
        sections.insert(0, ("preamble", preamble))
    for part, lines in sections:
        if part == "ingredients" and "steps" in parts:
            count = len(lines)
        else:
            count = (
                0 if part in ("steps", "notes") else _list_length(texts(lines), part != "preamble")
            )
        page.ingredients += lines[:count]
        for start, end in lines[count:] if part != "notes" else ():
            if page.step_lines and wraps.get(page.step_lines[-1][1]) == start:
                page.step_lines[-1] = page.step_lines[-1][0], end
            elif line := _step_line(folded, start, end):
                page.step_lines.append(line)
    return page


def find_recipe_steps(text: str) -> list[Step]:
    plain = PlainText(text)
    return in_original(plain, steps_of_lines(plain.string, read_page(plain).step_lines))


def title_of(text: str) -> str | None:
    plain = PlainText(text)
    title = read_page(plain).title
    return plain.string[slice(*title)].strip("#* 　") if title else None


def ingredient_lines(text: str) -> list[str]:
    """With their indents, and an empty line for each wider gap, since those end groups."""
    plain = PlainText(text)
    ranges, folded = read_page(plain).ingredients, fold_string(plain.string)
    gaps = [folded[a[1] : b[0]].count("\n") for a, b in zip(ranges, ranges[1:], strict=False)]
    usual, lines = min(gaps, default=0), []
    for (start, end), gap in zip(ranges, [0, *gaps], strict=False):
        before = folded[folded.rfind("\n", 0, start) + 1 : start]
        lines += [""] * (gap > usual) + [before * before.isspace() + plain.string[start:end]]
    return lines
