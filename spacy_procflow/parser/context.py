"""The concepts around an arc that was labelled on its own."""

from collections.abc import Sequence

import numpy as np
from spacy.tokens import Doc

from ..concepts import ConceptRecognizer
from ..partial import get_partial


def add_unlabelled_concepts(docs: Sequence[Doc], recognizer: ConceptRecognizer) -> None:
    """Where a text's concepts are unknown, those that are found there are the arc's rivals."""
    for doc in docs:
        if partial := get_partial(doc):
            spans = [span for span, _ in recognizer.predict([doc])[0]]
            edges = np.array([(s.start_char, s.end_char) for s in spans], np.int64).reshape(-1, 2)
            known = partial.covers(doc.text, *edges.T)
            doc.ents = [*doc.ents, *(span for n, span in enumerate(spans) if not known[n])]
