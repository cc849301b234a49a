"""Follows directions through an office."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import ProcflowError
from ...learning.storage import State
from ..actions import Segment
from ..decoding import Decoded, decode, end_probabilities
from ..lattice import NOWHERE, Lattice
from ..plan import Plan, Pose
from ..route import Route
from ..words import Word, as_segments, read_words, words_to_follow
from .actions import OfficeActions
from .anchored import AnchoredSegmenter
from .augment import Part, varied_copies
from .doubts import doubts
from .paper import PaperSegmenter

Segmenter = AnchoredSegmenter | PaperSegmenter
SEGMENTERS: dict[str, type[Segmenter]] = {"rich": AnchoredSegmenter, "paper": PaperSegmenter}


def _parts(text: str, segments: Sequence[Segment]) -> list[Part]:
    parts = (Part(s.action, [w.form for w in read_words(text[s.start : s.end])]) for s in segments)
    return [part for part in parts if part.forms]


def _segments(words: Sequence[Word], lattice: Lattice, found: Decoded) -> list[Segment]:
    return as_segments(words, (lattice.moves[m].action for m in found.moves), found.first_words)


@dataclass
class OfficeModel:
    segmenter: Segmenter

    kind = "office"
    actions = OfficeActions()

    @classmethod
    def fit(
        cls,
        labelled: Sequence[tuple[str, Sequence[Segment]]],
        *,
        features: str = "rich",
        copies: int = 3,
        seed: int = 0,
    ) -> "OfficeModel":
        """Each text is joined by `copies` varied copies of it."""
        texts = [parts for text, segments in labelled if (parts := _parts(text, segments))]
        return cls(SEGMENTERS[features].fit([*texts, *varied_copies(texts, copies, seed)]))

    def _own_reading(self, words: Sequence[Word]) -> tuple[list[Segment], float]:
        lattice = Lattice.without_a_map(self.segmenter.actions)
        found = decode(
            lattice, self.segmenter.scores([word.form for word in words], lattice), [NOWHERE]
        )
        assert found, "without a map, every reading is legal"
        return _segments(words, lattice, found), found.score

    def segment(self, text: str) -> list[Segment]:
        """By the text alone."""
        words = read_words(text)
        return self._own_reading(words)[0] if words else []

    def follow(self, text: str, plan: Plan, starts: Sequence[Pose], exact: bool = True) -> Route:
        words = words_to_follow(text)
        if any(passage.floor for passage in plan.passages) and not any(
            place.room for place in plan.places
        ):
            raise ProcflowError(
                "the map is a maze with no rooms, and this model is for offices. Train one with "
                "`procflow route fit`, and give it with --model."
            )
        lattice = Lattice.explore(self.actions, plan, starts)
        scores = (
            self.segmenter.scores([word.form for word in words], lattice) if lattice.moves else None
        )
        found = scores and decode(lattice, scores, starts, exact=exact)
        if not scores or not found:
            raise ProcflowError(
                "no door or hallway lies ahead of the start {},{},{}. Check its heading: 0 faces "
                "y-1, 90 x+1, 180 y+1 and 270 x-1.".format(*plan.coordinates(starts[0]))
            )
        moves = [lattice.moves[move] for move in found.moves]
        reading = list(zip(_segments(words, lattice, found), moves, strict=True))
        end = moves[-1].path[-1].node
        same_place = lattice.among(pose for pose in lattice.poses if pose.node == end)
        chance = float(end_probabilities(lattice, scores, starts)[same_place].sum())
        own, own_score = self._own_reading(words)
        warnings = doubts(text, plan, reading, own, own_score - found.score, chance)
        return Route.of(text, plan, self.actions, reading, chance, warnings)

    def to_state(self) -> State:
        return {"features": self.segmenter.features, **self.segmenter.to_state()}

    @classmethod
    def from_state(cls, state: State) -> "OfficeModel":
        return cls(SEGMENTERS[state["features"]].from_state(state))
