import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_procflow import ProcflowError
from spacy_procflow.formats import Record, read_corpus, write_corpus
from spacy_procflow.formats.kytea import KYTEA
from spacy_procflow.formats.marked import MarkedLine
from spacy_procflow.formats.vaporetto import VAPORETTO
from spacy_procflow.partial import Partial


@pytest.fixture
def read(tmp_path):
    def records(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return list(read_corpus(tmp_path / name))

    return records


def concepts(record):
    return [(node.text, node.tag) for node in record.graph.nodes]


@pytest.mark.parametrize("name", ["a.kytea", "a.part", "a.txt"])
@pytest.mark.parametrize("tag", ["T", "T-B", "T\\-B"])
def test_partial_text_says_only_what_is_marked(read, name, tag):
    (record,) = read(name, f"次?に|ダ-ボ/{tag}|を/O|差 す\n")
    assert (record.text, record.tokens) == ("次にダボを差す", None)
    assert record.partial == Partial([2, 4, 5], [3], [(2, 5)])
    assert concepts(record) == [("ダボ", "T")]


def test_full_text_gives_words_concepts_and_parts_of_speech(read):
    tagged, bare = read("a.full", "側/名詞/T-B 板/名詞/T-I を/助詞&名詞/O\n1\\/2 回 す\n")
    assert concepts(tagged) == [("側板", "T")] and tagged.partial is None
    assert [word.tag for word in tagged.tree] == ["名詞", "名詞", "助詞"]
    assert (bare.text, bare.tokens, bare.graph) == ("1/2回す", [(0, 3), (3, 4), (4, 5)], None)


def test_an_untagged_word_of_full_text_is_unknown(read):
    assert read("a.full", "ダボ/T と ネジ\n")[0].partial == Partial(concepts=[(0, 2)])


def test_vaporetto_text_is_never_escaped(read):
    for name in ("a.vaporetto", "a.part"):
        assert read(name, "1-/-2|-|\\|?\n")[0].text == "1/2-\\?"


@pytest.mark.parametrize(
    ("name", "line", "column"),
    [
        ("a.kytea", "ダ-ボを", 4),
        ("a.kytea", "ダ||ボ", 3),
        ("a.kytea", "ダ-\\", 3),
        ("a.kytea", "ダ-ボ-", 4),
        ("a.kytea", "ダ-ボ/T を", 6),
        ("a.kytea", "ダ-ボ/T-I|を", 5),
        ("a.vaporetto", "ダ?ボ", 2),
        ("a.vaporetto", "ダ/T-B|ボ", 4),
        ("a.full", "ダボ /T", 4),
        ("a.full", "ダボ を\\", 5),
    ],
)
def test_a_malformed_line_gets_its_file_line_and_column(read, name, line, column):
    with pytest.raises(ProcflowError, match=f"{name}:3:{column}: "):
        read(name, f"板\n\n{line}\n")


@pytest.mark.parametrize("dialect", [KYTEA, VAPORETTO])
@given(st.lists(st.tuples(st.sampled_from("あa|-/\\?& "), st.sampled_from("|- ")), max_size=8))
def test_any_text_and_marks_read_back(dialect, pairs):
    gaps = [{n for n, pair in enumerate(pairs, 1) if pair[1] == mark} for mark in "|-"]
    line = MarkedLine("".join(character for character, _ in pairs) + "端", *gaps)
    assert dialect.parse(dialect.to_line(line)) == line


@pytest.mark.parametrize("suffix", [".kytea", ".vaporetto", ".jsonl", ".spacy"])
def test_partial_labels_survive_writing(read, tmp_path, suffix):
    (record,) = read("a.kytea", "次 に|側/T-B|板/T-I|を/O|ダ-ボ/名詞|で 留-め る\n")
    assert write_corpus([record], tmp_path / f"b{suffix}") == []
    (back,) = read_corpus(tmp_path / f"b{suffix}")
    assert back.to_dict() == record.to_dict()


def test_a_recipe_keeps_its_concepts_and_its_words_stay_unknown(few_recipes, tmp_path):
    assert "arcs left out" in str(write_corpus(few_recipes, tmp_path / "a.kytea"))
    lines = [line for line in read_corpus(tmp_path / "a.kytea") if line.graph]
    assert sum(map(concepts, lines), []) == sum(map(concepts, few_recipes), [])
    assert not any(line.partial.joins for line in lines if line.partial)
    with pytest.raises(ProcflowError, match="needs every word"):
        write_corpus(few_recipes, tmp_path / "a.full")


def test_full_text_reads_back(read, tmp_path):
    text = "Cut/VERB/Ac-B 1\\/2/O salt\\&oil/F-B\n"
    write_corpus(read("a.full", text), tmp_path / "b.full")
    assert (tmp_path / "b.full").read_text() == text


def test_a_format_without_unknowns_refuses_partial_labels(tmp_path):
    with pytest.raises(ProcflowError, match="unknown labels"):
        write_corpus([Record("板", partial=Partial())], tmp_path / "a.iob2")
