"""A network that scores pairs of items."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .arrays import IMPOSSIBLE, Flags, Floats, Ints, run_starts, running_total, sigmoid
from .layers import Layers, sum_by
from .linear import softmax_gradient
from .networks import Items, Learn, Network


@dataclass
class Pairs(Items):
    """Items with candidate pairs, sorted by source. One softmax spans a source's pairs."""

    sources: Ints
    targets: Ints
    pair_measures: Floats  # (pair, measure)
    allowed: Flags  # (pair, class)
    contents: Sequence[Floats]  # for each sequence: how much of the column's item the row's holds

    @property
    def row_count(self) -> int:
        return len(self.sources)


class PairNetwork(Network[Pairs]):
    def _ends(self, batch: Sequence[Pairs]) -> tuple[Ints, Ints]:
        firsts = running_total(np.array([document.keys.shape[1] for document in batch]))[:-1]
        shift = np.repeat(firsts, [document.row_count for document in batch])
        sources = np.concatenate([document.sources for document in batch])
        return sources + shift, np.concatenate([document.targets for document in batch]) + shift

    def _gradient(self, scores: Floats, gold: Flags, batch: Sequence[Pairs]) -> Floats:
        """A source's pairs compete, and each is also judged alone, as a source may have two."""
        sources, _ = self._ends(batch)
        labelled = np.isin(sources, sources[gold.any(axis=1)])[:, None]
        alone = (sigmoid(scores) - gold) * labelled
        return softmax_gradient(scores, gold, run_starts(sources)) + alone

    def _encode(self, layers: Layers, batch: Sequence[Pairs]) -> tuple[Floats, Learn]:
        """Each item's own state, beside a sum over what it holds."""
        states, learn_states = super()._encode(layers, batch)
        parts, back_parts = layers.dense("held", states, self._shape["held"])
        parts, back_relu = layers.relu(parts)
        held, back_held = layers.mix(parts, [c for each in batch for c in each.contents])

        def learn(gradient: Floats) -> None:
            d_states, d_held = np.hsplit(gradient, [states.shape[1]])
            learn_states(d_states + back_parts(back_relu(back_held(d_held))))

        return np.hstack([states, held]), learn

    def _forward(self, layers: Layers, batch: Sequence[Pairs]) -> tuple[Floats, Learn]:
        states, learn_states = self._encode(layers, batch)
        sources, targets = self._ends(batch)
        width, affinity = self._shape["pair_width"], self._shape["affinity"]
        as_source, back_source = layers.dense("source", states, width + affinity, gain=0.5)
        as_target, back_target = layers.dense("target", states, width + affinity, gain=0.5)
        source, target = as_source[sources, width:], as_target[targets, width:]
        # Beside the sum of the two ends, a product lets the network compare them.
        measures = np.vstack([document.pair_measures for document in batch])
        joint, back_joint = layers.dense("pair", np.hstack([source * target, measures]), width)
        layers.add_rows(joint, as_source[:, :width], sources)
        layers.add_rows(joint, as_target[:, :width], targets)
        first, back_first = layers.relu(joint)
        second, back_hidden = layers.dense("hidden", first, width)
        # Each pair hears of its strongest rivals: those with its source, and with its target.
        heard = self._shape["rivalry"]
        by_source, back_by_source = layers.maxima(first[:, :heard], sources)
        by_target, back_by_target = layers.maxima(first[:, :heard], targets)
        rivals = np.hstack([by_source, by_target])
        rivals, back_rivals = layers.dense("rivals", rivals, 2 * width, gain=0.3)
        layers.add_rows(second, rivals[:, :width], sources)
        layers.add_rows(second, rivals[:, width:], targets)
        second, back_second = layers.relu(second)
        scores, back_output = layers.dense("output", second, self._shape["classes"])
        scores[~np.vstack([document.allowed for document in batch])] = IMPOSSIBLE

        def learn(gradient: Floats) -> None:
            d_second = back_second(back_output(gradient))
            sums = [sum_by(ends, d_second, len(states)) for ends in (sources, targets)]
            d_rivals, d_first = back_rivals(np.hstack(sums)), back_hidden(d_second)
            d_first[:, :heard] += back_by_source(d_rivals[:, :heard])
            d_first[:, :heard] += back_by_target(d_rivals[:, heard:])
            d_joint = back_first(d_first)
            d_product = back_joint(d_joint)[:, :affinity]
            d_source = np.hstack([d_joint, d_product * target])
            d_target = np.hstack([d_joint, d_product * source])
            learn_states(
                back_source(sum_by(sources, d_source, len(states)))
                + back_target(sum_by(targets, d_target, len(states)))
            )

        return scores, learn
