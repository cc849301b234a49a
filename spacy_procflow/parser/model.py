"""Scoring a document's pairs: a linear first pass, then networks that see its graph."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import NamedTuple

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, probabilities
from ..learning.hashing import KeyIndex
from ..learning.pair_network import PairNetwork, Pairs
from ..learning.storage import State
from .candidates import hopeful, most_likely
from .decoding import ArcAddition, Scored
from .features import pair_keys
from .first_pass import FirstPass
from .flow import network_input
from .mentions import Mentions
from .pairs import PairTable
from .relations import Relations
from .scheme import Scheme

_RESCORED_PAIRS = 14
# For each source. It bounds the memory of a long text, and a recipe has fewer.
_MOST_CANDIDATES = 128


@dataclass(frozen=True)
class ParserSettings:
    features: str = "rich"
    networks: int = 0
    epochs: int = 20
    add_arcs: bool = True
    predicted_share: float = 0.0
    seed: int = 0
    recall_weight: float = 1.0


class Arcs(NamedTuple):
    sources: Ints
    targets: Ints
    labels: Ints
    scores: Floats


class Shortlist:
    """The first pass's likeliest pairs, ready for the networks."""

    def __init__(self, first: Scored, scheme: Scheme) -> None:
        self.first = first
        self.kept: Flags = most_likely(first.pairs, first.best, _RESCORED_PAIRS)
        self.input: Pairs = network_input(first, self.kept, scheme.allowed(first.pairs))

    def evidence(self, scores: Floats) -> Floats:
        """As (pair, label, kind): the networks' log-odds, the first pass's log-probability, 1."""
        return np.stack([scores, self.first.log_probabilities[self.kept], np.ones_like(scores)], -1)

    def rescored(self, scores: Floats, blend: Sequence[float]) -> Scored:
        log_odds = self.evidence(scores) @ np.array(blend, np.float32)
        log_probabilities = log_odds.clip(-np.inf, 0) - np.log1p(probabilities(-np.abs(log_odds)))
        return Scored(
            self.first.pairs.where(self.kept), log_probabilities, self.first.several_roots
        )


@dataclass
class ArcModel:
    settings: ParserSettings
    scheme: Scheme
    hopeless: KeyIndex
    first_pass: FirstPass
    addition: ArcAddition
    networks: list[PairNetwork] = field(default_factory=list)
    blend: Sequence[float] = ()  # weights for `Shortlist.evidence`

    def _candidates(self, pairs: PairTable) -> tuple[Ints, Ints, Floats]:
        pairs = pairs.where(hopeful(pairs, self.hopeless))
        first = self.first_pass.score(self.scheme, pairs, pair_keys(pairs, self.settings.features))
        kept: Flags | slice = slice(None)
        if np.bincount(pairs.sources).max() > _MOST_CANDIDATES:
            kept = most_likely(pairs, first.best, _MOST_CANDIDATES, floor=-np.inf)
        return pairs.sources[kept], pairs.targets[kept], first.log_probabilities[kept]

    def score(self, mentions: Mentions) -> Scored:
        relations = Relations(mentions)
        parts = map(self._candidates, PairTable.in_parts(relations))
        sources, targets, scores = map(np.concatenate, zip(*parts, strict=True))
        first = Scored(PairTable(relations, sources, targets), scores, self.scheme.several_roots)
        if not self.networks:
            return first
        shortlist = Shortlist(first, self.scheme)
        opinions = [network.scores([shortlist.input])[0] for network in self.networks]
        return shortlist.rescored(np.mean(opinions, axis=0), self.blend)

    def arcs(self, scored: Scored) -> Arcs:
        extra = self.addition.extra_arcs(scored) if self.settings.add_arcs else []
        chosen = np.sort(np.append(scored.tree, extra).astype(np.int64))
        chosen = chosen[scored.pairs.distance[chosen] != 0]
        ends = scored.pairs.sources[chosen], scored.pairs.targets[chosen]
        return Arcs(*ends, scored.labels[chosen], probabilities(scored.best[chosen]))

    def to_state(self) -> State:
        return {
            "settings": asdict(self.settings),
            "scheme": asdict(self.scheme),
            "hopeless": self.hopeless.keys,
            **self.first_pass.to_state(),
            "addition": asdict(self.addition),
            "networks": [network.to_state() for network in self.networks],
            "blend": self.blend,
        }

    @classmethod
    def from_state(cls, state: State) -> "ArcModel":
        return cls(
            ParserSettings(**state["settings"]),
            Scheme(**state["scheme"]),
            KeyIndex(state["hopeless"]),
            FirstPass.from_state(state),
            ArcAddition(**state["addition"]),
            [PairNetwork.from_state(each) for each in state["networks"]],
            state["blend"],
        )
