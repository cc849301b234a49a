"""Reasons not to trust an arrival in an office."""

import re
from collections.abc import Iterator, Sequence
from math import log

from ..actions import Move, Segment, carry_out
from ..plan import Plan
from ..words import cardinal, ordinal, read_words
from .actions import HIGHEST_COUNT, SIDES, STRAIGHT_ON, OfficeActions
from .vocabulary import standard, word_classes

_MOST_FORCING = log(10)
_LEAST_PROBABILITY = 0.5
_ABOUT_TURN = re.compile(r"\b(turn (a?round|back)|u-?turn|behind you)\b", re.IGNORECASE)


def _quoted(text: str, segment: Segment) -> str:
    said = " ".join(text[segment.start : segment.end].split())
    return f'"{said}"' if len(said) <= 80 else f'"{said[:79]}…"'


def _forced(text: str, plan: Plan, taken: Sequence[Move], own: Sequence[Segment]) -> Iterator[str]:
    actions = OfficeActions()
    possible = carry_out(actions, plan, taken[0].path[0], (each.action for each in own))
    if len(possible) < len(own):
        stuck = own[len(possible)]
        yield (
            f"{_quoted(text, stuck)} says to {actions.describe(stuck.action)}, and the map has "
            "none there. The route shown is a far less likely reading."
        )


def _unsupported(text: str, segment: Segment) -> Iterator[str]:
    """The CRF must give every text some action, even one that says nothing of the kind."""
    forms = [standard(word.form) for word in read_words(text[segment.start : segment.end])]
    classes = word_classes(forms)
    if segment.action == STRAIGHT_ON:
        if not {"AHEAD", "FACING", "END", "LAST"} & set(classes):
            yield f"{_quoted(text, segment)} doesn't say that the door is straight ahead."
    elif SIDES[segment.action[2]] not in forms and "same" not in forms:
        yield f"{_quoted(text, segment)} doesn't say {SIDES[segment.action[2]]}."
    for form, following in zip(forms, classes[1:], strict=False):
        number = ordinal(form) or cardinal(form) or 0
        if number > HIGHEST_COUNT and following in (
            "DOOR",
            "HALL",
            "ROOM",
            "WAY",
            "TURN",
            "on",
            "one",
        ):
            yield f"{_quoted(text, segment)} counts to {number}; the limit is {HIGHEST_COUNT}."


def doubts(
    text: str,
    plan: Plan,
    reading: Sequence[tuple[Segment, Move]],
    own: Sequence[Segment],
    forcing: float,
    probability: float,
) -> list[str]:
    """`own` is the text's own reading, and `forcing` its log odds over the one taken."""
    moves = [move for _, move in reading]
    warnings = list(_forced(text, plan, moves, own)) if forcing > _MOST_FORCING else []
    if not warnings:
        warnings += [each for segment, _ in reading for each in _unsupported(text, segment)]
    if _ABOUT_TURN.search(re.split(r"(?i)\b(?:if|left|right)\b", text)[0]):
        warnings.append("Turning around is not followed. Give the start's heading after that turn.")
    if plan.room(moves[-1].path[-1]) is None:
        warnings.append("The directions end in a hallway, not at a door.")
    if probability < _LEAST_PROBABILITY:
        warnings.append(f"The directions fit other places too: this one has {probability:.0%}.")
    return warnings
