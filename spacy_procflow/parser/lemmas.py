"""The dictionary form of an action, from its stem and what follows it."""

import re

from .mentions import Mentions


def lemma(mentions: Mentions, concept: int) -> str:
    words = mentions.words
    first, last = mentions.starts[concept], mentions.ends[concept] - 1
    text, start, end = words.text.string, words.starts[first], words.ends[last]
    for follower, add, drop in words.lexicon.dictionary.endings_of(words.dictionary_rows[last]):
        if re.compile(follower).match(text, end):
            return text[start : end - drop] + add
    return text[start:end]
