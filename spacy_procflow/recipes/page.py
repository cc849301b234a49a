"""The parts of a pasted recipe: title, ingredient list, steps and notes."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from ..text.characters import fold_string
from ..text.markers import find_markers
from ..text.plain import PlainText, Range
from ..text.steps import Step, in_original, steps_of_lines
from ..text.wraps import wrapped_breaks
from .amounts import looks_like_an_ingredient
from .headings import find_sections
from .unheaded import NO_STEP, list_length, number_of, opening_length

_MARKDOWN_HEADING = re.compile("#{1,6} +")


@dataclass
class Page:
    """Ranges of a text that has no inline marks."""

    title: Range | None = None
    ingredients: list[Range] = field(default_factory=list)
    step_lines: list[Range] = field(default_factory=list)


def _step_line(folded: str, start: int, end: int) -> Range | None:
    """Of a numbered Markdown heading, only the number counts, unless a sentence follows it."""
    heading = _MARKDOWN_HEADING.match(folded, start, end)
    if heading and number_of(line := folded[heading.end() : end]):
        number_end = find_markers(folded, heading.end(), end)[0].end
        return heading.end(), end if re.search("[をは。]", line) else number_end
    return None if NO_STEP.fullmatch(folded, start, end) else (start, end)


def read_page(plain: PlainText) -> Page:
    folded = fold_string(plain.string)
    (_, preamble), *sections = find_sections(folded)
    parts = {part for part, _ in sections}
    wraps = dict(wrapped_breaks(plain.string))
    page = Page()

    def texts(ranges: list[Range]) -> list[str]:
        return [folded[start:end] for start, end in ranges]

    steps_follow = any(
        lines if part == "steps" else list_length(texts(lines), True) < len(lines)
        for part, lines in sections
        if part != "notes"
    )
    # Steps may come first, with the list after them or a later heading between them.
    if preamble and steps_follow and number_of(texts(preamble)[0]) != 1:
        page.title = preamble.pop(0)
        listed = [n for n, line in enumerate(texts(preamble)) if looks_like_an_ingredient(line)]
        if listed and "ingredients" not in parts:
            page.ingredients += preamble[listed[0] :]
    elif preamble:
        opening = opening_length(folded, preamble, wraps)
        page.title = preamble[0] if opening else None
        sections.insert(0, ("preamble", preamble[opening:]))
    for part, lines in sections:
        if part == "ingredients" and "steps" in parts:
            count = len(lines)
        else:
            count = (
                0 if part in ("steps", "notes") else list_length(texts(lines), part != "preamble")
            )
        page.ingredients += lines[:count]
        for start, end in lines[count:] if part != "notes" else ():
            # A blockquote after a step is a note, unless the steps are themselves quoted.
            if folded[start] == ">" and page.step_lines and folded[page.step_lines[-1][0]] != ">":
                continue
            if page.step_lines and wraps.get(page.step_lines[-1][1]) == start:
                page.step_lines[-1] = page.step_lines[-1][0], end
            elif line := _step_line(folded, start, end):
                page.step_lines.append(line)
    return page


# Each stage asks again, for the same batch of texts.
@lru_cache(maxsize=64)
def _read(text: str) -> tuple[PlainText, Page]:
    plain = PlainText(text)
    return plain, read_page(plain)


def find_recipe_steps(text: str) -> list[Step]:
    plain, page = _read(text)
    return in_original(plain, steps_of_lines(plain.string, page.step_lines))


def title_of(text: str) -> str | None:
    plain, page = _read(text)
    return plain.string[slice(*page.title)].strip("#* 　") if page.title else None


def ingredient_lines(text: str) -> list[str]:
    """With their indents, and an empty line for each wider gap, since those end groups."""
    plain, page = _read(text)
    if not page.ingredients:
        return []
    ranges, folded = page.ingredients, fold_string(plain.string)
    gaps = [folded[a[1] : b[0]].count("\n") for a, b in zip(ranges, ranges[1:], strict=False)]
    usual, lines = min(gaps, default=0), []
    for (start, end), gap in zip(ranges, [0, *gaps], strict=False):
        before = folded[folded.rfind("\n", 0, start) + 1 : start]
        lines += [""] * (gap > usual) + [before * before.isspace() + plain.string[start:end]]
    return lines
