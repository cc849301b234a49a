"""The tagger and dependency parser as a spaCy component."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..aligning import with_concepts
from ..annotations import get_graph, get_steps, token_offsets
from ..component import BatchPipe, show_progress
from ..errors import ProcflowError
from ..examples import labelled_docs
from ..learning.arrays import Ints
from ..learning.storage import State
from ..learning.training import logger
from ..lexicon import Lexicon
from ..tree import Tree, get_tree
from .annotating import set_parse
from .implied import implied_tree
from .lessons import make_lessons
from .model import Parse, SyntaxModel, SyntaxSettings
from .phrases import sentence_numbers
from .predicates import from_graph, from_tree
from .scoring import score_predicates, score_trees
from .sentences import Sentences, all_words
from .unseen import find_unseen, seen_sequences


class Prediction(NamedTuple):
    tokens: Ints  # those that are no white space
    parse: Parse | None


class DependencyParser(BatchPipe):
    """Sets `pos_`, `tag_`, `head` and `dep_`. It keeps `doc.sents`, or finds them."""

    def __init__(self, name: str, settings: SyntaxSettings) -> None:
        self.name = name
        self.settings = settings
        self.lexicon = Lexicon()
        self.model: SyntaxModel | None = None
        self.seen: set[str] = set()

    @property
    def labels(self) -> tuple[str, ...]:
        return ("ROOT", *filter(None, self.model.labels.names)) if self.model else ()

    def predict(self, docs: Sequence[Doc]) -> list[Prediction]:
        if self.model is None:
            raise self.untrained()
        predictions = []
        for doc in docs:
            tokens = np.flatnonzero([not token.is_space for token in doc])
            parse = self.model.parse(self._sentences(doc, tokens)) if len(tokens) else None
            predictions.append(Prediction(tokens, parse))
        return predictions

    def _sentences(self, doc: Doc, tokens: Ints) -> Sentences:
        """A step's printed number is parsed apart from its sentence."""
        starts, ends = (offsets[tokens] for offsets in token_offsets(doc))
        steps = np.searchsorted([step.start for step in get_steps(doc)], starts, "right")
        words = all_words(doc.text, starts, ends, self.lexicon)
        return Sentences.of(words, sentence_numbers(doc)[tokens] + steps)

    def set_annotations(self, docs: Sequence[Doc], predictions: list[Prediction]) -> None:
        for doc, (tokens, parse) in zip(docs, predictions, strict=True):
            if len(doc):
                set_parse(doc, tokens, parse or Parse(tokens, [], [], []))

    def unseen_sequences(self, doc: Doc) -> list[Span]:
        """The Doc's noun-and-particle sequences that never had a head in training."""
        return find_unseen(doc if doc.has_annotation("POS") else self(doc.copy()), self.seen)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        lexicon: Lexicon | None = None,
        treebank: Callable[[Language], Iterable[Example]] | None = None,
    ) -> None:
        """Fit on the examples' trees, or on those that their graphs imply, and on `treebank`."""
        show_progress()
        self.lexicon = lexicon or self.lexicon
        examples = [*(treebank(nlp) if treebank and nlp else ()), *get_examples()]
        texts = [(e.reference.text, tree) for e in examples if (tree := get_tree(e.reference))]
        treeless = (e for e in examples if not get_tree(e.reference))
        implied = [(d.text, implied_tree(d, graph)) for d, graph in labelled_docs(treeless, nlp)]
        self.fit(texts + implied)

    def fit(self, texts: Sequence[tuple[str, Tree]]) -> None:
        """From texts with their whole or partial trees."""
        texts = [
            (text, tree)
            for text, tree in texts
            if any(w.head is not None or w.pos or w.tag for w in tree)
        ]
        heads = sum(word.head is not None for _, tree in texts for word in tree)
        if not heads:
            raise ProcflowError(
                f"{self.name} found no heads to learn from. Make the training data with: "
                "procflow convert TREEBANK.conllu train.spacy"
            )
        logger.info("Dependencies: fitting on %d heads in %d texts", heads, len(texts))
        self.model = SyntaxModel.fit(list(make_lessons(texts, self.lexicon)), self.settings)
        self.seen = seen_sequences(texts)

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        trees, predicates = [], []
        for example in examples:
            doc = example.predicted
            if tree := get_tree(example.reference):
                trees.append((tree, get_tree(doc) or []))
            if graph := get_graph(example.reference):
                predicates.append(
                    (from_graph(with_concepts(doc, graph.nodes), graph), from_tree(doc))
                )
        return {**score_trees(trees), **score_predicates(predicates)}

    def to_state(self) -> State:
        model = self.model and self.model.to_state()
        return {"lexicon": self.lexicon.to_state(), "model": model, "seen": sorted(self.seen)}

    def restore(self, state: State) -> None:
        self.lexicon, self.seen = Lexicon.from_state(state["lexicon"]), set(state["seen"])
        self.model = state["model"] and SyntaxModel.from_state(state["model"])
