import numpy as np
import pytest

from spacy_procflow.learning.hashing import KeyIndex
from spacy_procflow.learning.layers import Layers
from spacy_procflow.learning.networks import ItemNetwork, Items
from spacy_procflow.learning.pair_network import PairNetwork, Pairs

SHAPE = {"embedding": 3, "width": 4, "depth": 2, "pair_width": 6, "affinity": 2, "classes": 3}
SHAPE |= {"rivalry": 4, "held": 3}


def items(random, size):
    return random.integers(6, size=(2, size)).astype(np.uint64), random.normal(size=(size, 2))


def pairs(random, size):
    ends = np.divmod(np.arange(size * size), size)
    measures, allowed = random.normal(size=(size * size, 2)), np.ones((size * size, 3), bool)
    return Pairs(
        *items(random, size),
        np.array([size]),
        *ends,
        measures,
        allowed,
        [random.random((size, size))],
    )


@pytest.mark.parametrize(
    ("kind", "document"),
    [
        (ItemNetwork, lambda random, size: Items(*items(random, size), np.array([size - 1, 1]))),
        (PairNetwork, pairs),
    ],
)
def test_gradients_match_finite_differences(kind, document):
    random = np.random.default_rng(0)
    batch = [document(random, 3), document(random, 5)]
    network, weights = kind(KeyIndex(np.arange(5, dtype=np.uint64)), {}, SHAPE), {}
    scores, _ = network._forward(Layers(weights, random), batch)
    weights = {name: random.normal(size=array.shape) / 2 for name, array in weights.items()}
    direction, layers = random.normal(size=scores.shape), Layers(weights)
    network._forward(layers, batch)[1](direction)

    def loss(name, step):
        moved = Layers({**weights, name: weights[name] + step})
        return (network._forward(moved, batch)[0] * direction).sum()

    for name, array in weights.items():
        step = 1e-6 * random.normal(size=array.shape)
        slope = (loss(name, step) - loss(name, -step)) / 2
        assert slope == pytest.approx((layers.gradients[name] * step).sum(), rel=1e-3), name
