import json
import shutil

import pytest
import spacy

from spacy_procflow.pipeline import DEFAULT_PIPELINE

RECIPE = "鍋で油を熱する。\nセロリを加えて炒める。"


def write_lines(path, *records):
    lines = (record if isinstance(record, str) else json.dumps(record) for record in records)
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def assert_one_line_error(result, *phrases):
    assert result.code == 1
    assert len(result.err.splitlines()) == 1
    assert all(phrase in result.err for phrase in phrases), result.err


def test_the_default_view_shows_steps_and_actions(cli):
    out = cli("parse", input=RECIPE).out
    assert "2. セロリを加えて炒める。\n   #2 加える\n       Dest      #1 熱する\n" in out


def test_tokens(cli):
    assert (
        cli("parse", "-f", "tokens", input=RECIPE).out.splitlines()[0] == "鍋 で 油 を 熱 する 。"
    )


@pytest.mark.parametrize("jobs", [1, 2])
def test_records_come_out_in_order(cli, tmp_path, jobs):
    records = [{"id": number, "steps": ["卵を割る。"] * (number % 3)} for number in range(70)]
    result = cli("parse", write_lines(tmp_path / "in.jsonl", *records), "-f", "json", "-j", jobs)
    parsed = [json.loads(line) for line in result.out.splitlines()]
    assert [(r["id"], len(r["nodes"])) for r in parsed] == [(n, n % 3 * 2) for n in range(70)]
    assert [node["step"] for node in parsed[2]["nodes"]] == [1, 1, 2, 2]


def test_given_concepts_are_kept(cli, tmp_path):
    nodes = [
        {"id": 7, "start": 1, "end": 3, "text": "ロリ", "tag": "F"},
        {"id": 3, "start": 4, "end": 5, "text": "切", "tag": "Ac"},
    ]
    file = write_lines(tmp_path / "in.jsonl", {"text": "セロリを切る", "nodes": nodes})
    record = json.loads(cli("parse", file, "--keep-concepts", "-f", "json").out)
    assert [{key: node[key] for key in nodes[0]} for node in record["nodes"]] == nodes
    assert [(a["source"], a["label"], a["target"]) for a in record["arcs"]] == [(7, "Targ", 3)]
    assert record["root"] == 3


def test_a_bad_line_is_named_while_the_rest_go_on(cli, tmp_path):
    file = write_lines(tmp_path / "in.jsonl", {"text": "卵を割る"}, "{oops", {"text": "卵を焼く"})
    result = cli("parse", file, "-f", "json")
    assert_one_line_error(result, f"{file}:2", "not valid JSON", "one JSON object a line")
    assert len(result.out.splitlines()) == 2


def test_a_missing_file(cli):
    assert_one_line_error(cli("parse", "absent.txt"), "absent.txt", "Check the path")


def test_a_missing_model(cli):
    assert_one_line_error(cli("parse", "-m", "absent", input=RECIPE), "absent", "Give --model")


def test_an_untrained_model(cli, nlp, tmp_path):
    spacy.util.load_model_from_config(nlp.config).to_disk(tmp_path)
    assert_one_line_error(cli("parse", "-m", tmp_path, input=RECIPE), "not trained", "run train")


def test_a_truncated_model(cli, tmp_path):
    file = shutil.copytree(DEFAULT_PIPELINE, tmp_path / "model") / "procflow_parser/model.zip"
    file.write_bytes(file.read_bytes()[:5000])
    assert_one_line_error(cli("parse", "-m", tmp_path / "model", input=RECIPE), "damaged")


def test_parsed_records_are_gold_input(cli, tmp_path):
    cli("parse", "-f", "json", "-o", tmp_path / "a.jsonl", input=RECIPE)
    for source, out in (("a.jsonl", "b.spacy"), ("b.spacy", "c.txt"), ("c.txt", "d.jsonl")):
        assert cli("convert", tmp_path / source, tmp_path / out).code == 0
    scores = json.loads(cli("evaluate", tmp_path / "d.jsonl", "--json").out)
    assert scores["concepts"]["concept_f"] == scores["end_to_end"]["arc_f"] == 1
