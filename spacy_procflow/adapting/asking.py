"""How a question is shown, and what each key answers."""

import re
import unicodedata
from collections.abc import Sequence

from .answers import Answer
from .spots import Spot

SKIP = "s"
# Not y, n, s, q or u, which mean something else.
TAG_KEYS = "123456789abcdefghijklmoprtvwxz"
_REACH = 28  # columns on each side
_HIDDEN = re.compile(r"[\0-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_QUESTIONS = {
    "word": "Is this one word?  y yes, n no. Or yes, and it is the concept:",
    "boundary": "Does a word end at the mark?  y yes, n no",
    "concept": "Which concept is exactly this?",
    "arc": "Where does this concept flow?  0 nowhere: it is the end",
    "head": "Which word does this depend on?",
}


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def shown(text: str) -> str:
    """On one line and without our brackets, with each character in its place."""
    return _HIDDEN.sub("↵", text.replace("\t", " ")).replace("【", "〖").replace("】", "〗")


def window(text: str, start: int, end: int, reach: int = _REACH) -> tuple[int, int]:
    """As much as fits on each side, without white space at its ends."""
    first, last = start, end
    while first and _width(text[first - 1 : start]) <= reach:
        first -= 1
    while last < len(text) and _width(text[end : last + 1]) <= reach:
        last += 1
    return start - len(text[first:start].lstrip()), end + len(text[end:last].rstrip())


def in_context(
    text: str, start: int, end: int, within: tuple[int, int], reach: int = _REACH
) -> str:
    """Padded, so that the brackets of several places line up."""
    left, right = shown(text[within[0] : start]), shown(text[end : within[1]])
    return f"{' ' * (reach - _width(left))}{left}【{shown(text[start:end])}】{right}"


def keyed(names: Sequence[str]) -> dict[str, str]:
    return dict(zip(TAG_KEYS, names, strict=False))


def menu(names: Sequence[str]) -> str:
    return ", ".join(f"{key} {shown(name)}" for key, name in keyed(names).items())


def heading(kind: str, tags: Sequence[str]) -> str:
    return _QUESTIONS[kind] + f"  {menu(tags)}, 0 none" * (kind in ("word", "concept"))


def option_lines(spot: Spot, text: str) -> list[str]:
    return [
        f"    {key} {shown(option.label) + '←' * (option.label in spot.turned):10}"
        + in_context(text, *option[:2], window(text, *option[:2], 20), 20)
        for key, option in enumerate(spot.options, 1)
    ]


def read_key(spot: Spot, key: str, tags: Sequence[str]) -> Answer | None:
    """None if the key is no answer to this spot. A tag's name stands for its key."""
    if spot.kind in ("word", "concept"):
        by_key = {"0": "", **keyed(tags)}
        if (tag := key if key in tags else by_key.get(key)) is not None:
            return Answer(spot, tag=tag)
    if spot.kind in ("word", "boundary"):
        return Answer(spot, key.lower() == "y") if key.lower() in ("y", "n") else None
    if spot.kind == "arc" and key == "0":
        return Answer(spot)
    options = {str(number): option for number, option in enumerate(spot.options, 1)}
    chosen = []
    for item in key.split(",") if spot.kind == "arc" else [key]:
        option, label = options.get(item.strip()[:1]), item.strip()[1:].strip()
        if option is None or (label and label not in spot.labels):
            return None
        chosen.append(option._replace(label=label or option.label))
    return Answer(spot, options=chosen)
