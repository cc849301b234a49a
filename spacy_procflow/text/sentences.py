"""Where sentences begin."""

import re

import numpy as np

from ..learning.arrays import Ints
from .folding import FoldedText

# A full stop ends a sentence before a space, or after Japanese; 1.5 and a.m end nothing.
# A pattern that opens with a set of characters is the quickest to search for.
_SENTENCE_END = re.compile(
    r"[。!?♪\n.](?:(?<!\.)|(?=[ \n])|(?<=[^\x00-\x7f]\.))[。.!?♪)」』】\n ]*"
)


def sentence_starts(text: FoldedText) -> Ints:
    """The position after each sentence's end."""
    return np.fromiter((end.end() for end in _SENTENCE_END.finditer(text.string)), np.int64)
