import pytest

from spacy_procflow import adapting
from spacy_procflow.adapting import Answer, Spot
from spacy_procflow.adapting.choosing import find_spots
from spacy_procflow.adapting.sheet import Sheet
from spacy_procflow.adapting.spots import Option
from spacy_procflow.formats import Record, read_corpus
from spacy_procflow.formats.docs import to_record
from spacy_procflow.partial import Partial

TEXT = "側板に木ダボを差す。\n【注】板を立てる。"
NODES = [{"start": 0, "end": 2, "tag": "T"}, {"start": 7, "end": 8, "tag": "Ac"}]


@pytest.fixture
def folder(tmp_path):
    sheet = Sheet(tmp_path / "answers")
    sheet.tags = ["Ac", "T"]
    questions = [
        [Spot("concept", 0, 4, 6, "", 1), Spot("concept", 0, 2, 3, "", 1)],
        [Spot("boundary", 0, 1, 1, "", 1)],
        [Spot("arc", 0, 0, 2, "", 1, options=[Option(7, 8, "Targ")], labels=["Dest", "Targ"])],
    ]
    sheet.add(questions, [Record.from_dict({"text": TEXT, "nodes": NODES})])
    return sheet.file.parent


def edit(folder, *pairs):
    text = (folder / "questions.txt").read_text("utf-8")
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    (folder / "questions.txt").write_text(text, "utf-8")


def check_labels(cli, folder):
    assert cli("answers", folder, folder.parent / "a.spacy").code == 0
    marks, arcs = read_corpus(folder.parent / "a.spacy")
    assert marks.partial == Partial(joins=[1], concepts=[(2, 3), (3, 6)])
    assert [(node.text, node.tag) for node in marks.graph.nodes] == [("木ダボ", "T")]
    assert arcs.partial == Partial(sources=[0])
    assert [arc.label for arc in arcs.graph.arcs] == ["Dest"]


def test_keys_are_saved_one_by_one_and_the_rest_resumed(cli, folder):
    first = cli("suggest", "-o", folder, "--ask", input="[1u!2")
    assert "1 of 4 places" in first.err and "no answer here" in first.out
    assert "4 of 4 places" in cli("suggest", "-o", folder, "--ask", input="0n/11").err
    check_labels(cli, folder)


def test_the_file_can_be_edited_instead(cli, folder):
    keys = [
        (f"[ ]   {n}:", f"[{key}] {n}:") for n, key in enumerate(["T", "０", " N ", "1 Dest"], 1)
    ]
    edit(folder, ("木【ダボ】", "【木ダボ】"), *keys)
    check_labels(cli, folder)


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("[ ]   1:", "[7]   1:", "6:2"),
        ("[ ]   1:", "[ ]  99:", "6:6"),
        ("[ ]   1:", "1", "6:1"),
        ("木【ダボ】", "【ダボ】", "6:9"),
        ("側【】板", "【側】板", "10:36"),
    ],
)
def test_a_malformed_line_gets_its_place_and_nothing_is_lost(cli, folder, old, new, place):
    edit(folder, (old, new))
    before = (folder / "questions.txt").read_bytes()
    result = cli("suggest", "-o", folder, "--ask", input="2")
    assert result.code == 1 and f"questions.txt:{place}: " in result.err
    assert (folder / "questions.txt").read_bytes() == before


def test_no_answers_are_no_training_data(cli, folder):
    result = cli("answers", folder, folder.parent / "a.spacy")
    assert result.code == 1 and "no answers yet" in result.err


def test_a_second_round_resumes_or_asks_new_things(cli, root, tmp_path):
    command = "suggest", root / "examples/bookshelf.txt", "-o", tmp_path, "-n", 8
    assert cli(*command).code == 0
    first = Sheet(tmp_path).spots
    assert {spot.kind for spot in first} == {"word", "boundary", "concept", "arc"}
    assert "Resuming" in cli(*command).err and Sheet(tmp_path).spots == first
    cli(*command, "--more")
    places = [(spot.kind, spot.start, spot.end) for spot in Sheet(tmp_path).spots]
    assert len(first) < len(places) == len(set(places))


def test_an_unknown_word_is_found_by_its_contexts(nlp, few_recipes):
    lines = "ぽぬぽぬを加える。", "玉ねぎとぽぬぽぬは炒める。", "最後に、ぽぬぽぬ、砂糖を混ぜる。"
    docs = list(nlp.pipe([*(record.text for record in few_recipes), *lines]))
    (question,) = adapting.suggest(nlp, docs, 1, kinds=["word"])
    assert [docs[s.text].text[s.start : s.end] for s in question] == ["ぽぬぽぬ"] * 3


def test_the_doubts_are_where_the_errors_are(train, few_recipes):
    fitted, gold = train(few_recipes[:4], concepts={}), few_recipes[4]
    right = {(node.start, node.end): node.tag for node in gold.graph.nodes}
    spots = sorted(find_spots(fitted, [fitted(gold.text)], "concept"), key=lambda s: -s.doubt)
    wrong = [right.get((s.start, s.end), "") != s.guess for s in spots]
    assert sum(wrong[: len(wrong) // 3]) > sum(wrong) * 0.6


def test_an_unseen_noun_and_particle_is_asked_about_until_it_is_answered(train, few_recipes):
    text = "六角棒でねじを回して締める。"
    fitted = train(few_recipes, concepts={}, dependencies={})
    doc = fitted(text)
    spot = adapting.suggest(fitted, [doc], 1, kinds=["head"])[0][0]
    (record,) = adapting.to_records([to_record(doc)], [Answer(spot, options=spot.options[-1:])])
    heads = [record.tree[word.head][:2] for word in record.tree if word.head is not None]
    assert len(heads) == 2 and heads[0] == spot.options[-1][:2]
    taught = train([*few_recipes, record], concepts={}, dependencies={})
    assert spot.topic not in [s.topic for s in find_spots(taught, [taught(text)], "head")]
