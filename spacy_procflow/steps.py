"""The component that marks steps and sentences."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from spacy.attrs import IDX, SENT_START
from spacy.tokens import Doc
from spacy.training import Example

from .annotations import get_steps, get_value, set_steps, text_of
from .component import BatchPipe
from .errors import ProcflowError
from .graph.scoring import named_scores
from .learning.storage import State
from .text.folding import FoldedText
from .text.sentences import sentence_starts
from .text.steps import Step, find_steps
from .text.wraps import wrapped_breaks


class StepFinder(BatchPipe):
    """Sets `doc._.steps` and `doc.sents`. It keeps the steps of a Doc that has them already."""

    def __init__(
        self,
        name: str,
        *,
        layout: Callable[[str], list[Step]] | None = None,
        max_characters: int = 50_000,
    ) -> None:
        self.max_characters = max_characters
        self.name = name
        self.layout = layout or find_steps

    def steps_of(self, doc: Doc) -> list[Step]:
        return self.layout(text_of(doc)) if get_value(doc, "steps") is None else get_steps(doc)

    def check_length(self, text: str) -> None:
        """As the first component, this one guards the rest."""
        if len(text) > self.max_characters:
            raise ProcflowError(
                f"The text has {len(text)} characters, and the limit for one is "
                f"{self.max_characters}. Split it into its procedures, or raise "
                f"components.{self.name}.max_characters in the config or with --set."
            )

    def predict(self, docs: Sequence[Doc]) -> list[list[Step]]:
        for doc in docs:
            self.check_length(text_of(doc))
        return [self.steps_of(doc) for doc in docs]

    def set_annotations(self, docs: Sequence[Doc], predictions: list[list[Step]]) -> None:
        starts = _sentence_offsets(list(map(text_of, docs)), predictions)
        for doc, steps, offsets in zip(docs, predictions, starts, strict=True):
            set_steps(doc, steps)
            if len(doc) and not doc.has_annotation("DEP"):
                _mark_sentences(doc, _with_step_openings(text_of(doc), steps, offsets))

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        gold: set[tuple[int, Step]] = set()
        found: set[tuple[int, Step]] = set()
        for number, example in enumerate(examples):
            if get_value(example.reference, "steps") is not None:
                gold.update((number, step) for step in get_steps(example.reference))
                found.update((number, step) for step in get_steps(example.predicted))
        scores = named_scores("step", gold, found)
        return scores if gold else dict.fromkeys(scores)

    def to_state(self) -> State:
        return {}

    def restore(self, state: State) -> None:
        """Nothing is learnt: the config says all there is."""


def _sentence_offsets(texts: Sequence[str], steps: Sequence[Sequence[Step]]) -> list[list[int]]:
    """For each text, the offset after each sentence. Folding them all at once is quicker."""
    firsts = [0, *accumulate(len(text) + 1 for text in texts)]
    wraps = []
    for text, its_steps, first in zip(texts, steps, firsts, strict=False):
        if gaps := wrapped_breaks(text):
            opening = {step.start for step in its_steps}
            wraps += [(first + start, first + end) for start, end in gaps if end not in opening]
    # No sentence's end and no cluster runs on over a NUL.
    folded = FoldedText("\0".join([*texts, ""]), wraps)
    offsets = folded.starts[sentence_starts(folded)]
    shares = pairwise(np.searchsorted(offsets, firsts).tolist())
    return [(offsets[a:b] - first).tolist() for (a, b), first in zip(shares, firsts, strict=False)]


def _with_step_openings(text: str, steps: Sequence[Step], offsets: Iterable[int]) -> list[int]:
    """A step's printed number belongs to the step's first sentence."""
    openings, previous_end = {0, *offsets}, 0
    for start, end, _ in steps:
        # Between two steps, the last line break or else the first visible character.
        number_start = start - len(text[previous_end:start].rpartition("\n")[2].lstrip())
        openings.difference_update(range(number_start + 1, start + 1))
        openings.add(number_start)
        previous_end = end
    return list(openings)


def _mark_sentences(doc: Doc, offsets: list[int]) -> None:
    marks: Any = np.full(len(doc) + 1, -1, np.int64)
    marks[doc.to_array([IDX]).ravel().astype(np.int64).searchsorted(offsets)] = 1
    doc.from_array([SENT_START], marks[:-1, None].view(np.uint64))
