"""From words to a distribution over BIOES classes, and from that to concepts."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, Keys, log_softmax
from ..learning.linear import LinearModel, fit_softmax
from ..learning.networks import ItemNetwork
from ..learning.sequences import best_valid_classes, decode_spans
from ..learning.storage import State
from ..learning.training import in_parallel
from ..words import Words
from .crf import Crf
from .features import WordFeatures
from .lessons import crf_sentences, word_choices
from .sasada import character_keys, each_on_its_own, sequence_keys

FEATURE_SETS = ("rich", "paper", "characters")
METHODS = ("lr", "lr+search", "lr+crf", "crf")
_NETWORK_SHAPE = {"embedding": 32, "width": 64, "depth": 2, "min_count": 2}
_LEAST_WEIGHT = 0.1


@dataclass(frozen=True)
class ConceptSettings:
    features: str = "rich"
    networks: int = 0
    epochs: int = 20
    seed: int = 0
    method: str = "lr+search"

    @property
    def searches(self) -> bool:
        return self.method != "lr"


class Concepts(NamedTuple):
    """Ranges of `Words`, in order."""

    starts: Ints
    ends: Ints
    tags: Ints
    scores: Floats


def decode(log_probabilities: Floats, words: Words, search: bool = True) -> Concepts:
    """The best valid sequence. A concept is as sure as the least sure of its words."""
    classes = (best_valid_classes if search else each_on_its_own)(
        log_probabilities, words.sentences
    )
    starts, ends, tags = decode_spans(classes)
    sureness = np.where(classes > 0, log_probabilities[np.arange(len(classes)), classes], 0)
    return Concepts(starts, ends, tags, np.exp(np.minimum.reduceat(sureness, starts)))


def _linear_keys(features: WordFeatures, settings: ConceptSettings) -> Keys:
    if settings.features == "characters":
        return character_keys(features.words)
    return features.paper_keys() if settings.features == "paper" else features.rich_keys()


def _crf_keys(features: WordFeatures, settings: ConceptSettings) -> Keys:
    is_plain = settings.method == "crf"
    return _linear_keys(features, settings) if is_plain else sequence_keys(features.words)


def _fit_linear(
    keys: Sequence[Keys], golds: Sequence[Flags], seed: int, epochs: int
) -> LinearModel:
    choices = [each for lesson in zip(keys, golds, strict=True) for each in word_choices(*lesson)]
    min_count = 2 if sum(gold.any(axis=1).all() for gold in golds) > 100 else 1
    return fit_softmax(choices, min_count=min_count, epochs=epochs, rate=0.2, seed=seed)


def _as_unseen(keys: Sequence[Keys], golds: Sequence[Flags], seed: int) -> list[Floats]:
    """Each text's log-probabilities, by a logistic regression that was fitted without it."""
    found: dict[int, Floats] = {}
    is_full = np.array([gold.any(axis=1).all() for gold in golds])
    # Each fold has its share of the fully labelled texts, and of the others.
    kinds = [np.flatnonzero(is_full), np.flatnonzero(~is_full)]
    for parts in zip(*(np.array_split(numbers, 3) for numbers in kinds), strict=True):
        if fold := np.concatenate(parts).tolist():
            others = sorted({*range(len(keys))} - {*fold}) or fold
            linear = _fit_linear([keys[n] for n in others], [golds[n] for n in others], seed, 4)
            found |= {n: log_softmax(linear.scores(keys[n])) for n in fold}
    return [found[n] for n in range(len(keys))]


def fit_crf(
    features: Sequence[WordFeatures], golds: Sequence[Flags], settings: ConceptSettings
) -> Crf:
    """Networks are too slow to jackknife, so only the logistic regression teaches it to trust."""
    confidences = [np.zeros((len(gold), 0)) for gold in golds]
    if settings.method == "lr+crf":
        keys = [_linear_keys(each, settings) for each in features]
        confidences = _as_unseen(keys, golds, settings.seed)
    keys = [_crf_keys(each, settings) for each in features]
    sentences = crf_sentences([each.words for each in features], keys, confidences, golds)
    return Crf.fit(sentences, golds[0].shape[1])


@dataclass
class ConceptModel:
    """Logistic regression, averaged with any number of networks, and perhaps a CRF above them."""

    settings: ConceptSettings
    linear: LinearModel
    networks: list[ItemNetwork] = field(default_factory=list)
    crf: Crf | None = None

    def log_probabilities(self, features: WordFeatures) -> Floats:
        scores = self.linear.scores(_linear_keys(features, self.settings))
        if self.networks:
            items = [features.items()]
            scores = np.mean([scores, *(n.scores(items)[0] for n in self.networks)], axis=0)
        scores = log_softmax(scores)
        if self.crf:
            keys = _crf_keys(features, self.settings)
            scores = self.crf.log_probabilities(keys, scores, features.words.sentences)
        return scores

    @classmethod
    def fit(
        cls, features: Sequence[WordFeatures], golds: Sequence[Flags], settings: ConceptSettings
    ) -> "ConceptModel":
        crf = fit_crf(features, golds, settings) if "crf" in settings.method else None
        if settings.method == "crf":
            nothing = LinearModel(np.zeros(0, np.uint64), np.zeros((0, golds[0].shape[1])))
            return cls(settings, nothing, crf=crf)
        keys = [_linear_keys(each, settings) for each in features]
        linear = _fit_linear(keys, golds, settings.seed, 8).pruned(_LEAST_WEIGHT)
        items = [each.items() for each in features]
        fit = partial(ItemNetwork.fit, items, golds, shape=_NETWORK_SHAPE, epochs=settings.epochs)
        networks = in_parallel(
            [partial(fit, seed=settings.seed + n) for n in range(settings.networks)]
        )
        return cls(settings, linear, networks, crf)

    def to_state(self) -> State:
        return {
            "settings": asdict(self.settings),
            "linear": self.linear.to_state(),
            "networks": [network.to_state() for network in self.networks],
            "crf": self.crf and self.crf.to_state(),
        }

    @classmethod
    def from_state(cls, state: State) -> "ConceptModel":
        networks = [ItemNetwork.from_state(each) for each in state["networks"]]
        settings = ConceptSettings(**state["settings"])
        crf = Crf.from_state(state["crf"]) if state.get("crf") else None
        return cls(settings, LinearModel.from_state(state["linear"]), networks, crf)


def jackknife(
    features: Sequence[WordFeatures], golds: Sequence[Flags], settings: ConceptSettings
) -> list[Concepts]:
    """Each document's concepts, by a logistic regression that was fitted without it."""
    found = _as_unseen([_linear_keys(each, settings) for each in features], golds, settings.seed)
    return [decode(scores, each.words) for scores, each in zip(found, features, strict=True)]
