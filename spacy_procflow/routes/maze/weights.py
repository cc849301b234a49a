"""How the weights of a maze model score each word as part of each move."""

from collections.abc import Sequence

import numpy as np

from ...learning.arrays import Floats
from .actions import KINDS
from .facts import RELATIONS, MoveFacts


class Grounding:
    """A word's features vote, in this order of columns, for: the kind of move that the word
    begins; relations between the move and what the word names; and plain facts of the move."""

    def __init__(self, facts: MoveFacts, fact_names: Sequence[str]) -> None:
        self.facts = facts
        self.kinds = np.eye(len(KINDS), dtype=np.float32)[:, facts.kinds]
        self._plain = facts.plain(fact_names)

    BEGINS = slice(len(KINDS))
    RELATED = slice(BEGINS.stop, BEGINS.stop + len(RELATIONS))
    PLAIN = slice(RELATED.stop, None)

    def scores(self, votes: Floats, things: Sequence[str | None]) -> Floats:
        """From (word, column) to (word, move), leaving out the beginnings."""
        scores = votes[:, self.PLAIN] @ self._plain
        for word, thing in enumerate(things):
            if thing:
                scores[word] += votes[word, self.RELATED] @ self.facts.related(thing)
        return scores

    def gradient(self, by_move: Floats, things: Sequence[str | None]) -> Floats:
        """The transpose of `scores`."""
        votes = np.zeros((len(by_move), self.RELATED.stop + len(self._plain)), np.float32)
        votes[:, self.PLAIN] = by_move @ self._plain.T
        for word, thing in enumerate(things):
            if thing:
                votes[word, self.RELATED] = self.facts.related(thing) @ by_move[word]
        return votes
