from itertools import product

import numpy as np
import pytest

from spacy_procflow.learning.sequences import (
    best_valid_classes,
    decode_spans,
    encode_spans,
    valid_transitions,
)
from spacy_procflow.learning.trees import paths, single_root_arcs, spanning_arcs


def is_forest(heads):
    heads = ends = np.array(heads)
    for _ in heads:
        ends = heads[ends]
    return (heads[ends] == ends).all()


@pytest.mark.parametrize("seed", range(30))
def test_trees_are_the_best_that_there_are(seed):
    size = 2 + seed % 4
    scores = np.random.default_rng(seed).normal(size=(size, size))
    places = np.arange(size)
    forests = [np.array(h) for h in product(places, repeat=size) if is_forest(h)]
    trees = [heads for heads in forests if (heads == places).sum() == 1]
    sources, targets = np.divmod(np.arange(size * size), size)
    for search, options, nodes in (
        (spanning_arcs, forests, size),
        (single_root_arcs, trees, places * 0),
    ):
        best = max(options, key=lambda heads: scores[places, heads].sum())
        assert targets[search(sources, targets, scores.ravel(), nodes)].tolist() == best.tolist()


def test_paths_follow_heads():
    starts, reached = paths(np.array([1, 2, 2, 2]))
    assert reached[starts == 0].tolist() == [0, 1, 2]


@pytest.mark.parametrize("seed", range(20))
def test_tag_sequences_are_the_best_valid_ones(seed):
    scores = np.random.default_rng(seed).normal(size=(3, 9))
    valid = valid_transitions(9)
    options = [p for p in product(range(9), repeat=3) if valid[[0, *p], [*p, 0]].all()]
    best = max(options, key=lambda path: scores[range(3), path].sum())
    assert tuple(best_valid_classes(scores, np.zeros(3, int))) == best


def test_spans_come_back_from_their_classes():
    spans = np.array([[0, 1, 5], [1, 4, 7], [1, 0, 1]])
    assert np.array_equal(decode_spans(encode_spans(8, *spans)), spans)


@pytest.mark.parametrize("seed", range(10))
def test_cycles_within_cycles_are_opened_as_by_networkx(seed):
    networkx, size = pytest.importorskip("networkx"), 25
    sources, targets = np.divmod(np.arange(size * size), size)
    # Neighbours prefer each other, so one cycle grows again and again.
    scores = np.random.default_rng(seed).normal(size=size * size) - abs(sources - targets)
    scores[sources == targets] -= 50
    graph = networkx.DiGraph()
    heads = np.where(sources == targets, size, targets)
    graph.add_weighted_edges_from(zip(heads, sources, scores, strict=True))
    best = networkx.maximum_spanning_arborescence(graph).size("weight")
    found = spanning_arcs(sources, targets, scores, size)
    assert is_forest(targets[found])
    assert scores[found].sum() == pytest.approx(best)
