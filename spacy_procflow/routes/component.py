"""The route segmenter as a spaCy component."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc, Span
from spacy.training import Example

from ..component import BatchPipe
from ..errors import ProcflowError
from ..learning.storage import State
from .actions import Segment
from .models import load_model, model_from_state, model_state
from .office.actions import ACTIONS
from .office.model import OfficeModel
from .office.scoring import score_segments

SPAN_KEY = "route"


def _segments_of(doc: Doc) -> list[Segment]:
    spans = sorted(doc.spans.get(SPAN_KEY, []), key=lambda span: span.start)
    return [Segment(span.label_, span.start_char, span.end_char) for span in spans]


def _as_spans(doc: Doc, segments: Sequence[Segment]) -> list[Span]:
    """The spans cover the Doc. Two segments that begin in one token leave it to the later."""
    offsets = [token.idx for token in doc]
    starts = [0, *(np.searchsorted(offsets, [s.start for s in segments[1:]], "right") - 1).tolist()]
    return [
        Span(doc, start, end, segment.action)
        for segment, start, end in zip(segments, starts, [*starts[1:], len(doc)], strict=False)
        if start < end
    ]


class RouteSegmenter(BatchPipe):
    """Writes `doc.spans["route"]`. Until it is trained or loaded, it uses the shipped model."""

    def __init__(self, name: str, *, features: str, varied_copies: int, seed: int) -> None:
        self.name = name
        self.features, self.varied_copies, self.seed = features, varied_copies, seed
        self._model: OfficeModel | None = None

    @property
    def model(self) -> OfficeModel:
        return self._model or self._for_offices(load_model())

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(self.model.segmenter.actions)

    def _for_offices(self, model: object) -> OfficeModel:
        if not isinstance(model, OfficeModel):
            raise ProcflowError(
                f"{self.name} can't use a maze model, which needs a map. Give it to routes.follow."
            )
        return model

    def predict(self, docs: Sequence[Doc]) -> list[list[Segment]]:
        return [self.model.segment(doc.text) for doc in docs]

    def set_annotations(self, docs: Sequence[Doc], predictions: list[list[Segment]]) -> None:
        for doc, segments in zip(docs, predictions, strict=True):
            doc.spans[SPAN_KEY] = _as_spans(doc, segments)

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Learns from the examples' `spans["route"]`. If none has any, the model stays."""
        labelled = [(e.reference.text, _segments_of(e.reference)) for e in get_examples()]
        used = {segment.action for _, segments in labelled for segment in segments}
        if unknown := sorted(used - set(ACTIONS)):
            raise ProcflowError(f"{unknown[0]!r} is no action. Use labels like GHL1, EDR3 or EDSZ.")
        if used:
            self._model = OfficeModel.fit(
                labelled, features=self.features, copies=self.varied_copies, seed=self.seed
            )

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        return score_segments(
            (_segments_of(e.reference), _segments_of(e.predicted))
            for e in examples
            if SPAN_KEY in e.reference.spans
        )

    def to_state(self) -> State:
        return model_state(self.model)

    def restore(self, state: State) -> None:
        self._model = self._for_offices(model_from_state(state))
