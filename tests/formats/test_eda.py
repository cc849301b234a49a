import json

import pytest

from spacy_procflow import ProcflowError
from spacy_procflow.formats import Record, read_corpus, write_corpus
from spacy_procflow.tree import TreeWord

EDA = """\
ID=whole
001 002 湯 名詞 0
002 003 を 助詞 0
003 004 沸か 動詞 0
004  -1 す 語尾 0

ID=partial
001 003 塩 NOUN obj
002   ? を ? 0
003   ? 振 ? 0
004   ? る ? 0

"""


def read(tmp_path, text, name="a.eda", encoding="utf-8"):
    (tmp_path / name).write_text(text, encoding)
    return list(read_corpus(tmp_path / name))


def heads(record):
    return [word.head for word in record.tree]


@pytest.mark.parametrize(
    ("name", "encoding"), [("a.eda", "utf-8"), ("a.tree", "cp932"), ("a.txt", "utf-16")]
)
def test_whole_and_partial_trees(tmp_path, name, encoding):
    whole, partial = read(tmp_path, EDA, name, encoding)
    assert (whole.id, whole.text, heads(whole)) == ("whole", "湯を沸かす", [1, 2, 3, 3])
    assert whole.tokens == [(0, 1), (1, 2), (2, 4), (4, 5)]
    assert whole.tree[3].tag == "語尾"
    assert partial.tree[:2] == [TreeWord(0, 1, 2, "obj", "NOUN"), TreeWord(1, 2)]


def test_several_words_without_a_head_are_unknown_and_not_roots(tmp_path):
    (record,) = read(tmp_path, "ID=1\n1 3 塩\n2 -1 を\n3 −1 振\n4 0 る\n")
    assert heads(record) == [2, None, None, None]


@pytest.mark.parametrize("suffix", [".jsonl", ".spacy", ".eda"])
def test_round_trips(tmp_path, suffix):
    assert write_corpus(read(tmp_path, EDA), tmp_path / f"b{suffix}") == []
    write_corpus(list(read_corpus(tmp_path / f"b{suffix}")), tmp_path / "c.eda")
    assert (tmp_path / "c.eda").read_text("utf-8") == EDA


def test_each_sentence_is_a_block_and_losses_are_named(tmp_path):
    tree = [TreeWord(0, 1, 1), TreeWord(1, 2, 1), TreeWord(2, 3, 3, sentence=1)]
    records = [Record("あいうえ", "r", tree=[*tree, TreeWord(3, 4, sentence=1)]), Record("お")]
    assert write_corpus(records, tmp_path / "a.eda") == ["texts without a tree left out: 1"]
    found = [(r.id, r.text, heads(r)) for r in read_corpus(tmp_path / "a.eda")]
    assert found == [("r-1", "あい", [1, 1]), ("r-2", "うえ", [1, None])]
    with pytest.raises(ProcflowError, match="has none"):
        write_corpus(records[1:], tmp_path / "a.eda")


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("ID=whole\n", "", "1:1"),
        ("002 003 を", "005 003 を", "3:1"),
        ("002 003 を", "002 009 を", "3:5"),
        ("002 003 を", "002   x を", "3:7"),
        ("002 003 を", "002 002 を", "3:5"),
        ("002 003 を", "002 001 を", "2:5"),
        ("003 を 助詞 0", "003", "3:8"),
        ("を 助詞 0", "を 助詞 0 1", "3:16"),
        ("ID=partial", "ID=empty\nID=partial", "7:1"),
    ],
)
def test_a_malformed_line_gets_its_file_line_and_column(tmp_path, cli, old, new, place):
    (tmp_path / "a.eda").write_text(EDA.replace(old, new), "utf-8")
    result = cli("convert", tmp_path / "a.eda", tmp_path / "a.jsonl")
    assert result.code == 1
    assert f"a.eda:{place}: " in result.err
    assert not (tmp_path / "a.jsonl").exists()


@pytest.mark.parametrize(
    "change", [{"head": 2}, {"head": "1"}, {"head": 0}, {"end": 9}, {"pos": "名詞"}, {"tag": 1}]
)
def test_a_bad_tree_in_a_record_is_refused(tmp_path, change):
    tree = [{"start": 0, "end": 1, "head": 1}, {"start": 1, "end": 2, **change}]
    with pytest.raises(ProcflowError, match='a.jsonl:1: .*word . of "tree"'):
        read(tmp_path, json.dumps({"text": "あい", "tree": tree}), "a.jsonl")
