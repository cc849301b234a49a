from dataclasses import replace

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

from spacy_procflow import ProcflowError
from spacy_procflow.evaluation import evaluate
from spacy_procflow.formats import Record, read_corpus, write_corpus
from spacy_procflow.formats.docs import to_record, to_reference
from spacy_procflow.graph import FlowGraph
from spacy_procflow.partial import Partial
from spacy_procflow.pipeline import parse
from spacy_procflow.text.folding import FoldedText
from spacy_procflow.tokenizer.training import BOUNDARY, INSIDE, UNKNOWN, Segmented, label_gaps

MARKED = """\
板 の 溝 に|ね-こ-の-て/T|を 差 し 込 む 。
次 は|ね-こ-の-て/T|で 押 さ え る 。
使 っ た|ね-こ-の-て/T|は 外 す 。
"""


def words_and_concepts(nlp, records):
    tokenizer = {"nlp": {"tokenizer": nlp.config["nlp"]["tokenizer"]}}
    fresh = spacy.blank("ja", vocab=nlp.vocab, config=tokenizer)
    fresh.tokenizer.lexicon = nlp.tokenizer.lexicon
    fresh.add_pipe("procflow_steps")
    fresh.add_pipe("procflow_concepts").lexicon = nlp.tokenizer.lexicon
    references = [to_reference(record, nlp.vocab) for record in records]
    fresh.initialize(lambda: [Example(fresh.make_doc(doc.text), doc) for doc in references])
    return fresh


def test_three_partial_labels_mend_an_unknown_word_and_harm_nothing_else(nlp, root, tmp_path):
    recipes = [
        replace(record, tokens=to_record(nlp.make_doc(record.text)).tokens)
        for record in read_corpus(root / "corpus/ja_recipes/train/site-everyday.txt")
    ]
    corpus, others = recipes[:-8], recipes[-8:]
    (tmp_path / "new.kytea").write_text(MARKED, "utf-8")
    before = words_and_concepts(nlp, corpus)
    after = words_and_concepts(nlp, [*corpus, *read_corpus(tmp_path / "new.kytea")])
    text = "鍋からねこのてを取り出す。"
    assert "ねこのて" not in [token.text for token in before(text)]
    assert "ねこのて" in [token.text for token in after(text)]
    assert ("ねこのて", "T") in [(entity.text, entity.label_) for entity in after(text).ents]
    old, new = (evaluate(each, others) for each in (before, after))
    assert new["words"]["token_f"] > old["words"]["token_f"] - 0.005
    assert new["concepts"]["concept_f"] > old["concepts"]["concept_f"] - 0.01


def test_only_new_names_whose_labels_agree_become_added_words(train, few_recipes):
    labels = [
        ("ダボ", "T"),
        ("ダボ", "T"),
        ("ネジ", "T"),
        ("ビス", "T"),
        ("ビス", "T"),
        ("ビス", "F"),
    ]
    labels += [(few_recipes[0].graph.nodes[0].text, "T")] * 2
    marked = [
        Record.from_dict(
            {"text": name, "nodes": [{"start": 0, "end": len(name), "tag": tag}], "partial": {}}
        )
        for name, tag in labels
    ]
    listed = train([few_recipes[0], *marked], concepts={}).get_pipe("procflow_concepts").lexicon
    assert [entry[:2] for entry in listed.word_list.entries] == [("ダボ", "T")]


def test_a_teacher_segments_only_the_insides_of_partial_labels():
    known = Segmented("皿に鶏もも肉だ", concepts=[(2, 6)], partial=Partial(joins=[5]))
    gaps = label_gaps(
        FoldedText(known.text), known, lambda _: ["皿", "に", "鶏", "もも", "肉", "だ"]
    )
    assert gaps.tolist() == [UNKNOWN, UNKNOWN, BOUNDARY, BOUNDARY, INSIDE, INSIDE, BOUNDARY]


def test_records_without_concept_labels_change_no_weight(train, few_recipes, tmp_path):
    first = few_recipes[0]
    silent = [
        Record("卵を割る", tokens=[(0, 1), (1, 2), (2, 3), (3, 4)]),
        replace(first, partial=Partial()),
    ]
    write_corpus(silent, tmp_path / "a.spacy")
    plain, mixed, denied = (
        [pipe.to_bytes() for _, pipe in train(records, concepts={}, parser={}).pipeline]
        for more in (
            [],
            read_corpus(tmp_path / "a.spacy"),
            [Record("卵を割る", graph=FlowGraph("卵を割る"))],
        )
        for records in [[*few_recipes[1:3], *more]]
    )
    assert plain == mixed != denied


def test_spacy_s_missing_entities_are_unknown(nlp):
    doc = Doc(nlp.vocab, ["卵", "を", "割る"], [False] * 3, ents=["B-F", "O", None])
    record = to_record(doc)
    assert record.partial == Partial(concepts=[(0, 2)])
    assert [token.ent_iob_ for token in to_reference(record, nlp.vocab)] == ["B", "O", ""]


def one_half(record, parity):
    sources = [node.id for node in record.graph.nodes[parity::2]]
    return replace(record, partial=Partial(concepts=[(0, len(record.text))], sources=sources))


@pytest.mark.parametrize("config", [{}, {"networks": 1, "epochs": 2, "predicted_share": 0.5}])
def test_arcs_are_learnt_from_partial_labels_alone(train, few_recipes, config):
    halves = [one_half(record, parity) for record in few_recipes for parity in (0, 1)]
    fitted = train(halves, concepts={}, parser=config)
    scheme = fitted.get_pipe("procflow_parser").model.scheme
    assert not scheme.several_roots and "Ac" in scheme.action_tags
    assert evaluate(fitted, few_recipes)["arcs_on_gold_concepts"]["arc_f"] > 0.85


def test_an_arc_that_is_only_context_is_not_learnt(train, few_recipes):
    half = one_half(few_recipes[0], 0)
    arcs = [
        a if a.source.id in half.partial.sources else replace(a, label="X") for a in half.graph.arcs
    ]
    marked = replace(half, graph=replace(half.graph, arcs=arcs))
    fitted = [train([few_recipes[1], each], parser={}) for each in (half, marked)]
    assert len({each.get_pipe("procflow_parser").to_bytes() for each in fitted}) == 1


def test_one_arc_between_two_concepts_teaches_a_new_label(train, few_recipes):
    nodes = [{"start": 0, "end": 1, "tag": "T"}, {"start": 7, "end": 9, "tag": "Ac"}]
    arcs = [{"source": 0, "target": 1, "label": "Place"}]
    record = Record.from_dict(
        {"text": "庭にて、野菜を炒める。", "nodes": nodes, "arcs": arcs, "partial": {}}
    )
    assert record.partial == Partial(concepts=[(0, 1), (7, 9)], sources=[0])
    fitted = train([*few_recipes, record], concepts={}, parser={})
    graph = parse(fitted, [record])[0]._.flow_graph
    assert ("庭", "炒め", "Place") in [(a.source.text, a.target.text, a.label) for a in graph.arcs]


@pytest.mark.parametrize(
    "partial",
    [
        [],
        {"gaps": []},
        {"joins": [9]},
        {"joins": [1], "boundaries": [1]},
        {"concepts": [1]},
        {"concepts": [[2, 1]]},
        {"sources": [0]},
    ],
)
def test_a_wrong_partial_field_is_refused(partial):
    with pytest.raises(ProcflowError):
        Record.from_dict({"text": "側板", "partial": partial})
