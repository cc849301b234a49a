import pytest

from spacy_procflow.evaluation import evaluate
from spacy_procflow.formats import read_corpus
from spacy_procflow.recipes.checker import check_corpus


def test_the_corpus_has_no_faults(root):
    count, faults = check_corpus(root / "corpus/ja_recipes")
    assert list(map(str, faults)) == []
    assert count >= 500


@pytest.mark.parametrize(
    ("step", "arcs", "line", "fault"),
    [
        ("[卵|X1]を[割|Ac2]る", "1 Targ 2", 2, "has the tag X"),
        ("[卵|F1]を[割|Ac2]る", "1 Object 2", 3, "no such label"),
        ("[卵|F1]を[割|Ac2]る", "1 Targ 3", 3, "3"),
        ("[卵|F1]を[割|Ac2]る", "1 Targ 2; 2 F-eq 1", 2, "cycle"),
        ("[卵|F1]を[割|Ac2]って[焼|Ac3]く", "1 Targ 2", 2, "only one root"),
        ("[卵|F1]を[割っ|Ac2]て", "1 Targ 2", 2, "includes an ending"),
        ("[卵|F1]を[割|Ac2る", "", 2, "stray ["),
    ],
)
def test_the_checker_names_file_line_and_fault(cli, tmp_path, step, arcs, line, fault):
    file = tmp_path / "bad.txt"
    file.write_text(f"@ egg\n{step}\n> {arcs}\n", encoding="utf-8")
    result = cli("check", file)
    assert result.code == 1
    assert f"{file}:{line}: " in result.err
    assert fault in result.err.replace(str(file), "")


def test_accuracy_on_recipes_that_are_never_trained_on(nlp, root):
    scores = evaluate(nlp, list(read_corpus(root / "corpus/ja_recipes/heldout")))
    assert scores["concepts"]["concept_f"] > 0.96
    assert scores["arcs_on_gold_concepts"]["arc_f"] > 0.95
    assert scores["arcs_on_gold_concepts"]["cross_sentence_r"] > 0.84
    assert scores["end_to_end"]["arc_f"] > 0.9


def test_accuracy_on_words_that_are_never_trained_on(nlp, root):
    scores = evaluate(nlp, list(read_corpus(root / "corpus/ja_words/heldout.words")))
    assert scores["words"]["token_f"] > 0.975
