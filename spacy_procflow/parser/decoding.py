"""From scored pairs to arcs: a spanning tree, then the extra arcs of Maeta et al."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..learning.arrays import Flags, Floats, Ints, probabilities
from ..learning.trees import reaches, single_root_arcs, spanning_arcs
from .pairs import PairTable

_THRESHOLDS = np.linspace(1, 0.1, 19)


@dataclass
class Scored:
    """Candidate pairs, with the log-probability of each (pair, label)."""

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
        pairs, documents = self.pairs, self.pairs.mentions.documents
        if self.several_roots:
            return spanning_arcs(pairs.sources, pairs.targets, self.best, len(documents))
        return single_root_arcs(pairs.sources, pairs.targets, self.best, documents)

    @cached_property
    def heads(self) -> Ints:
        return self.pairs.targets[self.tree]

    def others(self, floor: float) -> Iterator[tuple[int, float]]:
        """The pairs outside the tree with a probability above `floor`, likeliest first."""
        scores = probabilities(self.best) * (self.pairs.distance != 0)
        scores[self.tree] = 0
        likely = np.flatnonzero(scores > floor)
        likely = likely[np.argsort(-scores[likely], kind="stable")]
        return zip(likely.tolist(), scores[likely].tolist(), strict=True)


@dataclass(frozen=True)
class ArcAddition:
    """The n-th extra arc is added if its probability exceeds ξ / (λ·e^(−λn))."""

    rate: float  # λ
    weight: float  # ξ

    def threshold(self, n: int) -> float:
        return float(self.weight / (self.rate * np.exp(-self.rate * n)))

    def extra_arcs(self, scored: Scored) -> list[int]:
        pairs, onward = scored.pairs, scored.heads[:, None].tolist()
        counts: Counter[int] = Counter()
        added = []
        for pair, score in scored.others(self.threshold(1)):
            source, target = int(pairs.sources[pair]), int(pairs.targets[pair])
            document = pairs.mentions.documents[source]
            if score > self.threshold(counts[document] + 1) and not reaches(onward, target, source):
                onward[source].append(target)
                counts[document] += 1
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
