"""What the concept models learn from, when some words have no label."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..errors import ProcflowError
from ..learning.arrays import Flags, Floats, Keys, run_starts
from ..learning.linear import Choices
from ..partial import with_rare_features
from ..words import Words
from .crf import Sentence


def word_choices(keys: Keys, gold: Flags) -> list[Choices]:
    """A text's labelled words."""
    known = gold.any(axis=1)
    if known.all():
        return [Choices(keys, gold, np.arange(len(gold)))]
    return with_rare_features(Choices(keys[:, known], gold[known], np.arange(known.sum())))


def _labelled(words: Words, gold: Flags) -> Iterator[slice]:
    for start, end in pairwise([*run_starts(words.sentences), len(words)]):
        if gold[start:end].any(axis=1).all():
            yield slice(start, end)


def crf_sentences(
    texts: Sequence[Words],
    keys: Sequence[Keys],
    confidences: Sequence[Floats],
    golds: Sequence[Flags],
) -> list[Sentence]:
    """crfsuite takes no partial labels, so a sentence with an unknown word is left out."""
    sentences = [
        Sentence(own[:, part], sure[part], gold[part].argmax(axis=1))
        for words, own, sure, gold in zip(texts, keys, confidences, golds, strict=True)
        for part in _labelled(words, gold)
    ]
    if not sentences:
        raise ProcflowError(
            "A CRF needs sentences whose every word is labelled, and the corpus has none. Add "
            'some, or set method = "lr+search".'
        )
    return sentences
