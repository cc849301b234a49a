"""Dividing a text into steps."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from .characters import fold_string
from .markers import BULLET, SHAPE
from .numbering import printed_numbers
from .plain import PlainText, Range
from .wraps import LINE, wrapped_breaks


class Step(NamedTuple):
    """A step's text, without its printed number or bullet."""

    start: int
    end: int
    number: int


def find_lines(text: str) -> list[Range]:
    """The lines that hold something, with those that break off joined to the next."""
    continued = {end for _, end in wrapped_breaks(text)}
    lines: list[Range] = []
    for line in LINE.finditer(fold_string(text)):
        start = lines.pop()[0] if line.start() in continued else line.start()
        lines.append((start, line.end()))
    return lines


def _trimmed(folded: str, start: int, end: int) -> Range:
    """The range without its white space and its bullet."""
    piece = folded[start:end]
    start, end = end - len(piece.lstrip()), start + len(piece.rstrip())
    bullet = BULLET.match(folded, start, end)
    return bullet.end() if bullet else start, max(start, end)


def _without_shapes(folded: str, lines: list[Range]) -> list[Range]:
    """A shape such as ● is a bullet before a space, or when most lines open with it."""
    shapes = [SHAPE.match(folded, start, end) for start, end in lines]
    if not any(shapes):
        return lines
    counts = Counter(shape[0] for shape in shapes if shape)
    bullets = {s for s, count in counts.items() if s[-1] == " " or count > max(len(lines) / 2, 1)}
    return [
        (shape.end() if shape and shape[0] in bullets else start, end)
        for shape, (start, end) in zip(shapes, lines, strict=True)
    ]


def steps_of_lines(
    text: str, lines: Sequence[Range], *, each_is_a_step: bool = False
) -> list[Step]:
    """Split lines at printed numbers. An unnumbered line among numbered ones continues a step."""
    folded = fold_string(text)
    lines = _without_shapes(folded, [_trimmed(folded, start, end) for start, end in lines])
    steps: list[Step] = []
    printed = None
    for (start, end), markers in zip(lines, printed_numbers(folded, lines), strict=True):
        edges = [marker.start for marker in markers] + [end]
        if not markers or edges[0] > start:
            if printed is None or each_is_a_step:
                steps.append(Step(start, edges[0], steps[-1].number + 1 if steps else 1))
            elif any(map(str.isalnum, folded[steps[-1].end : start])):
                # The step goes on after something that is no part of it, such as a heading.
                steps.append(Step(start, edges[0], steps[-1].number))
            else:
                steps[-1] = steps[-1]._replace(end=edges[0])
        for marker, stop in zip(markers, edges[1:], strict=True):
            # Markdown lets every item be "1."
            number = steps[-1].number + 1 if marker.number == printed else marker.number
            steps.append(Step(marker.end, stop, number))
            printed = marker.number
    trimmed = [Step(*_trimmed(folded, start, end), number) for start, end, number in steps]
    return [step for step in trimmed if step.start < step.end]


def in_original(plain: PlainText, steps: Sequence[Step]) -> list[Step]:
    return [Step(*plain.original(start, end), number) for start, end, number in steps]


def find_steps(text: str) -> list[Step]:
    plain = PlainText(text)
    return in_original(plain, steps_of_lines(plain.string, find_lines(plain.string)))
