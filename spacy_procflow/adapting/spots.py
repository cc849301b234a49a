"""Places in a text that a person can be asked about."""

from collections.abc import Sequence
from typing import NamedTuple

KINDS = ("word", "boundary", "concept", "arc", "head")
MOST_OPTIONS = 9


class Option(NamedTuple):
    """Where an arc or a dependency may lead."""

    start: int
    end: int
    label: str = ""


class Spot(NamedTuple):
    kind: str
    text: int  # a place in the list of texts
    start: int
    end: int
    topic: str  # spots of one kind and topic are asked about together
    doubt: float
    guess: str = ""
    options: Sequence[Option] = ()
    labels: Sequence[str] = ()  # any of these can replace an option's own
    turned: Sequence[str] = ()  # those that the corpus draws the other way
