"""The concept recogniser as a spaCy component."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..annotations import entity_graph, gold_graph, set_value
from ..batches import DocBatch, entity_ranges, read_words
from ..component import BatchPipe, show_progress
from ..errors import ProcflowError
from ..examples import labelled_docs
from ..graph.scoring import score_concepts
from ..learning.arrays import IMPOSSIBLE, Flags, log_softmax, ranges
from ..learning.sequences import class_count, encode_spans
from ..learning.storage import State
from ..learning.training import logger
from ..lexicon import Lexicon
from ..partial import get_partial
from ..words import Words
from .features import WordFeatures
from .hints import favour_added_words, favour_declared_names
from .model import ConceptModel, Concepts, ConceptSettings, decode, jackknife
from .new_names import with_new_names

# Each concept's span, and how sure it is.
Prediction = list[tuple[Span, float]]
# The names that a text declares, each with its tag, as a recipe does in its ingredient list.
Glossary = Callable[[Doc], list[tuple[str, str]]]


class ConceptRecognizer(BatchPipe):
    """Writes `doc.ents`. Entities that are already set stay, and it works around them."""

    def __init__(
        self,
        name: str,
        settings: ConceptSettings,
        *,
        glossary: Glossary | None = None,
        max_networks: int | None = None,
    ) -> None:
        self.name = name
        self.settings = settings
        self.glossary, self.max_networks = glossary, max_networks
        self.lexicon = Lexicon()
        self.tags: list[str] = []
        self.model: ConceptModel | None = None

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.tags)

    def predict(self, docs: Sequence[Doc]) -> list[Prediction]:
        if self.model is None:
            raise self.untrained()
        batch = DocBatch(docs)
        words = batch.words(self.lexicon)
        if not len(words):
            return [[] for _ in docs]
        features = WordFeatures(words)
        model = replace(self.model, networks=self.model.networks[: self.max_networks])
        scores = model.log_probabilities(features)
        favour_added_words(scores, features, self.tags)
        if self.glossary:
            favour_declared_names(scores, features, self.tags, list(map(self.glossary, docs)))
        scores = log_softmax(scores)
        starts, ends, _ = batch.entity_ranges(words)
        scores[ranges(starts, ends - starts), 1:] = IMPOSSIBLE * 100
        return self.as_spans(batch, words, decode(scores, words, self.settings.searches))

    def as_spans(self, batch: DocBatch, words: Words, found: Concepts) -> list[Prediction]:
        documents = words.documents[found.starts]
        starts, lasts = words.tokens[[found.starts, found.ends - 1]] - batch.first_tokens[documents]
        columns = starts, lasts + 1, found.tags, found.scores.astype(float).round(4)
        rows = list(zip(*(column.tolist() for column in columns), strict=True))
        return [
            [(Span(doc, start, end, self.tags[tag]), score) for start, end, tag, score in rows[own]]
            for doc, own in zip(batch.docs, batch.slices(documents), strict=True)
        ]

    def set_annotations(self, docs: Sequence[Doc], predictions: list[Prediction]) -> None:
        for doc, found in zip(docs, predictions, strict=True):
            doc.set_ents([*doc.ents, *(span for span, _ in found)])
            set_value(doc, "concept_scores", [[s.start_char, s.end_char, p] for s, p in found])

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        lexicon: Lexicon | None = None,
    ) -> None:
        show_progress()
        self.lexicon = lexicon or self.lexicon
        docs = [doc for doc, _ in labelled_docs(get_examples(), nlp)]
        self.tags = sorted({entity.label_ for doc in docs for entity in doc.ents})
        features, golds = self._lessons(docs)
        if not any(gold[:, 1:].any() for gold in golds):
            raise ProcflowError(
                f"{self.name} found no concepts to learn from. Make the training data with: "
                "procflow convert CORPUS train.spacy"
            )
        logger.info("Concepts: fitting %d tags on %d texts", len(self.tags), len(features))
        self.model = ConceptModel.fit(features, golds, self.settings)
        self.lexicon = with_new_names(self.lexicon, docs)

    def _lessons(self, docs: Iterable[Doc]) -> tuple[list[WordFeatures], list[Flags]]:
        features, golds = [], []
        for doc in docs:
            if len(words := read_words(doc, self.lexicon)):
                starts, ends, tags = entity_ranges(doc, words)
                classes = encode_spans(len(words), starts, ends, np.searchsorted(self.tags, tags))
                gold = classes[:, None] == np.arange(class_count(len(self.tags)))
                if partial := get_partial(doc):
                    gold &= partial.covers(doc.text, words.offsets, words.end_offsets)[:, None]
                if gold.any():
                    features.append(WordFeatures(words))
                    golds.append(gold)
        return features, golds

    def predict_as_unseen(self, docs: Sequence[Doc]) -> list[list[Span]]:
        """For training Docs, all fully labelled: concepts with the errors that new text gets."""
        features, golds = self._lessons(docs)
        found = jackknife(features, golds, self.settings)
        return [
            [span for span, _ in self.as_spans(DocBatch([doc]), each.words, concepts)[0]]
            for doc, each, concepts in zip(docs, features, found, strict=True)
        ]

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        full = (example for example in examples if not get_partial(example.reference))
        return score_concepts((gold_graph(e.reference), entity_graph(e.predicted)) for e in full)

    def to_state(self) -> State:
        model = self.model and self.model.to_state()
        return {"tags": self.tags, "lexicon": self.lexicon.to_state(), "model": model}

    def restore(self, state: State) -> None:
        self.tags, self.lexicon = state["tags"], Lexicon.from_state(state["lexicon"])
        self.model = state["model"] and ConceptModel.from_state(state["model"])
