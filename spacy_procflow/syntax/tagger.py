"""Pointwise tagging: each word's classes, from the spelling around it alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Ints, Keys, around
from ..learning.hashing import feature_keys, join
from ..learning.linear import Choices, LinearModel, fit_softmax
from ..learning.storage import State
from .sentences import Sentences

Names = Sequence[str | None]


def word_keys(sentences: Sentences) -> Keys:
    numbers = sentences.numbers
    word = around(sentences.words, numbers, 3)
    shape, part, first, last = (
        around(values, numbers, 2)
        for values in (sentences.shapes, sentences.classes, sentences.first_one, sentences.last_one)
    )
    return feature_keys(
        [
            *word.values(),
            *(join(word[n], word[n + 1]) for n in (-2, -1, 0, 1)),
            *(join(word[n], word[n + 1], word[n + 2]) for n in (-2, -1, 0, 1)),
            *(values[n] for values in (shape, part, last) for n in (-1, 0, 1)),
            *(join(own[0], word[n]) for own in (shape, part, last) for n in (-1, 1)),
            *(join(word[0], other[n]) for other in (shape, part) for n in (-1, 1)),
            join(shape[0], part[0]),
            join(part[0], part[1], shape[1]),
            join(part[0], word[1], word[2]),
            join(word[1], part[2], shape[2]),
            join(word[0], part[-2], last[-1]),
            first[0],
            sentences.first_two,
            sentences.last_two,
            sentences.listed,
        ]
    )


@dataclass
class Classifier:
    """Logistic regression over named classes. With no labels to learn from, it has the one, ""."""

    names: list[str]
    linear: LinearModel

    def __call__(self, keys: Keys) -> Ints:
        return self.linear.scores(keys).argmax(axis=1)

    def named(self, classes: Ints) -> list[str]:
        return [self.names[number] for number in classes.tolist()]

    def is_one_of(self, classes: Ints, *names: str) -> Flags:
        return np.array([name in names for name in self.names])[classes]

    @classmethod
    def fit(
        cls,
        keys: Sequence[Keys],
        golds: Sequence[Names],
        *,
        epochs: int,
        seed: int,
        names: list[str] | None = None,
    ) -> "Classifier":
        """Only the items that have a name train."""
        names = names or sorted({name for gold in golds for name in gold if name}) or [""]
        numbers = {name: number for number, name in enumerate(names) if name}
        choices = []
        for part, gold in zip(keys, golds, strict=True):
            classes = np.array([numbers.get(name or "", -1) for name in gold], np.int64)
            if (known := classes >= 0).any():
                cells = classes[known, None] == np.arange(len(names))
                choices.append(Choices(part[:, known], cells, np.arange(len(cells))))
        if not choices:
            return cls(names, LinearModel(np.zeros(0, np.uint64), np.zeros((0, len(names)))))
        min_count = 2 if len(choices) > 100 else 1
        return cls(
            names, fit_softmax(choices, min_count=min_count, epochs=epochs, rate=0.3, seed=seed)
        )

    def to_state(self) -> State:
        return {"names": self.names, "linear": self.linear.to_state()}

    @classmethod
    def from_state(cls, state: State) -> "Classifier":
        return cls(state["names"], LinearModel.from_state(state["linear"]))


class Tags(NamedTuple):
    pos: Ints
    tags: Ints
    roles: Ints


class Tagger(NamedTuple):
    pos: Classifier
    tags: Classifier  # the corpus's own parts of speech
    roles: Classifier  # a first guess at the relation to the head, which shows where phrases end

    def __call__(self, keys: Keys) -> Tags:
        return Tags(*(classifier(keys) for classifier in self))


def fit_tagger(
    keys: Sequence[Keys], golds: Sequence[Sequence[Names]], seed: int
) -> tuple[Tagger, list[Tags]]:
    """From the gold names as (classifier, text, word), a tagger and the training texts' tags.

    Each half is tagged by a model of the other, so that the parser learns what errors to expect.
    """
    tagger = Tagger(*(Classifier.fit(keys, gold, epochs=4, seed=seed) for gold in golds))
    halves = [tagger, tagger]
    if len(keys) > 100:  # half of a small corpus would teach too little
        halves = [
            Tagger(
                *(
                    Classifier.fit(keys[n::2], gold[n::2], epochs=3, seed=seed, names=whole.names)
                    for whole, gold in zip(tagger, golds, strict=True)
                )
            )
            for n in (1, 0)
        ]
    return tagger, [halves[number % 2](part) for number, part in enumerate(keys)]
