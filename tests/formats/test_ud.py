import pytest

from spacy_procflow import ProcflowError
from spacy_procflow.formats import read_corpus
from spacy_procflow.tree import join_endings

UD = """\
# sent_id = s1
1 薄く 薄い ADJ 形容詞-一般-形容詞 _ 2 advcl _ SpaceAfter=No
2 切り 切る VERB 動詞-一般-五段-ラ行 _ 0 root _ SpaceAfter=No
3 ましょう ます AUX 助動詞-助動詞-マス _ 2 aux _ SpaceAfter=No
4 。 。 PUNCT 補助記号-句点 _ _ _ _ _

1-2 don't _ _ _ _ _ _ _ _
1 do do AUX VBP _ 0 root _ SpaceAfter=No
2 n't not PART RB _ 1 advmod _ _
3 stir stir VERB VB _ 1 xcomp _ _
""".replace(" ", "\t")


def read(tmp_path, text):
    (tmp_path / "a.conllu").write_text(text, "utf-8")
    return list(read_corpus(tmp_path / "a.conllu"))


def arcs(text, tree):
    return [(text[word.start : word.end], word.head) for word in tree]


def test_endings_are_split_off_and_can_be_joined_again(tmp_path):
    record, _ = read(tmp_path, UD)
    assert record.id == "s1"
    assert arcs(record.text, record.tree) == [
        *[("薄", 2), ("く", 0), ("切", 2), ("り", 2)],
        *[("ま", 2), ("しょ", 4), ("う", 4), ("。", None)],
    ]
    whole = [("薄く", 1), ("切り", 1), ("ましょう", 1), ("。", None)]
    assert arcs(record.text, join_endings(record.tree)) == whole


def test_other_languages_keep_their_words_and_spaces(tmp_path):
    _, record = read(tmp_path, UD)
    assert (record.text, record.graph) == ("don't stir", None)
    assert record.tree[1] == (2, 5, 0, "advmod", "PART", "RB", 0)


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("\tRB\t_\t1", "\tRB\t_\t7", "9:21"),
        ("\tPART", "\tPARTICLE", "9:11"),
        ("2\tn't", "4\tn't", "9:1"),
        ("\tnot\t", "\t\t", "9:7"),
        ("\tadvmod\t_\t_", "", "9:22"),
        ("VBP\t_\t0", "VBP\t_\t2", "8:19"),
        ("\t", " ", "2:49"),
    ],
)
def test_a_malformed_line_gets_its_file_line_and_column(tmp_path, old, new, place):
    with pytest.raises(ProcflowError, match=f"a.conllu:{place}: "):
        read(tmp_path, UD.replace(old, new))
