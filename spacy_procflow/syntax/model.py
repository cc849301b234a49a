"""Each word chooses its head by a softmax, and a spanning tree joins the choices."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Ints, Keys, log_softmax, ranges, ranks_in_groups, run_starts
from ..learning.linear import Choices, LinearModel, fit_softmax
from ..learning.storage import State
from ..learning.training import logger
from ..learning.trees import single_root_arcs
from .features import PairFeatures
from .lessons import Lesson
from .sentences import Sentences
from .tagger import Classifier, Tagger, fit_tagger, word_keys

# In UD Japanese GSD, about one head in 1,000 lies further off.
_REACH_BACK, _REACH_ON = 12, 50
_SHORTLIST = 8


@dataclass(frozen=True)
class SyntaxSettings:
    features: str = "rich"
    epochs: int = 5
    seed: int = 0


class Parse(NamedTuple):
    heads: Ints
    labels: list[str]
    pos: list[str]
    tags: list[str]


def _candidates(sentences: Sentences) -> tuple[Ints, Ints]:
    """Each word with each word in reach, sorted by the first."""
    places, numbers = np.arange(len(sentences.opens)), sentences.numbers
    edges = np.append(np.flatnonzero(sentences.opens), len(places))
    firsts = np.maximum(edges[numbers], places - _REACH_BACK)
    counts = np.minimum(edges[numbers + 1], places + _REACH_ON + 1) - firsts
    return np.repeat(places, counts), ranges(firsts, counts)


def _shortlisted(rough: LinearModel, keys: Keys, sources: Ints, targets: Ints) -> Flags:
    """Each word's best candidates. The next word and the root stay, so that there is a tree."""
    ranks = ranks_in_groups(rough.scores(keys)[:, 0], sources)
    return (ranks < _SHORTLIST) | (targets == sources) | (targets == sources + 1)


def _head_keys(features: PairFeatures, sources: Ints, targets: Ints, name: str) -> Keys:
    return (features.paper_keys if name == "paper" else features.rich_keys)(sources, targets)


def _fit_heads(
    features: Sequence[PairFeatures], heads: Sequence[Ints], settings: SyntaxSettings
) -> tuple[LinearModel, LinearModel]:
    """Only the words whose heads are known train."""
    pairs, choices = [], []
    for each, known in zip(features, heads, strict=True):
        sources, targets = _candidates(each.sentences)
        kept = np.isin(sources, sources[known[sources] == targets])
        if kept.any():
            sources, targets = sources[kept], targets[kept]
            gold = (known[sources] == targets)[:, None]
            pairs.append((each, sources, targets))
            choices.append(Choices(each.rough_keys(sources, targets), gold, run_starts(sources)))
    min_count = 2 if len(choices) > 100 else 1
    rough = fit_softmax(choices, min_count=min_count, epochs=2, rate=0.3, seed=settings.seed)
    for number, (each, sources, targets) in enumerate(pairs):
        gold = choices[number].gold
        kept = _shortlisted(rough, choices[number].keys, sources, targets) | gold[:, 0]
        keys = _head_keys(each, sources[kept], targets[kept], settings.features)
        choices[number] = Choices(keys, gold[kept], run_starts(sources[kept]))
    options = {"min_count": min_count, "epochs": settings.epochs, "seed": settings.seed}
    return rough, fit_softmax(choices, rate=0.05, l2=0.5, **options)


@dataclass
class SyntaxModel:
    settings: SyntaxSettings
    tagger: Tagger
    rough: LinearModel
    heads: LinearModel
    labels: Classifier

    def parse(self, sentences: Sentences) -> Parse:
        tags = self.tagger(word_keys(sentences))
        features = PairFeatures(sentences, tags, self.tagger)
        sources, targets = _candidates(sentences)
        kept = _shortlisted(self.rough, features.rough_keys(sources, targets), sources, targets)
        sources, targets = sources[kept], targets[kept]
        keys = _head_keys(features, sources, targets, self.settings.features)
        scores = log_softmax(self.heads.scores(keys), run_starts(sources))[:, 0]
        heads = targets[single_root_arcs(sources, targets, scores, sentences.numbers)]
        labels = self.labels(features.label_keys(np.arange(len(heads)), heads))
        pos, own = self.tagger.pos.named(tags.pos), self.tagger.tags.named(tags.tags)
        return Parse(heads, self.labels.named(labels), pos, own)

    @classmethod
    def fit(cls, lessons: Sequence[Lesson], settings: SyntaxSettings) -> "SyntaxModel":
        golds = [[getattr(each, name) for each in lessons] for name in ("pos", "tags", "labels")]
        tagger, tags = fit_tagger([word_keys(e.sentences) for e in lessons], golds, settings.seed)
        logger.info("Dependencies: the tagger is fitted")
        features = [
            PairFeatures(lesson.sentences, each, tagger)
            for lesson, each in zip(lessons, tags, strict=True)
        ]
        rough, heads = _fit_heads(features, [lesson.heads for lesson in lessons], settings)
        keys, names = [], []
        for lesson, each in zip(lessons, features, strict=True):
            sources = np.flatnonzero(
                (lesson.heads >= 0) & (lesson.heads != range(len(lesson.heads)))
            )
            keys.append(each.label_keys(sources, lesson.heads[sources]))
            names.append([lesson.labels[source] for source in sources])
        labels = Classifier.fit(keys, names, epochs=3, seed=settings.seed)
        return cls(settings, tagger, rough, heads, labels)

    def to_state(self) -> State:
        return {
            "settings": asdict(self.settings),
            "tagger": [classifier.to_state() for classifier in self.tagger],
            **{name: getattr(self, name).to_state() for name in ("rough", "heads", "labels")},
        }

    @classmethod
    def from_state(cls, state: State) -> "SyntaxModel":
        return cls(
            SyntaxSettings(**state["settings"]),
            Tagger(*map(Classifier.from_state, state["tagger"])),
            LinearModel.from_state(state["rough"]),
            LinearModel.from_state(state["heads"]),
            Classifier.from_state(state["labels"]),
        )
