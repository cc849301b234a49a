"""Follows directions through a maze."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ...errors import ProcflowError
from ...learning.arrays import Floats
from ...learning.linear import LinearModel
from ...learning.storage import State
from ..decoding import Decoded, decode, end_probabilities
from ..lattice import NOWHERE, Lattice, Scores
from ..plan import HEADINGS, Plan, Pose
from ..route import Route
from ..words import as_segments, read_words, words_to_follow
from .actions import MazeActions, landmarks
from .corpus import Walk
from .doubts import doubts
from .facts import MoveFacts
from .features import Wording, read_wording
from .lexicon import learn_lexicon, own_names
from .training import Lesson, fit_weights
from .weights import Grounding


@lru_cache(maxsize=8)
def _facts(plan: Plan, sees_map: bool) -> MoveFacts:
    poses = [Pose(node, heading) for node in range(len(plan.places)) for heading in HEADINGS]
    return MoveFacts(Lattice.explore(MazeActions(), plan, poses), plan if sees_map else None)


def _likeliest_walk(
    lattice: Lattice, scores: Scores, starts: Sequence[Pose], exact: bool
) -> tuple[Decoded, float]:
    """A reading, and the probability of the place where it ends."""
    # Many readings lead to the same end, so the end is chosen first: its place, then heading.
    chances = end_probabilities(lattice, scores, starts)
    nodes = np.array([pose.node for pose in lattice.poses])
    by_node = np.bincount(nodes, chances)
    end = np.where(nodes == by_node.argmax(), chances, -1).argmax()
    ends = np.arange(len(nodes)) == end if exact else None
    found = decode(lattice, scores, starts, ends=ends, exact=exact)
    assert found, "staying in place is always legal"
    return found, float(by_node[nodes[lattice.targets[found.moves[-1]]]])


@dataclass
class MazeModel:
    lexicon: dict[str, str]
    fact_names: list[str]
    weights: LinearModel
    transitions: Floats

    kind = "maze"
    actions = MazeActions()

    @classmethod
    def fit(
        cls, walks: Sequence[Walk], *, sees_map: bool = True, epochs: int = 6, seed: int = 0
    ) -> "MazeModel":
        """Without `sees_map`, words are tied to actions only, and not to what lies on the way."""
        walks = [walk for walk in walks if any(map(str.isalnum, walk.text))]
        if not walks:
            raise ProcflowError("there are no directions to learn from. Add some examples.")
        lexicon = learn_lexicon(walks)
        facts = {plan: _facts(plan, sees_map) for plan in {walk.plan for walk in walks}}
        names = sorted({name for each in facts.values() for name in each.names})
        groundings = {plan: Grounding(each, names) for plan, each in facts.items()}
        lessons = [
            Lesson(
                read_wording(read_words(walk.text), lexicon, len(walk.starts) > 1),
                groundings[walk.plan],
                facts[walk.plan].lattice.among(walk.starts),
                facts[walk.plan].lattice.among(walk.ends),
            )
            for walk in walks
        ]
        return cls(lexicon, names, *fit_weights(lessons, len(names), epochs=epochs, seed=seed))

    def _wording(self, text: str, plan: Plan, lost: bool) -> Wording:
        return read_wording(words_to_follow(text), self.lexicon | own_names(landmarks(plan)), lost)

    def _scores(self, votes: Floats, wording: Wording, facts: MoveFacts) -> Scores:
        return Grounding(facts, self.fact_names).for_decoding(votes, wording, self.transitions)

    def read_without_map(self, text: str, plan: Plan, lost: bool) -> list[str]:
        """The best actions by the text alone. The plan gives only the names of its landmarks."""
        lattice = Lattice.without_a_map(self.actions.names(plan))
        wording = self._wording(text, plan, lost)
        scores = self._scores(self.weights.scores(wording.keys), wording, MoveFacts(lattice, None))
        found = decode(lattice, scores, [NOWHERE])
        return [lattice.moves[move].action for move in found.moves] if found else []

    def follow(self, text: str, plan: Plan, starts: Sequence[Pose], exact: bool = True) -> Route:
        if any(place.room for place in plan.places):
            raise ProcflowError(
                "this model is for mazes, and the map has rooms. Leave --model out for offices."
            )
        wording, facts = self._wording(text, plan, len(starts) > 1), _facts(plan, True)
        votes = self.weights.scores(wording.keys)
        lattice, scores = facts.lattice, self._scores(votes, wording, facts)
        found, chance = _likeliest_walk(lattice, scores, starts, exact)
        moves = [lattice.moves[move] for move in found.moves]
        segments = as_segments(wording.words, (m.action for m in moves), found.first_words)
        spans = [slice(*pair) for pair in pairwise([*found.first_words, len(wording.words)])]
        warnings = doubts(
            text, wording, votes, scores, facts, zip(spans, found.moves, strict=True), chance
        )
        reading = list(zip(segments, moves, strict=True))
        return Route.of(text, plan, self.actions, reading, chance, warnings)

    def to_state(self) -> State:
        return {**vars(self), "weights": self.weights.to_state()}

    @classmethod
    def from_state(cls, state: State) -> "MazeModel":
        return cls(**{**state, "weights": LinearModel.from_state(state["weights"])})
