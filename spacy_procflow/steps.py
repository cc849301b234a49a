"""The component that marks steps and sentences."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from spacy.attrs import SENT_START
from spacy.tokens import Doc
from spacy.training import Example

from .annotations import get_steps, get_value, set_steps, text_of, token_offsets
from .component import BatchPipe
from .errors import ProcflowError
from .graph.scoring import named_scores
from .learning.arrays import Flags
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
        for doc, steps in zip(docs, predictions, strict=True):
            set_steps(doc, steps)
            if len(doc) and not doc.has_annotation("DEP"):
                marks: Any = np.where(_opens_a_sentence(doc, steps), 1, -1)
                doc.from_array([SENT_START], marks.astype(np.uint64)[:, None])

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


def _opens_a_sentence(doc: Doc, steps: Sequence[Step]) -> Flags:
    """A step's printed number belongs to the step's first sentence."""
    text = text_of(doc)
    opening = {step.start for step in steps}
    folded = FoldedText(text, [gap for gap in wrapped_breaks(text) if gap[1] not in opening])
    offsets = np.append(folded.starts, len(text))[sentence_starts(folded)].tolist()
    previous_end = 0
    for step in steps:
        # Between two steps, the last line break or else the first visible character.
        between = text[previous_end : step.start]
        line = between[between.rfind("\n") + 1 :]
        number_start = step.start - len(line.lstrip())
        offsets = [offset for offset in offsets if not number_start < offset <= step.start]
        offsets.append(number_start)
        previous_end = step.end
    opens = np.zeros(len(doc) + 1, bool)
    opens[np.searchsorted(token_offsets(doc)[0], offsets)] = opens[0] = True
    return opens[:-1]
