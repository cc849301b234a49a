from dataclasses import replace

import numpy as np
import pytest

import spacy_procflow
from spacy_procflow import Arc, ProcflowError
from spacy_procflow.annotations import get_value, stored_form
from spacy_procflow.batches import read_words
from spacy_procflow.evaluation import evaluate
from spacy_procflow.parser.decoding import ArcAddition


def sources(nlp, text, name):
    graph = nlp(text)._.flow_graph
    target = [node for node in graph.nodes if node.text == name][-1]
    return [arc.source.text for arc in graph.arcs if arc.target == target and arc.score > 0.5]


@pytest.mark.parametrize(
    "config", [{"features": "paper"}, {"features": "two_stage"}, {"networks": 1, "epochs": 25}]
)
def test_it_learns_a_few_recipes_and_keeps_them_when_saved(train, few_recipes, config):
    fitted = train(few_recipes, parser=config)
    saved = fitted.remove_pipe("procflow_parser")[1].to_bytes()
    fitted.add_pipe("procflow_parser").from_bytes(saved)
    assert evaluate(fitted, few_recipes)["arcs_on_gold_concepts"]["arc_f"] > 0.8


@pytest.mark.parametrize("several_roots", [False, True])
def test_what_it_stores_is_the_graphs_own_record(train, few_recipes, several_roots):
    fitted = train(few_recipes, concepts={}, parser={"several_roots": several_roots})
    docs = list(fitted.pipe(["", "塩", "\n".join(record.text for record in few_recipes[:3])]))
    stored = [get_value(doc, "graph") for doc in docs]
    assert stored == [stored_form(doc._.flow_graph) for doc in docs]
    assert ("roots" in stored[-1]) == several_roots


def test_a_label_that_fans_out_is_learnt_backwards_and_comes_out_as_given(train, few_recipes):
    def fanned(graph):
        return replace(graph, arcs=[Arc(arc.target, arc.source, "Takes") for arc in graph.arcs])

    records = [replace(each, graph=fanned(each.graph)) for each in few_recipes]
    fitted = train(records, parser={})
    assert fitted.get_pipe("procflow_parser").model.scheme.turned_labels == ["Takes"]
    assert evaluate(fitted, records)["arcs_on_gold_concepts"]["arc_f"] > 0.8


@pytest.mark.parametrize(("written", "name"), [("1", "1"), ("①", "①"), ("(1)", "1"), ("１", "１")])
def test_a_step_reference_takes_that_steps_result(nlp, written, name):
    text = f"なすを切る。\n豚肉を焼く。\n鍋に{written}を入れて煮る。\n器に盛り、豚肉をのせる。"
    assert sources(nlp, text, name) == ["切"]


@pytest.mark.parametrize(("first", "again"), [("玉葱", "タマネギ"), ("しめじ", "きのこ")])
def test_a_food_is_followed_under_another_name(nlp, first, again):
    text = f"{first}を切る。\n卵をゆでる。\n鍋で{again}を炒める。\n器に盛り、卵をのせる。"
    assert sources(nlp, text, again) == ["切"]


def test_spellings_of_one_word_sound_alike(nlp):
    lexicon = nlp.get_pipe("procflow_parser").lexicon
    every = [read_words(nlp.make_doc(t), lexicon) for t in ("玉葱", "たまねぎ", "タマネギ", "人参")]
    sounds = [words.sounds(np.array([0]), np.array([len(words)]))[0] for words in every]
    assert sounds[0] == sounds[1] == sounds[2] != sounds[3]


def test_each_extra_arc_needs_a_higher_score():
    addition = ArcAddition(rate=0.5, weight=0.1)
    assert addition.threshold(1) == pytest.approx(0.1 / (0.5 * np.exp(-0.5)))
    assert addition.threshold(2) > addition.threshold(1)


def test_networks_can_be_left_unused_without_being_lost(nlp, few_recipes):
    config = {f"components.procflow_{name}.max_networks": 0 for name in ("concepts", "parser")}
    quick, text = spacy_procflow.load(config=config), few_recipes[0].text
    assert quick(text)._.flow_graph.to_dict() != nlp(text)._.flow_graph.to_dict()
    for name in ("procflow_concepts", "procflow_parser"):
        assert quick.get_pipe(name).to_bytes() == nlp.get_pipe(name).to_bytes()


def test_too_many_concepts_are_refused_with_the_setting_to_raise():
    small = spacy_procflow.load(config={"components.procflow_parser.max_concepts": 3})
    with pytest.raises(ProcflowError, match="raise components.procflow_parser.max_concepts"):
        small("卵を割る。卵を焼く。")
