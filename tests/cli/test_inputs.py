import json
import shutil

import pytest


def records(result):
    return [json.loads(line) for line in result.out.splitlines()]


def test_a_folder_of_each_kind_of_file(cli, root, tmp_path):
    for name in ("kinpira.html", "nikujaga.txt", "oyakodon.md", "recipes.csv"):
        shutil.copy(root / "examples" / name, tmp_path)
    result = cli("parse", tmp_path, "--format", "json")
    assert (result.code, result.err) == (0, "")
    found = {r["id"]: (r["title"], len(r["ingredient_items"])) for r in records(result)}
    assert found == {
        "kinpira": ("きんぴらごぼう", 5),
        "nikujaga": ("うちの肉じゃが", 9),
        "oyakodon": ("親子丼", 8),
        "soup": ("オニオンスープ", 3),
        "pot-au-feu": ("ポトフ", 3),
        "salad": ("温野菜", 2),
    }


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp932", "euc-jp"])
def test_any_encoding_on_stdin(cli, encoding):
    text = "材料\r\n玉葱 1個\r\n作り方\r\nたまねぎを二、三分炒める。\r\n"
    (record,) = records(cli("parse", "--format", "json", input=text.encode(encoding)))
    onion, time, _ = record["nodes"]
    assert record["text"] == text
    assert onion["ingredients"] == [{"id": 0, "line": "玉葱 1個"}]
    assert (time["value"]["min"], time["value"]["max"]) == ("120", "180")


def test_a_bad_row_is_named_and_the_rest_are_written(cli, tmp_path):
    table, out = tmp_path / "a.tsv", tmp_path / "out.jsonl"
    table.write_text("id\t説明\na\t卵を割る。\nb\t切る。\t余り\nc\t水を注ぐ。\n", encoding="utf-8")
    result = cli("parse", table, "--text-column", "説明", "--format", "json", "-o", out)
    assert result.code == 1
    assert "a.tsv:3" in result.err
    assert [json.loads(line)["id"] for line in out.read_bytes().splitlines()] == ["a", "c"]


def test_unreadable_input_leaves_the_old_output(cli, tmp_path):
    (tmp_path / "out").write_text("good")
    result = cli("parse", "-o", tmp_path / "out", input="crème brûlée".encode("latin-1"))
    assert result.code == 1
    assert "--encoding" in result.err
    assert (tmp_path / "out").read_text() == "good"


def test_text_that_is_not_japanese_gets_a_notice(cli):
    result = cli("parse", input="Fry the onion, then add water.")
    assert result.code == 0
    assert "doesn't look Japanese" in result.err


@pytest.mark.parametrize(
    ("format_", "opening"),
    [("html", "<!doctype html>"), ("svg", "<svg"), ("dot", "digraph"), ("mermaid", "flowchart")],
)
def test_pictures(cli, format_, opening):
    result = cli("parse", "--format", format_, "--view", "cook", input="玉ねぎを炒める。")
    assert result.out.startswith(opening)
    assert "炒める" in result.out
