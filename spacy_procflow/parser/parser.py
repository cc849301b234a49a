"""The flow graph parser as a spaCy component."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..annotations import entity_ranges, get_value, gold_graph, read_words, set_graph
from ..component import BatchPipe, show_progress
from ..concepts import ConceptRecognizer
from ..errors import ProcflowError
from ..examples import labelled_docs
from ..graph import Arc, FlowGraph, Node
from ..graph.scoring import score_arcs
from ..learning.storage import State
from ..learning.training import logger
from ..lexicon import Lexicon
from ..partial import get_partial
from .context import add_unlabelled_concepts
from .decoding import Scored
from .direction import turned, without_cycles
from .gold import Lesson, make_lesson
from .lemmas import lemma
from .mentions import Mentions
from .model import ArcModel, Arcs, ParserSettings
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
    ) -> None:
        self.name = name
        self.settings = settings
        self.action_tags, self.several_roots = action_tags, several_roots
        self.max_concepts = max_concepts
        self.lexicon = Lexicon()
        self.model: ArcModel | None = None

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(sorted(self.model.scheme.labels)) if self.model else ()

    def _mentions(self, doc: Doc, scheme: Scheme) -> Mentions | None:
        words = read_words(doc, self.lexicon)
        starts, ends, tags = entity_ranges(doc, words)
        if len(tags) > self.max_concepts:
            raise ProcflowError(
                f"The text has {len(tags)} concepts, and the limit for one is {self.max_concepts}. "
                f"Split it into its procedures, or raise components.{self.name}.max_concepts."
            )
        numbers = scheme.tag_numbers(tags)
        return Mentions(words, starts, ends, numbers, scheme.are_actions(numbers)) if tags else None

    def predict(self, docs: Sequence[Doc]) -> list[FlowGraph]:
        model = self.model
        if model is None:
            raise self.untrained()
        every = [self._mentions(doc, model.scheme) for doc in docs]
        scored = iter(model.score([mentions for mentions in every if mentions]))
        return [
            _graph(doc, mentions, model.arcs(next(scored)), model.scheme)
            if mentions
            else FlowGraph(doc.text)
            for doc, mentions in zip(docs, every, strict=True)
        ]

    def score_pairs(self, doc: Doc) -> Scored | None:
        """Every candidate arc between `doc.ents`, or None if there are none."""
        if self.model is None:
            raise self.untrained()
        mentions = self._mentions(doc, self.model.scheme)
        return self.model.score([mentions])[0] if mentions else None

    def set_annotations(self, docs: Sequence[Doc], predictions: list[FlowGraph]) -> None:
        for doc, graph in zip(docs, predictions, strict=True):
            set_graph(doc, graph)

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
            if mentions := self._mentions(doc, scheme):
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


def _graph(doc: Doc, mentions: Mentions, arcs: Arcs, scheme: Scheme) -> FlowGraph:
    text = mentions.words.original
    scores = {(start, end): score for start, end, score in get_value(doc, "concept_scores") or ()}
    nodes = []
    for number, entity in enumerate(doc.ents):
        start, end = entity.start_char, entity.end_char
        nodes.append(
            Node(
                number,
                start,
                end,
                text[start:end],
                entity.label_,
                step=int(mentions.step_numbers[number]),
                # A concept that was given is certain.
                score=scores.get((start, end), 1.0),
                lemma=lemma(mentions, number) if mentions.is_action[number] else None,
            )
        )
    rows = zip(*(column.tolist() for column in arcs), strict=True)
    graph = FlowGraph(
        text,
        nodes,
        [Arc(nodes[u], nodes[v], scheme.labels[label], round(p, 4)) for u, v, label, p in rows],
    )
    return without_cycles(turned(graph, scheme.turned_labels)) if scheme.turned_labels else graph
