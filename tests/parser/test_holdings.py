import numpy as np
import pytest

from spacy_procflow.parser.holdings import Holdings
from spacy_procflow.parser.pairs import PairTable

TEXT = "玉ねぎとしめじを切る。\n玉ねぎを炒め、きのこを加える。\n新玉ねぎとしめじをのせる。"


@pytest.mark.parametrize("seed", range(10))
def test_a_concept_holds_all_that_flows_into_it(nlp, seed):
    relations = nlp.get_pipe("procflow_parser").score_pairs(nlp(TEXT)).pairs.relations
    pairs, size = PairTable.of_all(relations), len(relations.mentions)
    random = np.random.default_rng(seed)
    order, heads = random.permutation(size), np.zeros(size, int)
    heads[order] = order[random.integers(np.arange(size) + 1)]
    holds = np.eye(size, dtype=bool)
    for concept in reversed(order):
        holds[heads[concept]] |= holds[concept]
    alike = np.zeros((size, size, 7), int)
    for earlier, later, level in zip(*relations.alike, strict=True):
        alike[:, later, level] += holds[:, earlier]
    holdings = Holdings(relations.mentions, heads)
    assert np.array_equal(holdings.holds(pairs.sources, pairs.targets), holds.ravel())
    assert alike.any()
    assert np.array_equal(holdings.alike(pairs), alike.reshape(-1, 7))
