"""Dividing a text into steps."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .characters import fold_string
from .markers import BULLET, Marker, find_markers
from .wraps import wrapped_breaks

_CONTENT = re.compile(r"[^\n ](?:[^\n]*[^\n ])?")
_BEFORE_A_NUMBER = "。.!?♪ )"
Range = tuple[int, int]


class Step(NamedTuple):
    """A step's text, without its printed number or bullet."""

    start: int
    end: int
    number: int


def find_lines(text: str) -> list[Range]:
    """The lines that hold something, with those that break off joined to the next."""
    continued = {end for _, end in wrapped_breaks(text)}
    lines: list[Range] = []
    for line in _CONTENT.finditer(fold_string(text)):
        start = lines.pop()[0] if line.start() in continued else line.start()
        lines.append((start, line.end()))
    return lines


def _trimmed(folded: str, start: int, end: int) -> Range:
    """The range without its white space and its bullet."""
    piece = folded[start:end]
    start, end = end - len(piece.lstrip()), start + len(piece.rstrip())
    bullet = BULLET.match(folded, start, end)
    return bullet.end() if bullet else start, max(start, end)


def _printed_numbers(folded: str, lines: Sequence[Range]) -> list[list[Marker]]:
    """For each line, those of its markers that number a step."""
    found = [find_markers(folded, start, end) for start, end in lines]
    openers = [
        markers[0] if markers and markers[0].start == start else None
        for markers, (start, _) in zip(found, lines, strict=True)
    ]
    # A bare number may be a quantity, so it takes a 1 and a 2 to make a numbering.
    bare = {opener.number for opener in openers if opener and opener.style == "bare"}
    styles = {
        opener.style
        for place, opener in enumerate(openers)
        if opener
        and (place == 0 and opener.number == 1 and not opener.surely_refers or not opener.may_refer)
        and (opener.style != "bare" or bare >= {1, 2})
    }
    accepted: list[list[Marker]] = []
    last: Marker | None = None
    for markers, opener in zip(found, openers, strict=True):
        accepted.append([])
        for marker in markers:
            is_next = marker.number == (last.number + 1 if last else 1)
            in_style = marker.style == last.style if last else marker.style in styles
            if marker is opener:
                clear = not marker.may_refer and (marker.style != "bare" or marker.number == 1)
                numbers_a_step = marker.style in styles and (clear or (is_next and in_style))
            else:
                after_stop = folded[marker.start - 1] in _BEFORE_A_NUMBER
                begins = not last and after_stop and not marker.may_refer
                numbers_a_step = (
                    is_next
                    and marker.style not in ("bare", "comma")
                    and (in_style or (begins and _is_followed_up(marker, found)))
                    and (after_stop or not marker.may_refer and marker.style != "dot")
                )
            if numbers_a_step and not (marker.may_refer and marker.surely_refers):
                accepted[-1].append(marker)
                last = marker
    return accepted


def _is_followed_up(first: Marker, found: list[list[Marker]]) -> bool:
    return any(
        marker.number == 2 and marker.style == first.style and marker.start > first.start
        for markers in found
        for marker in markers
    )


def steps_of_lines(
    text: str, lines: Sequence[Range], *, each_is_a_step: bool = False
) -> list[Step]:
    """Split lines at printed numbers. An unnumbered line among numbered ones continues a step."""
    folded = fold_string(text)
    lines = [_trimmed(folded, start, end) for start, end in lines]
    steps: list[Step] = []
    printed = None
    for (start, end), markers in zip(lines, _printed_numbers(folded, lines), strict=True):
        edges = [marker.start for marker in markers] + [end]
        if not markers or edges[0] > start:
            if printed is not None and not each_is_a_step:
                steps[-1] = steps[-1]._replace(end=edges[0])
            else:
                steps.append(Step(start, edges[0], steps[-1].number + 1 if steps else 1))
        for marker, stop in zip(markers, edges[1:], strict=True):
            # Markdown lets every item be "1."
            number = steps[-1].number + 1 if marker.number == printed else marker.number
            steps.append(Step(marker.end, stop, number))
            printed = marker.number
    trimmed = [Step(*_trimmed(folded, start, end), number) for start, end, number in steps]
    return [step for step in trimmed if step.start < step.end]


def find_steps(text: str) -> list[Step]:
    return steps_of_lines(text, find_lines(text))
