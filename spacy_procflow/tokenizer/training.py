"""Labels for the gaps, from gold words, a teacher and the edges of concepts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..boundaries import fixed_scores
from ..learning.arrays import Ints, running_total
from ..learning.linear import fit_svm
from ..lexicon import Lexicon
from ..partial import Partial
from ..text.characters import SPACE
from ..text.folding import FoldedText
from ..text.plain import Range
from ..text.wraps import joined_breaks
from .features import gap_keys
from .model import GapModel

Teacher = Callable[[str], list[str]]
BOUNDARY, INSIDE, UNKNOWN = 1, -1, 0


@dataclass
class Segmented:
    """A text, with as much as is known of its words."""

    text: str
    words: Sequence[Range] = ()  # need not cover the text
    concepts: Sequence[Range] = ()
    partial: Partial | None = None  # with it, a teacher labels only the insides of concepts


def _positions(text: FoldedText, ranges: Sequence[Range]) -> Ints:
    return text.positions(np.array(ranges, np.int64).reshape(-1, 2))


def _taught(text: FoldedText, teacher: Teacher) -> Ints:
    """The teacher's words, as ranges of positions."""
    visible = np.flatnonzero(text.types != SPACE)
    words = [word for line in text.string.split("\n") for word in teacher(line)]
    edges = running_total(np.array([len(word) for word in words], np.int64))
    if edges[-1] != len(visible):
        return np.zeros((0, 2), np.int64)
    return np.stack([visible[edges[:-1]], visible[edges[1:] - 1] + 1], axis=1)


def label_gaps(text: FoldedText, known: Segmented, teacher: Teacher | None) -> Ints:
    labels = np.full(len(text) + 1, UNKNOWN)

    def mark(words: Ints) -> None:
        for start, end in words:
            labels[start:end] = INSIDE
        labels[words.ravel()] = BOUNDARY

    edges = _positions(text, known.concepts).ravel()
    if teacher:
        words = _taught(text, teacher)
        mark(words)
        # A word that straddles a concept's edge is the teacher's mistake: trust none of it.
        for start, end in words:
            if ((edges > start) & (edges < end)).any():
                labels[start : end + 1] = UNKNOWN
    if known.partial:
        within = np.zeros(len(labels), bool)
        for start, end in edges.reshape(-1, 2):
            within[start:end] = True
        labels[~within] = UNKNOWN
        labels[text.positions(np.array(known.partial.joins, np.int64))] = INSIDE
        labels[text.positions(np.array(known.partial.boundaries, np.int64))] = BOUNDARY
    mark(_positions(text, known.words))
    labels[edges] = BOUNDARY
    return labels[:-1]


def fit_gaps(
    texts: Iterable[Segmented], lexicon: Lexicon, teacher: Teacher | None, cost: float
) -> GapModel | None:
    """An SVM for the gaps that rules leave open, or None without labels of both kinds."""
    keys, labels = [], []
    for known in texts:
        text = FoldedText(known.text, joined_breaks(known.text))
        gaps = label_gaps(text, known, teacher)
        open_gaps = (gaps != UNKNOWN) & (fixed_scores(text) == 0)
        # A few gaps, marked as they matter, must be heard among the corpus's many.
        repeats = 2 if known.partial and not known.words else 1
        keys += [gap_keys(text, lexicon)[:, open_gaps]] * repeats
        labels += [gaps[open_gaps] == BOUNDARY] * repeats
    if not labels or len(np.unique(np.concatenate(labels))) < 2:
        return None
    every = np.hstack(keys)
    return GapModel.of(fit_svm(every, np.concatenate(labels), cost=cost), every)
