import pytest

from spacy_procflow import Arc, FlowGraph, Node
from spacy_procflow.graph.scoring import score_arcs, score_concepts

TEXT = "卵を割る。卵を焼く。"
EGG, CRACK = Node(0, 0, 1, "卵", "F"), Node(1, 2, 3, "割", "Ac")
AGAIN, FRY = Node(2, 5, 6, "卵", "F"), Node(3, 7, 8, "焼", "Ac")
GOLD = FlowGraph(
    TEXT,
    [EGG, CRACK, AGAIN, FRY],
    [Arc(EGG, CRACK, "Targ"), Arc(CRACK, AGAIN, "F-eq"), Arc(AGAIN, FRY, "Targ")],
)


def test_every_gold_arc_counts_even_where_its_concept_was_missed():
    found = FlowGraph(TEXT, [EGG, CRACK, FRY], [Arc(EGG, CRACK, "Targ"), Arc(CRACK, FRY, "Targ")])
    scores = score_arcs([(GOLD, found)])
    assert (scores["arc_p"], scores["arc_r"]) == pytest.approx((1 / 2, 1 / 3))
    assert (scores["within_sentence_r"], scores["cross_sentence_r"]) == (0.5, 0)
    assert score_concepts([(GOLD, found)])["concept_f"] == pytest.approx(6 / 7)


def test_a_wrong_label_counts_only_as_unlabelled():
    found = FlowGraph(TEXT, GOLD.nodes, [Arc(a.source, a.target, "Targ") for a in GOLD.arcs])
    scores = score_arcs([(GOLD, found)])
    assert (scores["unlabelled_arc_f"], scores["coreference_r"]) == (1, 0)
