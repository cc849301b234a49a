"""From scored pairs to arcs: a spanning tree, then the extra arcs of Maeta et al."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, probabilities
from ..learning.trees import reachability, single_root_arcs, spanning_arcs
from .pairs import PairTable

_THRESHOLDS = np.linspace(1, 0.1, 19)


@dataclass
class Scored:
    """A document's candidate pairs, with the log-probability of each (pair, label)."""

    pairs: PairTable
    log_probabilities: Floats
    several_roots: bool

    @cached_property
    def labels(self) -> Ints:
        return self.log_probabilities.argmax(axis=1)

    @cached_property
    def best(self) -> Floats:
        return self.log_probabilities[np.arange(len(self.pairs)), self.labels]

    @cached_property
    def tree(self) -> Ints:
        """Each concept's pair in the best tree."""
        search = spanning_arcs if self.several_roots else single_root_arcs
        return search(self.pairs.sources, self.pairs.targets, self.best, len(self.pairs.mentions))

    @cached_property
    def reaches(self) -> Flags:
        return reachability(self.pairs.targets[self.tree])

    def extra_arcs(self, floor: float) -> Iterator[tuple[int, float]]:
        """The other pairs above `floor`, likeliest first, without those that close a cycle."""
        scores = probabilities(self.best) * (self.pairs.distance != 0)
        scores[self.tree] = 0
        likely = np.flatnonzero(scores > floor)
        reaches = self.reaches.copy() if len(likely) else np.zeros(0, bool)
        for pair in likely[np.argsort(-scores[likely], kind="stable")].tolist():
            source, target = self.pairs.sources[pair], self.pairs.targets[pair]
            if not reaches[target, source]:
                reaches[reaches[:, source]] |= reaches[target]
                yield pair, float(scores[pair])


@dataclass(frozen=True)
class ArcAddition:
    """The n-th extra arc is added if its probability exceeds ξ / (λ·e^(−λn))."""

    rate: float  # λ
    weight: float  # ξ

    def threshold(self, n: int) -> float:
        return float(self.weight / (self.rate * np.exp(-self.rate * n)))

    def extra_arcs(self, scored: Scored) -> list[int]:
        added: list[int] = []
        for pair, score in scored.extra_arcs(self.threshold(1)):
            if score <= self.threshold(len(added) + 1):
                break
            added.append(pair)
        return added

    @classmethod
    def fit(
        cls, extra_counts: Ints, held_out: Sequence[tuple[Scored, Flags]], beta: float
    ) -> "ArcAddition":
        """λ from how many extra arcs the training graphs have; ξ for the best held-out F-beta."""
        from scipy.optimize import minimize_scalar

        shares = np.bincount(extra_counts, minlength=10) / len(extra_counts)

        def squared_error(rate: float) -> float:
            return float(((rate * np.exp(-rate * np.arange(len(shares))) - shares) ** 2).sum())

        rate = float(minimize_scalar(squared_error, bounds=(1e-3, 10), method="bounded").x)

        def f_score(addition: "ArcAddition") -> float:
            right = total = 0
            for scored, gold in held_out:
                found = np.append(scored.tree, addition.extra_arcs(scored)).astype(np.int64)
                right += gold[found, scored.labels[found]].sum()
                total += len(found) + beta**2 * gold.sum()
            return right / max(total, 1)

        return max((cls(rate, float(t * rate * np.exp(-rate))) for t in _THRESHOLDS), key=f_score)
