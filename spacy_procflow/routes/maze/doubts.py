"""Reasons not to trust a walk through a maze."""

from collections.abc import Iterable

from ...learning.arrays import Floats
from ..lattice import Scores
from .facts import RELATIONS, MoveFacts
from .features import Wording
from .weights import Grounding

_LEAST_PROBABILITY = 0.5
# Log odds by which a move elsewhere in the maze may suit a segment better than the one taken.
_MOST_FORCING = 6.0
# A word with this vote for an action of its own ("three", "to the lamp") must be honoured.
_CLEAR_DEMAND = 1.0
_DEMANDS = [RELATIONS.index(name) for name in ("asked", "steps", "until", "reached")]


def doubts(
    text: str,
    wording: Wording,
    votes: Floats,
    scores: Scores,
    facts: MoveFacts,
    reading: Iterable[tuple[slice, int]],
    probability: float,
) -> list[str]:
    """`reading` pairs each segment's words with its move."""
    warnings = []
    demands = votes[:, Grounding.RELATED][:, _DEMANDS].sum(axis=1)
    for span, move in reading:
        fits = scores.words[span, 1].sum(axis=0)
        ignored = any(
            thing and demand > _CLEAR_DEMAND and not facts.related(thing)[:, move].any()
            for thing, demand in zip(wording.things[span], demands[span], strict=True)
        )
        if ignored or fits.max() - fits[move] > _MOST_FORCING:
            words = wording.words[span]
            said = " ".join(text[words[0].start : words[-1].end].split())
            warnings.append(f'The map forces an unlikely reading of "{said}".')
    if probability < _LEAST_PROBABILITY:
        warnings.append(f"The directions fit other places too: this one has {probability:.0%}.")
    return warnings
