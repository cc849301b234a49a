"""How the weights of a maze model score each word as part of each move."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...learning.arrays import Floats
from ..lattice import Scores
from .actions import KINDS
from .facts import RELATIONS, MoveFacts
from .features import Wording

# Rules out facing or walking to a landmark that the sentence doesn't name.
_UNNAMED = 20


class Grounding:
    """A word's features vote, in this order of columns, for: the kind of move that the word
    begins; relations between the move and what the word names; and plain facts of the move."""

    def __init__(self, facts: MoveFacts, fact_names: Sequence[str]) -> None:
        self.facts = facts
        self._plain = facts.plain(fact_names)
        self._landmarks, self._landmark_of = np.unique(facts.landmarks, return_inverse=True)

    BEGINS = slice(len(KINDS))
    RELATED = slice(BEGINS.stop, BEGINS.stop + len(RELATIONS))
    PLAIN = slice(RELATED.stop, None)

    def scores(self, votes: Floats, wording: Wording) -> Floats:
        """From (word, column) to (word, move), leaving out the beginnings."""
        scores = votes[:, self.PLAIN] @ self._plain
        for word, thing in enumerate(wording.things):
            if thing:
                scores[word] += votes[word, self.RELATED] @ self.facts.related(thing)
        for start, end in pairwise([*np.flatnonzero(wording.fresh), len(votes)]):
            named = {"", *wording.things[start:end]}
            unnamed = np.array([name not in named for name in self._landmarks])[self._landmark_of]
            scores[start:end] -= _UNNAMED * unnamed.astype(np.float32)
        return scores

    def for_decoding(self, votes: Floats, wording: Wording, transitions: Floats) -> Scores:
        """`transitions` go from one segment's kind to the next one's."""
        inside, kinds, count = self.scores(votes, wording), self.facts.kinds, len(KINDS)
        words = np.stack([inside + votes[:, self.BEGINS][:, kinds], inside], axis=1)
        by_label = np.zeros((2 * count, 2 * count))
        by_label[:, :count] = np.tile(transitions, (2, 1))
        return Scores(words, np.stack([kinds, kinds + count]), by_label, wording.fresh)

    def gradient(self, by_move: Floats, things: Sequence[str | None]) -> Floats:
        """The transpose of `scores`."""
        votes = np.zeros((len(by_move), self.RELATED.stop + len(self._plain)), np.float32)
        votes[:, self.PLAIN] = by_move @ self._plain.T
        for word, thing in enumerate(things):
            if thing:
                votes[word, self.RELATED] = self.facts.related(thing) @ by_move[word]
        return votes
