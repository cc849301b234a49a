"""Varied copies of training directions: mirrored, recounted, recombined and roughened."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from ..words import CARDINALS, ORDINALS, cardinal, ordinal
from .actions import HIGHEST_COUNT, SIDES, STRAIGHT_ON
from .vocabulary import standard, word_classes


class Part(NamedTuple):
    """A segment's action, and the forms of its words."""

    action: str
    forms: list[str]


_OTHER = {"left": "right", "right": "left", "L": "R", "R": "L", "S": "S"}
_COUNTED = {"DOOR", "ROOM", "HALL", "JUNCTION", "TURN", "WAY", "CHANCE", "one", "of", "on"}


def mirrored(parts: Sequence[Part]) -> list[Part]:
    classes = iter(word_classes([form for part in parts for form in part.forms]))
    copies = []
    for action, forms in parts:
        swapped = [_OTHER[form] if next(classes) == "WAY" else form for form in forms]
        if SIDES.get(action[2]) in forms and SIDES[_OTHER[action[2]]] not in swapped:
            return list(parts)  # its "right" was taken for "right there"
        copies.append(Part(action[:2] + _OTHER[action[2]] + action[3], swapped))
    return copies


def recounted(part: Part, count: int) -> Part:
    """Shift "skip two doors, it's the third" to another count, if no other number is in play."""
    if part.action[3] == "Z":
        return part
    old, forms, classes = int(part.action[3]), list(part.forms), word_classes(part.forms)
    numbers = {
        at: ordinal(forms[at]) or cardinal(forms[at]) or 0
        for at, own in enumerate(classes)
        if (own == "NTH" and (forms[at] != "first" or _COUNTED & set(classes[at + 1 : at + 2])))
        or (own == "COUNT" and _COUNTED & set(classes[at + 1 : at + 3]))
    }
    said = set(numbers.values())
    unshifted = "first" in forms and 1 not in said and old > 1
    implied = old - 1 not in said and {"SKIP", "NOT", "NEXT", "NEAREST"} & set(classes) and old < 3
    if (
        not said
        or not said <= {old, old - 1}
        or min(said) + count - old < 1
        or unshifted
        or implied
    ):
        return part
    for at, number in numbers.items():
        forms[at] = (ORDINALS if classes[at] == "NTH" else CARDINALS)[number + count - old]
    return Part(f"{part.action[:3]}{count}", forms)


def _roughened(part: Part, random: Random, unpunctuated: bool) -> Part:
    forms = [
        "<unknown>" if own == form and len(form) > 3 and random.random() < 0.15 else form
        for form, own in zip(part.forms, word_classes(part.forms), strict=True)
        if form[0].isalnum() or not unpunctuated
    ]
    return Part(part.action, forms or part.forms)


def _recombined(texts: Sequence[list[Part]], random: Random) -> list[Part]:
    opening, ending = random.choice(texts), random.choice(texts)
    middles = random.choice(texts)[1:-1]
    return opening[:1] + middles + ending[-1:] if min(len(opening), len(ending)) > 1 else opening


def varied_copies(texts: Sequence[list[Part]], copies: int, seed: int) -> Iterator[list[Part]]:
    random = Random(seed)
    texts = [[Part(p.action, [standard(f) for f in p.forms]) for p in parts] for parts in texts]
    counts = range(1, HIGHEST_COUNT + 1)
    for copy in range(copies):
        for parts in texts:
            if copy % 3 == 2:
                parts = _recombined(texts, random)
            if copy % 2 == 0:
                parts = mirrored(parts)
            if copy:
                parts = [
                    recounted(part, random.choice(counts)) if random.random() < 0.7 else part
                    for part in parts
                ]
            # So that directions which stop short of a door are not given one.
            if len(parts) > 1 and parts[-1].action != STRAIGHT_ON and random.random() < 0.03:
                parts = parts[:-1]
            unpunctuated = random.random() < 0.15
            yield [_roughened(part, random, unpunctuated) for part in parts]
