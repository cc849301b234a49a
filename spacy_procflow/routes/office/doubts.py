"""Reasons not to trust an arrival in an office."""

import re
from collections.abc import Iterator, Sequence
from math import log

from ..actions import Move, Segment, carry_out
from ..plan import Plan
from ..words import read_words
from .actions import HIGHEST_COUNT, SIDES, STRAIGHT_ON, OfficeActions
from .wording import CLAUSE_ENDS, NOUNS, Wording, up_to

_MOST_FORCING = log(5)
_LEAST_PROBABILITY = 0.5
_ACTIONS = OfficeActions()
_ABOUT_TURN = re.compile(r"(?i)\b(turn (a?round|back)|u-?turn)\b")
_FROM_THE_END = re.compile(
    r"(?i)\b(penultimate|(second|third|2nd|3rd|next)[ -]((to|from)[ -](the )?)?last|last but one"
    r"|(second|third|2nd|3rd)( \w+)? from the (far )?end)\b"
)


def _quoted(text: str, segment: Segment) -> str:
    said = " ".join(text[segment.start : segment.end].split())
    return f'"{said}"' if len(said) <= 80 else f'"{said[:79]}…"'


def _wording(text: str, segment: Segment) -> Wording:
    return Wording([word.form for word in read_words(text[segment.start : segment.end])])


def _missing(action: str) -> str:
    return (
        f"says to {_ACTIONS.describe(action)}, and the map has none there. The route shown is a "
        "far less likely reading."
    )


def _unsupported(words: Wording, action: str) -> Iterator[str]:
    """The CRF must give every text some action, even one that says nothing of the kind."""
    if action == STRAIGHT_ON:
        if not {"AHEAD", "FACING", "END", "LAST"} & set(words.classes):
            yield "doesn't say which way to go."
    elif not {SIDES[action[2]], "same"} & set(words.forms):
        yield "doesn't say which way to go." if not words.ways else "names the other side."


def _miscounted(words: Wording, plan: Plan, move: Move) -> Iterator[str]:
    """Counts that no action has, or that were passed over because the map lacks them."""
    for at, number in enumerate(words.numbers):
        after = words.around(at, 4)[1]
        if number > HIGHEST_COUNT and after[0] in (*NOUNS, "on", "NTH", "COUNT"):
            yield f"counts beyond {HIGHEST_COUNT}, which is the limit."
        elif 1 < number <= HIGHEST_COUNT and move.action[3] != "Z":
            counted = ("DOOR",) if move.action.startswith("ED") else ("HALL",)
            own_side = words.side_of_clause(at) in (None, SIDES[move.action[2]])
            asked = f"{move.action[:3]}{number}"
            possible = _ACTIONS.go(plan, move.path[0], asked, first=True)
            if after[0] in counted and own_side and not possible and "SORRY" not in words.classes:
                yield _missing(asked)


def _out_of_order(words: Wording, taken: Sequence[str]) -> Iterator[str]:
    """A door "after you turn left", where no left turn came before."""
    for at in words.ways:
        clause = up_to(words.around(at, 8)[0], CLAUSE_ENDS)
        is_turn = "TURN" in clause[:2] or ("TAKE" in clause[:2] and "DOOR" not in clause)
        ordered = "AFTER" in clause or "before" in words.classes[:at][:1]
        if is_turn and ordered and words.forms[at] not in [SIDES.get(a[2]) for a in taken]:
            yield "has a turn out of order. Give the steps in the order walked."


def _about_segments(text: str, plan: Plan, reading: Sequence[tuple[Segment, Move]]) -> list[str]:
    warnings = []
    for number, (segment, move) in enumerate(reading):
        words = _wording(text, segment)
        faults = [*_unsupported(words, move.action), *_miscounted(words, plan, move)]
        if move.action.startswith("ED"):
            faults += _out_of_order(words, [earlier.action for earlier, _ in reading[:number]])
        if _FROM_THE_END.search(text[segment.start : segment.end]):
            faults.append("counts from the end, which is not followed. Count from the start.")
        warnings += [f"{_quoted(text, segment)} {fault}" for fault in faults[:1]]
    return warnings


def doubts(
    text: str,
    plan: Plan,
    reading: Sequence[tuple[Segment, Move]],
    own: Sequence[Segment],
    forcing: float,
    probability: float,
) -> list[str]:
    """`own` is the text's own reading, and `forcing` its log odds over the one taken."""
    start, end = reading[0][1].path[0], reading[-1][1].path[-1]
    impossible = own[len(carry_out(_ACTIONS, plan, start, (each.action for each in own))) :]
    if impossible and forcing > _MOST_FORCING:
        stuck = impossible[0]
        fault = next(_unsupported(_wording(text, stuck), stuck.action), _missing(stuck.action))
        warnings = [f"{_quoted(text, stuck)} {fault}"]
    else:
        warnings = _about_segments(text, plan, reading)
    if _ABOUT_TURN.search(re.split(r"(?i)\b(?:if|left|right)\b", text)[0]):
        warnings.append("Turning around is not followed. Give the start's heading after that turn.")
    if plan.room(end) is None:
        warnings.append("The directions end in a hallway, not at a door.")
    if probability < _LEAST_PROBABILITY:
        warnings.append(f"The directions fit other places too: this one has {probability:.0%}.")
    return warnings
