"""What all the views of a graph agree on."""

import re

_DOUBTFUL_BELOW = 0.8
_UNPRINTABLE = re.compile(r"[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def is_doubtful(score: float | None) -> bool:
    return score is not None and score < _DOUBTFUL_BELOW


def printable(text: str) -> str:
    """On one line, with nothing that a terminal would obey or XML refuse."""
    return _UNPRINTABLE.sub("\ufffd", " ".join(text.split()))
