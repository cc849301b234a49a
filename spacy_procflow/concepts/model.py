"""From words to a distribution over BIOES classes, and from that to concepts."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, Keys, log_softmax, running_total
from ..learning.linear import Choices, LinearModel, fit_softmax
from ..learning.networks import ItemNetwork
from ..learning.sequences import best_valid_classes, decode_spans
from ..learning.storage import State
from ..learning.training import folds, in_parallel
from ..text.words import Words
from .features import WordFeatures

FEATURE_SETS = ("rich", "paper")
_NETWORK_SHAPE = {"embedding": 32, "width": 64, "depth": 2, "min_count": 2}
_LINEAR_SHARE = 0.5
_LEAST_WEIGHT = 0.1


@dataclass(frozen=True)
class ConceptSettings:
    features: str = "rich"
    networks: int = 0
    epochs: int = 20
    seed: int = 0


class Concepts(NamedTuple):
    """Ranges of `Words`, in order."""

    starts: Ints
    ends: Ints
    tags: Ints
    scores: Floats


def decode(log_probabilities: Floats, words: Words) -> Concepts:
    """The best valid sequence. A concept is as sure as the least sure of its words."""
    classes = best_valid_classes(log_probabilities, words.sentences)
    starts, ends, tags = decode_spans(classes)
    sureness = np.where(classes > 0, log_probabilities[np.arange(len(classes)), classes], 0)
    return Concepts(starts, ends, tags, np.exp(np.minimum.reduceat(sureness, starts)))


def _linear_keys(features: WordFeatures, settings: ConceptSettings) -> Keys:
    return features.paper_keys() if settings.features == "paper" else features.rich_keys()


def _choices(
    features: Sequence[WordFeatures], golds: Sequence[Flags], settings: ConceptSettings
) -> list[Choices]:
    return [
        Choices(_linear_keys(each, settings), gold, np.arange(len(gold)))
        for each, gold in zip(features, golds, strict=True)
    ]


@dataclass
class ConceptModel:
    """Logistic regression, averaged with any number of networks."""

    settings: ConceptSettings
    linear: LinearModel
    networks: list[ItemNetwork] = field(default_factory=list)

    def log_probabilities(self, features: Sequence[WordFeatures]) -> list[Floats]:
        keys = np.hstack([_linear_keys(each, self.settings) for each in features])
        scores = self.linear.scores(keys)
        if self.networks:
            items = [each.items() for each in features]
            read = np.mean([np.vstack(network.scores(items)) for network in self.networks], axis=0)
            scores = _LINEAR_SHARE * scores + (1 - _LINEAR_SHARE) * read
        edges = running_total(np.array([len(each.words) for each in features]))
        return np.split(log_softmax(scores), edges[1:-1])

    @classmethod
    def fit(
        cls, features: Sequence[WordFeatures], golds: Sequence[Flags], settings: ConceptSettings
    ) -> "ConceptModel":
        linear = fit_softmax(
            _choices(features, golds, settings),
            min_count=2 if len(golds) > 100 else 1,
            rate=0.2,
            seed=settings.seed,
        ).pruned(_LEAST_WEIGHT)
        items = [each.items() for each in features]
        fit = partial(ItemNetwork.fit, items, golds, shape=_NETWORK_SHAPE, epochs=settings.epochs)
        networks = in_parallel(
            [partial(fit, seed=settings.seed + n) for n in range(settings.networks)]
        )
        return cls(settings, linear, networks)

    def to_state(self) -> State:
        return {
            "settings": asdict(self.settings),
            "linear": self.linear.to_state(),
            "networks": [network.to_state() for network in self.networks],
        }

    @classmethod
    def from_state(cls, state: State) -> "ConceptModel":
        networks = [ItemNetwork.from_state(each) for each in state["networks"]]
        settings = ConceptSettings(**state["settings"])
        return cls(settings, LinearModel.from_state(state["linear"]), networks)


def jackknife(
    features: Sequence[WordFeatures], golds: Sequence[Flags], settings: ConceptSettings
) -> list[Concepts]:
    """Each document's concepts, by a logistic regression that was fitted without it."""
    choices = _choices(features, golds, settings)
    found = []
    for fold in folds(len(choices), 3):
        others = choices[: fold[0]] + choices[fold[-1] + 1 :]
        linear = fit_softmax(others or choices, min_count=2, epochs=4, rate=0.2, seed=settings.seed)
        for number in fold:
            scores = log_softmax(linear.scores(choices[number].keys))
            found.append(decode(scores, features[number].words))
    return found
