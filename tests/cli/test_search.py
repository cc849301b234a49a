import json

import pytest


@pytest.fixture
def index(cli, root, tmp_path):
    assert cli("index", root / "examples/recipes.csv", "-o", tmp_path / "index").code == 0
    return tmp_path / "index"


def hits(result):
    return [json.loads(line) for line in result.out.splitlines()]


@pytest.mark.parametrize("onion", ["玉ねぎ", "玉葱", "たまねぎ"])
def test_frying_the_onion_beats_frying_the_carrot(cli, index, onion):
    first, second = hits(cli("search", index, f"{onion}を炒めてから煮る", "--json"))
    assert (first["id"], second["id"]) == ("soup", "pot-au-feu")
    assert first["score"] > second["score"]
    assert "バターで炒める" in first["passage"]


def test_like(cli, index):
    assert hits(cli("search", index, "--like", "soup", "--json"))[0]["id"] == "pot-au-feu"


def test_adding_is_incremental(cli, index, root):
    files = root / "examples/recipes.csv", root / "examples/nikujaga.txt"
    assert "Added 1;" in cli("index", *files, "-o", index).err
    assert f"Added 0; {index} holds 4" in cli("index", *files, "-o", index).err


def test_a_changed_recipe_replaces_the_old_and_a_reused_id_is_refused(cli, index, tmp_path):
    new = tmp_path / "new.jsonl"
    new.write_text(
        '{"id": "soup", "text": "卵を蒸す。"}\n{"id": "soup", "text": "煮る。"}', "utf-8"
    )
    result = cli("index", new, "-o", index)
    assert result.code == 1
    assert "new.jsonl:2" in result.err and "replaced 1" in result.err
    assert [hit["id"] for hit in hits(cli("search", index, "卵を蒸す", "--json"))] == ["soup"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [([], "either"), (["--like", "x"], "no recipe 'x'"), (["。"], "no food")],
)
def test_bad_queries(cli, index, arguments, cause):
    result = cli("search", index, *arguments)
    assert (result.code, result.out, result.err.count("\n")) == (1, "", 1)
    assert cause in result.err


@pytest.mark.parametrize(
    ("step", "query", "is_done"),
    [
        ("玉ねぎを薄切りにする。", "玉ねぎを切る", True),
        ("玉ねぎはくし切りにします。", "玉ねぎを切る", True),
        ("玉ねぎはみじん切り。", "玉ねぎを切る", True),
        ("玉ねぎはみじん切り。", "玉ねぎをみじん切りにする", True),
        ("大根を拍子木切りにする。", "大根を切る", True),
        ("いんげんを塩ゆでにする。", "いんげんを茹でる", True),
        ("大根を縦にする。", "大根を切る", False),
    ],
)
def test_a_noun_counts_as_the_action_that_it_names(cli, tmp_path, step, query, is_done):
    cli("index", "-", "-o", tmp_path / "index", input=step)
    (hit,) = hits(cli("search", tmp_path / "index", query, "--json"))
    # The food alone earns less than half.
    assert (hit["score"] > 0.5) == is_done


def test_a_dish_is_found_by_its_title(cli, index):
    assert hits(cli("search", index, "ポトフ", "--json"))[0]["id"] == "pot-au-feu"
    assert hits(cli("search", index, "おにおん", "--json"))[0]["id"] == "soup"
    assert "what the steps do" in cli("search", index, "餃子").err
