"""The flow graph parser as a spaCy component."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..annotations import StoredGraph, gold_graph, set_value, stored_form
from ..batches import DocBatch
from ..component import BatchPipe, show_progress
from ..concepts import ConceptRecognizer
from ..errors import ProcflowError
from ..examples import labelled_docs
from ..graph import FlowGraph
from ..graph.scoring import score_arcs
from ..learning.storage import State
from ..learning.training import logger
from ..lexicon import Lexicon
from ..partial import get_partial
from .building import build_graphs
from .context import add_unlabelled_concepts
from .decoding import Scored
from .gold import Lesson, make_lesson
from .mentions import Mentions
from .model import ArcModel, ParserSettings
from .scheme import Scheme
from .training import fit_arcs


class FlowParser(BatchPipe):
    """Joins `doc.ents` into `doc._.flow_graph`."""

    def __init__(
        self,
        name: str,
        settings: ParserSettings,
        *,
        action_tags: Sequence[str] | None = None,
        several_roots: bool | None = None,
        max_concepts: int = 2000,
        max_networks: int | None = None,
    ) -> None:
        self.name = name
        self.settings = settings
        self.action_tags, self.several_roots = action_tags, several_roots
        self.max_concepts, self.max_networks = max_concepts, max_networks
        self.lexicon = Lexicon()
        self.model: ArcModel | None = None

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted(self.model.scheme.labels)) if self.model else ()

    def _mentions(self, batch: DocBatch, scheme: Scheme) -> Mentions | None:
        words = batch.words(self.lexicon)
        starts, ends, tags = batch.entity_ranges(words)
        if (most := np.bincount(words.documents[starts]).max(initial=0)) > self.max_concepts:
            raise ProcflowError(
                f"The text has {most} concepts, and the limit for one is {self.max_concepts}. "
                f"Split it into its procedures, or raise components.{self.name}.max_concepts "
                "in the config or with --set."
            )
        numbers = scheme.tag_numbers(tags)
        return Mentions(words, starts, ends, numbers, scheme.are_actions(numbers)) if tags else None

    def predict(self, docs: Sequence[Doc]) -> list[StoredGraph]:
        if self.model is None:
            raise self.untrained()
        model = replace(self.model, networks=self.model.networks[: self.max_networks])
        batch = DocBatch(docs)
        mentions = self._mentions(batch, model.scheme)
        if mentions is None:
            return [stored_form(FlowGraph()) for _ in docs]
        return build_graphs(batch, mentions, model.arcs(model.score(mentions)), model.scheme)

    def score_pairs(self, doc: Doc) -> Scored | None:
        """The candidate arcs between `doc.ents`, or None if there are none."""
        if self.model is None:
            raise self.untrained()
        mentions = self._mentions(DocBatch([doc]), self.model.scheme)
        return self.model.score(mentions) if mentions else None

    def set_annotations(self, docs: Sequence[Doc], predictions: list[StoredGraph]) -> None:
        for doc, graph in zip(docs, predictions, strict=True):
            set_value(doc, "graph", graph)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        lexicon: Lexicon | None = None,
    ) -> None:
        show_progress()
        self.lexicon = lexicon or self.lexicon
        labelled = [
            (doc, graph, partial)
            for doc, graph in labelled_docs(get_examples(), nlp)
            if (partial.sources if (partial := get_partial(doc)) else graph.arcs)
        ]
        if not any(graph.arcs for _, graph, _ in labelled):
            raise ProcflowError(
                f"{self.name} found no arcs to learn from. Make the training data with: "
                "procflow convert CORPUS train.spacy"
            )
        labelled.sort(key=lambda each: each[2] is not None)
        docs, graphs, partials = zip(*labelled, strict=True)
        pipes = [p for _, p in (nlp.pipeline if nlp else []) if isinstance(p, ConceptRecognizer)]
        full = partials.count(None)
        if pipes and pipes[0].model:
            add_unlabelled_concepts(docs[full:], pipes[0])
        scheme = Scheme.of(graphs, self.action_tags, self.several_roots, partials)
        logger.info(
            "Arcs: %d labels on %d texts; actions are %s",
            len(scheme.labels),
            len(docs),
            ", ".join(scheme.action_tags),
        )
        lessons: list[Lesson] = []
        for origin, doc in [*enumerate(docs), *self._with_predicted_concepts(docs[:full], pipes)]:
            if mentions := self._mentions(DocBatch([doc]), scheme):
                graph, partial = graphs[origin], partials[origin]
                lessons.append(make_lesson(origin, graph, mentions, scheme, partial))
        self.model = fit_arcs(lessons, scheme, self.settings)

    def _with_predicted_concepts(
        self, docs: Sequence[Doc], pipes: Sequence[ConceptRecognizer]
    ) -> list[tuple[int, Doc]]:
        """Copies of some texts with the recogniser's mistakes, to learn to get past those."""
        count = int(self.settings.predicted_share * len(docs))
        if not pipes or not count:
            return []
        copies = []
        for origin, spans in enumerate(pipes[0].predict_as_unseen(docs)):
            if spans != list(docs[origin].ents):
                copy = docs[origin].copy()
                copy.ents = [Span(copy, span.start, span.end, span.label) for span in spans]
                copies.append((origin, copy))
        chosen = np.random.default_rng(self.settings.seed).permutation(len(copies))[:count]
        return [copies[number] for number in chosen]

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        full = (example for example in examples if not get_partial(example.reference))
        return score_arcs((gold_graph(e.reference), gold_graph(e.predicted)) for e in full)

    def to_state(self) -> State:
        return {"lexicon": self.lexicon.to_state(), "model": self.model and self.model.to_state()}

    def restore(self, state: State) -> None:
        self.lexicon = Lexicon.from_state(state["lexicon"])
        self.model = state["model"] and ArcModel.from_state(state["model"])
