"""The dictionary form of an action, from its stem and what follows it."""

import re
from functools import cache

import numpy as np

from .mentions import Mentions

_compiled = cache(re.compile)


def lemmas(mentions: Mentions) -> list[str | None]:
    """None for each concept that is no action."""
    words, actions = mentions.words, np.flatnonzero(mentions.is_action)
    text, last = words.text.string, mentions.ends[actions] - 1
    columns = words.starts[mentions.starts[actions]], words.ends[last], words.dictionary_rows[last]

    def lemma(start: int, end: int, row: int) -> str:
        for follower, add, drop in words.lexicon.dictionary.endings_of(row):
            if _compiled(follower).match(text, end):
                return text[start : end - drop] + add
        return text[start:end]

    found = map(lemma, *(column.tolist() for column in columns))
    return [next(found) if is_action else None for is_action in mentions.is_action.tolist()]
