"""The tokenizer as spaCy sees it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, compress
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..annotations import get_value, gold_graph
from ..boundaries import (
    cut_flags,
    doc_from_edges,
    gold_words,
    type_changes,
    word_ranges,
)
from ..component import Stored, in_batches, show_progress
from ..errors import ProcflowError
from ..graph.scoring import named_scores
from ..learning.arrays import Flags
from ..learning.storage import State
from ..learning.training import logger
from ..lexicon import Lexicon
from ..partial import get_partial
from ..text.folding import FoldedText
from ..text.plain import Range
from ..text.wraps import unread_ranges
from .model import GapModel
from .training import Segmented, Teacher, fit_gaps

# Around each text of a batch: no feature of an undecided gap reaches across it.
_BREAK = "\n\0\n"


def _unread(text: str, first: int = len(_BREAK)) -> list[Range]:
    return [(first + start, first + end) for start, end in unread_ranges(text)]


def score_words(examples: Iterable[Example]) -> dict[str, Any]:
    gold: set[tuple[int, Range]] = set()
    found: set[tuple[int, Range]] = set()
    for number, example in enumerate(examples):
        if words := gold_words(example.reference):
            gold.update((number, word) for word in words)
            found.update((number, word) for word in word_ranges(example.predicted))
    scores = named_scores("token", gold, found)
    return scores if gold else dict.fromkeys(scores)


class PointwiseTokenizer(Stored):
    """Until it is fitted, it cuts where the script changes."""

    name = "the tokenizer"

    def __init__(self, vocab: Vocab, *, cost: float = 0.1) -> None:
        self.vocab = vocab
        self.cost = cost
        self.lexicon = Lexicon()
        self.model: GapModel | None = None

    def __call__(self, text: str) -> Doc:
        return self._doc(text, self._cuts(_BREAK + text + _BREAK, _unread(text)), len(_BREAK))

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        for batch in in_batches(texts):
            firsts = accumulate((len(text) + len(_BREAK) for text in batch), initial=len(_BREAK))
            placed = list(zip(batch, firsts, strict=False))
            unread = [each for text, first in placed for each in _unread(text, first)]
            is_cut = self._cuts(_BREAK.join(["", *batch, ""]), unread)
            yield from (self._doc(text, is_cut, first) for text, first in placed)

    def _cuts(self, text: str, unread: Sequence[Range]) -> Flags:
        if self.model:
            return self.model.cuts(text, unread, self.lexicon)
        folded = FoldedText(text, unread)
        return cut_flags(folded, type_changes(folded), len(text))

    def _doc(self, text: str, is_cut: Flags, first: int) -> Doc:
        own = is_cut[first : first + len(text) + 1]
        own[0] = own[-1] = True
        return doc_from_edges(self.vocab, text, own.nonzero()[0])

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        lexicon: Lexicon | None = None,
        teacher: Callable[[str], list[str]] | None = None,
        unlabelled: Sequence[str] = (),
    ) -> None:
        """The teacher labels the gaps that the examples leave open, and the `unlabelled` texts."""
        show_progress()
        self.lexicon = lexicon or self.lexicon
        texts = [_segmented(example.reference) for example in get_examples()]
        texts += map(Segmented, unlabelled)
        logger.info("Words: fitting on %d texts", len(texts))
        self.fit(texts, teacher)
        source = self.lexicon.dictionary.source
        if nlp is not None and source and source not in nlp.meta.setdefault("sources", []):
            nlp.meta["sources"].append(source)

    def fit(self, texts: Sequence[Segmented], teacher: Teacher | None = None) -> None:
        self.model = fit_gaps(texts, self.lexicon, teacher, self.cost)
        if self.model is None and any(known.concepts for known in texts):
            raise ProcflowError(
                "The corpus doesn't say where words end. Give its records tokens, or name a "
                "teacher under [initialize.tokenizer]."
            )

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return score_words(examples)

    def to_state(self) -> State:
        return {"lexicon": self.lexicon.to_state(), "model": self.model and self.model.to_state()}

    def restore(self, state: State) -> None:
        self.lexicon = Lexicon.from_state(state["lexicon"])
        self.model = state["model"] and GapModel.from_state(state["model"])


def _segmented(reference: Doc) -> Segmented:
    concepts = [(node.start, node.end) for node in gold_graph(reference).nodes]
    # A text with no labels at all is the teacher's to segment.
    partial = get_partial(reference) if concepts or get_value(reference, "partial") else None
    if partial:
        edges = np.array(concepts, np.int64).reshape(-1, 2).T
        concepts = list(compress(concepts, partial.covers(reference.text, *edges)))
    return Segmented(reference.text, gold_words(reference), concepts, partial)
