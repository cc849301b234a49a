"""The words of maze directions, as a model sees them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...learning.arrays import Flags, Keys
from ..keys import as_keys
from ..words import STOPS, Word, cardinal, ordinal
from .facts import count_name
from .lexicon import stem

_ARTICLES = ("the", "a", "an", "your")
_COUNTS = {"once": 1, "twice": 2, "next": 1}


@dataclass
class Wording:
    words: list[Word]
    things: list[str | None]  # the landmark or count that each word names
    keys: Keys  # (template, word)
    fresh: Flags  # whether each word opens a sentence


def _thing(form: str, lexicon: Mapping[str, str]) -> tuple[str | None, str]:
    """What a word names, and the class that stands for it in its neighbours' features."""
    if count := cardinal(form):
        return count_name(count), "<digit>" if form.isdigit() else "<count>"
    if count := ordinal(form) or _COUNTS.get(form):
        return count_name(count), form if form in _COUNTS else "<nth>"
    name = lexicon.get(stem(form))
    return name, "<mark>" if name else stem(form)


def _sentence_features(forms: list[str], classes: list[str], lost: bool) -> list[list[str]]:
    features = []
    for at, (form, own) in enumerate(zip(forms, classes, strict=True)):
        before = [c for c in ["^", "^", *classes[:at]] if c not in _ARTICLES]
        after = [c for c in [*classes[at + 1 :], "$", "$"] if c not in _ARTICLES]
        # The word that governs a landmark: "past" in "past the red brick".
        head = next(c for c in reversed(before) if c != "<mark>")
        each = [
            f"c={own}",
            f"w={stem(form)}",
            f"-1={before[-1]} {own}",
            f"+1={own} {after[0]}",
            f"-2={before[-2]} {before[-1]} {own}",
            f"+2={own} {after[0]} {after[1]}",
            f"before={before[-1]}",
            f"after={after[0]}",
            f"lost={lost} first={at == 0}",
        ]
        if own.startswith("<"):
            each += [f"head={head} {own}", f"opener={classes[0]} {own}"]
            each += [f"near-={c} {own}" for c in dict.fromkeys(before[-5:])]
            each += [f"near+={c} {own}" for c in dict.fromkeys(after[:4])]
        if at in (0, len(forms) - 1):
            edge = "first" if at == 0 else "last"
            each += [f"{edge} has={c}" for c in dict.fromkeys(classes)]
        features.append(each)
    return features


def read_wording(words: Sequence[Word], lexicon: Mapping[str, str], lost: bool) -> Wording:
    """`lost` says that the first sentence starts from an unknown heading."""
    sentences: list[list[Word]] = [[]]
    for word in words:
        if word.form in STOPS:
            sentences.append([])
        elif word.form[0].isalnum() or (word.form == "," and sentences[-1]):
            sentences[-1].append(word)
    kept, things, features, fresh = [], [], [], []
    for number, sentence in enumerate(filter(None, sentences)):
        forms = [word.form for word in sentence]
        named = [_thing(form, lexicon) for form in forms]
        kept += sentence
        things += [thing for thing, _ in named]
        features += _sentence_features(forms, [c for _, c in named], lost and number == 0)
        fresh += [at == 0 for at in range(len(sentence))]
    return Wording(kept, things, as_keys(features), np.array(fresh))
