import sys
from dataclasses import replace

import numpy as np
import pycrfsuite
import pytest
import spacy

from spacy_procflow import ProcflowError
from spacy_procflow.concepts import crf
from spacy_procflow.concepts.sasada import each_on_its_own
from spacy_procflow.evaluation import evaluate
from spacy_procflow.formats import Record
from spacy_procflow.learning.sequences import decode_spans, valid_transitions
from spacy_procflow.partial import Partial


def test_marginals_are_the_sums_over_all_valid_paths():
    random, valid = np.random.default_rng(0), valid_transitions(5)
    scores, transitions = random.normal(size=(5, 5)), random.normal(size=(5, 5))
    expected = np.zeros((5, 5))
    for places in ([0], [1, 2, 3, 4]):
        for path in np.ndindex(*[5] * len(places)):
            if valid[[0, *path], [*path, 0]].all():
                total = scores[places, path].sum() + transitions[path[:-1], path[1:]].sum()
                expected[places, path] += np.exp(total)
    expected /= expected.sum(axis=1, keepdims=True)
    assert np.allclose(crf.marginals(scores, transitions, np.array([0, 1])), expected)


def test_the_exported_weights_give_crfsuite_s_own_marginals(monkeypatch):
    random, theirs = np.random.default_rng(0), []
    sentences = [
        crf.Sentence(keys[None], np.log(random.dirichlet([3] * 5, 4)), (keys % 5).astype(int))
        for keys in random.integers(0, 9, (40, 4)).astype(np.uint64)
    ]
    keys, confidences, _ = sentences[0]

    class Tagger(pycrfsuite.Tagger):
        def info(self):
            rows = zip(keys[0], 4 * np.exp(confidences), strict=True)
            self.set([{str(k): 1, **{str(9 + n): v for n, v in enumerate(m)}} for k, m in rows])
            theirs.extend([self.marginal(str(c), word) for c in range(5)] for word in range(4))
            return super().info()

    monkeypatch.setattr(pycrfsuite, "Tagger", Tagger)
    monkeypatch.setattr(
        "spacy_procflow.learning.crf.valid_transitions", lambda count: np.ones((count, count), bool)
    )
    ours = crf.Crf.fit(sentences, 5).log_probabilities(keys, confidences, np.zeros(4))
    assert np.allclose(np.exp(ours), theirs, atol=0.005)


def test_fitting_without_crfsuite_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pycrfsuite", None)
    sentence = crf.Sentence(np.ones((1, 2), np.uint64), np.zeros((2, 0)), np.zeros(2, int))
    with pytest.raises(ProcflowError, match=r"spacy-procflow\[train\]"):
        crf.Crf.fit([sentence], 5)


def test_without_a_search_a_stray_continuation_begins_a_concept():
    classes = each_on_its_own(np.eye(9)[[2, 3, 0, 1, 7, 7]], np.array([0, 0, 0, 0, 0, 1]))
    assert np.array(decode_spans(classes)).T.tolist() == [
        [0, 2, 0],
        [3, 4, 0],
        [4, 5, 1],
        [5, 6, 1],
    ]


@pytest.mark.parametrize(
    "config",
    [
        {"method": "lr", "features": "characters"},
        {"method": "crf"},
        {"method": "lr+crf"},
        {"method": "lr+crf", "networks": 1, "epochs": 2},
    ],
)
def test_each_method_learns_a_few_recipes_and_keeps_them_when_saved(train, few_recipes, config):
    fitted = train(few_recipes, concepts=config)
    saved = fitted.remove_pipe("procflow_concepts")[1].to_bytes()
    fitted.add_pipe("procflow_concepts", config=config).from_bytes(saved)
    assert evaluate(fitted, few_recipes)["concepts"]["concept_f"] > 0.9


def test_a_tag_that_only_partial_labels_have_gets_past_the_crf(train, few_recipes):
    node = {"start": 0, "end": 2, "tag": "Part"}
    texts = "ネジを回す。", "ネジで留める。", "ネジは外す。"
    marked = [Record.from_dict({"text": text, "nodes": [node], "partial": {}}) for text in texts]
    fitted = train([*few_recipes, *marked], concepts={"method": "lr+crf"})
    assert fitted("ネジを入れる。").ents[0].label_ == "Part"


def test_a_crf_says_what_it_cannot_do(train, few_recipes):
    node = few_recipes[0].graph.nodes[0]
    record = replace(few_recipes[0], partial=Partial(concepts=[(node.start, node.end)]))
    with pytest.raises(ProcflowError, match="every word is labelled"):
        train([record], concepts={"method": "crf"})
    with pytest.raises(ProcflowError, match="no networks"):
        spacy.blank("xx").add_pipe("procflow_concepts", config={"method": "crf", "networks": 1})
