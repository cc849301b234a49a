"""Places in a text that a person can be asked about."""

from typing import NamedTuple

KINDS = ("word", "boundary", "concept", "arc", "head")
MOST_OPTIONS = 8


class Option(NamedTuple):
    """Where an arc or a dependency may lead."""

    start: int
    end: int
    label: str = ""
    is_turned: bool = False  # the corpus draws this arc the other way


class Spot(NamedTuple):
    kind: str
    text: int  # a place in the list of texts
    start: int
    end: int
    topic: str  # spots of one kind and topic are asked about together
    doubt: float
    guess: str = ""
    options: tuple[Option, ...] = ()
