"""What is known of every pair of concepts that share a document, before any is scored."""

import numpy as np

from ..learning.arrays import Ints
from . import likeness as like
from .likeness import likeness
from .mentions import Mentions
from .references import NONE, OTHER_STEP, named_steps


class Relations:
    def __init__(self, mentions: Mentions) -> None:
        self.mentions = mentions
        self._likeness = likeness(mentions)
        self.named_steps = named_steps(mentions)
        self.refers = self.named_steps.max(axis=1) > NONE
        cells = np.flatnonzero(self._likeness)
        sources, targets = mentions.ends_of(cells)
        levels = self._likeness[cells]
        # Earlier concept, later concept and level.
        self.alike = tuple(column[sources < targets] for column in (sources, targets, levels))
        # By the cell from a concept to another: its last namesake up to that other, or -1.
        marks = np.full(mentions.cell_count, -1, np.int32)
        close = levels >= like.SHARES_LETTERS
        mirrored = mentions.cells(targets[close], sources[close])
        marks[mirrored] = mirrored
        self._last_marks = np.maximum.accumulate(marks)

    def likeness(self, sources: Ints, targets: Ints) -> Ints:
        return self._likeness[self.mentions.cells(sources, targets)]

    def namesakes(self, sources: Ints, targets: Ints) -> Ints:
        """The target's last namesake up to the source, or -1."""
        cells = self.mentions.cells(targets, sources)
        found = sources - (cells - self._last_marks[cells])
        return np.where(found >= self.mentions.document_starts[targets], found, -1)

    def references(self, sources: Ints, targets: Ints) -> Ints:
        """Whether the target refers to the source's step, and how."""
        mentions, result = self.mentions, np.full(len(sources), NONE, np.int8)
        referring = np.flatnonzero(self.refers[targets])
        u, v = sources[referring], targets[referring]
        numbers = np.minimum(mentions.step_numbers[u], self.named_steps.shape[1] - 1)
        named = self.named_steps[v, numbers] * (mentions.steps[u] < mentions.steps[v])
        result[referring] = np.maximum(named, OTHER_STEP)
        return result
