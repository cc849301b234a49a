import subprocess
import sys

import pytest
import spacy
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy import displacy
from spacy.tokens import Doc, DocBin
from spacy.training import Example

from spacy_procflow import ProcflowError
from spacy_procflow.formats import Record, read_corpus, write_corpus
from spacy_procflow.formats.docs import to_reference
from spacy_procflow.syntax.scoring import score_trees
from spacy_procflow.tree import ENDING, TreeWord

NAME = "procflow_dependencies"


def analysis(doc):
    return [(word.text, word.pos_, word.dep_, word.head.text) for word in doc]


def test_it_tags_and_parses_a_new_sentence(syntax):
    doc = syntax("鍋で人参を焼く。")
    assert analysis(doc)[:5] == [
        ("鍋", "NOUN", "obl", "焼"),
        ("で", "ADP", "case", "鍋"),
        ("人参", "NOUN", "obj", "焼"),
        ("を", "ADP", "case", "人参"),
        ("焼", "VERB", "ROOT", "焼"),
    ]
    assert ">obj</textPath>" in displacy.render(doc, style="dep")
    assert list(map(str, doc._.predicates)) == ["焼(で:鍋, を:人参)"]
    (copy,) = DocBin(docs=[doc]).get_docs(doc.vocab)
    assert analysis(copy) == analysis(doc)


@pytest.mark.parametrize("features", ["rich", "paper"])
def test_it_works_alone_and_comes_back_from_disk(treebank, tmp_path, features):
    nlp = spacy.blank("xx")
    nlp.add_pipe(NAME, config={"features": features})
    references = [to_reference(record, nlp.vocab) for record in treebank]
    nlp.initialize(lambda: [Example(nlp.make_doc(doc.text), doc) for doc in references])
    nlp.to_disk(tmp_path)
    loaded = spacy.load(tmp_path)
    words = "卵 を 焼 く 。 豆腐 を 切 る 。"
    assert analysis(loaded(words)) == analysis(nlp(words))
    assert [sentence.root.text for sentence in loaded(words).sents] == ["焼", "切"]
    scores = loaded.evaluate([Example(doc.copy(), doc) for doc in references])
    assert scores["dep_las"] == scores["pos_acc"] == 1


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from([*"卵を鍋で。、 \n（）①😀a", "焼く", "1. ", "\r\n", "ﾊﾞ", "\u200b"]))
)
def test_each_sentence_stays_one_tree(syntax, pieces):
    before = syntax("".join(pieces), disable=[NAME])
    doc = syntax(before.text)
    assert [s.text for s in doc.sents] == [s.text for s in before.sents]
    for sentence in doc.sents:
        assert [word.dep_ for word in sentence].count("ROOT") == 1
        assert all(word.pos_ and word.dep_ for word in sentence)
    assert all(predicate.span.text for predicate in doc._.predicates)


def test_a_sentence_longer_than_the_reach_of_a_head_is_one_tree(syntax):
    assert [word.dep_ for word in syntax("卵を、" * 300)].count("ROOT") == 1


def test_a_steps_number_takes_no_part_in_its_sentence(syntax):
    doc = syntax("1. 卵を焼く。\n2. 豆腐を切る。")
    assert [row[2:] for row in analysis(doc) if row[0] in "2豆腐"] == [("dep", "切"), ("obj", "切")]


def test_single_heads_teach_and_unknown_ones_do_not(train, syntax, treebank):
    def topic(noun):
        tree = [TreeWord(place, place + 1) for place in range(7)]
        return Record(f"{noun}は卵を焼く。", tree=[tree[0]._replace(head=2), *tree[1:]])

    adapted = train([*treebank, *map(topic, "鍋皿器" * 3)], dependencies={})
    assert syntax("鍋は卵を焼く。")[0].head.text != "卵"
    assert [word.head.text for word in adapted("鍋は卵を焼く。")][:4:2] == ["卵", "焼"]
    assert analysis(adapted("鍋で卵を焼く。")) == analysis(syntax("鍋で卵を焼く。"))


def test_unseen_sequences(syntax):
    parser = syntax.get_pipe(NAME)
    for doc in (
        syntax("鍋で人参を焼く。卵を煮る。"),
        syntax.make_doc("鍋で人参を焼く。卵を煮る。"),
    ):
        assert [span.text for span in parser.unseen_sequences(doc)] == ["人参を"]
    assert not doc.has_annotation("DEP")


def test_without_training_it_says_so(train):
    with pytest.raises(ProcflowError, match="no heads"):
        train([Record("卵を焼く。")], dependencies={})
    nlp = spacy.blank("xx")
    with pytest.raises(ProcflowError, match="not trained"):
        nlp.add_pipe(NAME)(Doc(nlp.vocab, ["卵"]))


def test_endings_are_not_scored():
    gold = [TreeWord(0, 1, 1), TreeWord(1, 2, 1), TreeWord(2, 3, 1, tag=ENDING)]
    wrong = [TreeWord(0, 1, 0), TreeWord(1, 2, 1), TreeWord(2, 3, 1)]
    assert score_trees([(gold, wrong)])["dep_uas"] == 0.5


def test_the_config_trains_a_pipeline_that_writes_trees(root, treebank, few_recipes, tmp_path, cli):
    write_corpus(few_recipes, tmp_path / "few.spacy")
    write_corpus(treebank, tmp_path / "trees.spacy")
    paths = {"train": "few.spacy", "dev": "few.spacy", "treebank": "trees.spacy"}
    options = [f"--paths.{name}={tmp_path / file}" for name, file in paths.items()]
    command = [sys.executable, "-m", "spacy", "train", "configs/ja_syntax.cfg", "-o", tmp_path]
    result = subprocess.run([*command, *options], cwd=root, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
    model, out = tmp_path / "model-best", tmp_path / "out.eda"
    assert cli("parse", "--model", model, "-f", "pas", input="卵を焼く。").out == "焼(を:卵)\n"
    assert cli("parse", "--model", model, "-f", "eda", "-o", out, input="卵を焼く。").code == 0
    assert [word.head for word in next(read_corpus(out)).tree] == [2, 0, 2, 2, 2]
