"""Asking at the terminal: one key for each answer, saved at once."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from .asking import SKIP, heading, keyed, menu, option_lines
from .sheet import Row, Sheet

_KEYS = "s skip, u back, q quit"
# Each key moves the start (0) or the end (1), to the left or the right.
_MOVES = {"[": (0, -1), "]": (0, 1), ",": (1, -1), ".": (1, 1)}
_UNIT = re.compile(r"[A-Za-z]+|\d+|\S")


def _moved(sheet: Sheet, row: Row, side: int, direction: int) -> Row:
    """By a character, or by a whole Latin word or number."""
    units = _UNIT.finditer(sheet.texts[row.spot.text].text, *sheet.window(row.number))
    edges = [row.spot.start, row.spot.end]
    beyond = [e for unit in units if ((e := unit.span()[side]) - edges[side]) * direction > 0]
    edges[side] = min(beyond, key=lambda edge: edge * direction, default=edges[side])
    start, end = edges
    return row._replace(spot=row.spot._replace(start=start, end=end)) if start < end else row


def _screen(sheet: Sheet, rows: Sequence[Row], row: Row) -> str:
    spot = row.spot
    # A question's places stand on lines that follow one another.
    shift = row.line - rows.index(row)
    places = [other for n, other in enumerate(rows) if other.line - n == shift]
    left = sum(not other.key for other in rows)
    guess = f"  (now: {spot.guess or 'none'})" if spot.kind in ("concept", "boundary") else ""
    moves = "[ ] move the start, and , . the end; " * (spot.kind in ("word", "concept"))
    moves += "/ another label; " * bool(spot.labels)
    lines = [f"{'>' if other == row else ' '} {sheet.show(other)}" for other in places]
    options = option_lines(spot, sheet.texts[spot.text].text)
    title = heading(spot.kind, sheet.tags) + guess
    return "\n".join(["", title, *lines, *options, f"{moves}{_KEYS}; {left} left"])


def ask(sheet: Sheet, rows: list[Row], next_key: Callable[[], str]) -> None:
    """Go through the rows that have no answer yet, and keep `rows` as the file is."""
    todo, place = [n for n, row in enumerate(rows) if not row.key], 0
    while place < len(todo):
        row = rows[todo[place]]
        print(_screen(sheet, rows, row), flush=True)
        key = unicodedata.normalize("NFKC", next_key())
        if key == "/" and row.spot.labels:
            print(f"Label: {menu(row.spot.labels)}. Then the number of its target.", flush=True)
            label = keyed(row.spot.labels).get(next_key(), "?")
            key = f"{next_key()} {label}"
        if key in ("q", ""):
            return
        if key == "u":
            place = max(place - 1, 0)
        elif key in _MOVES and row.spot.kind in ("word", "concept"):
            rows[todo[place]] = _moved(sheet, row, *_MOVES[key])
        elif (answer := sheet.answer(row._replace(key=key))) or key == SKIP:
            rows[todo[place]] = row._replace(key=answer and answer.tag or key)
            sheet.write(rows[todo[place]])
            place += 1
        else:
            print("That key is no answer here.")
