import json
import sys

import pytest

from spacy_procflow import ProcflowError, __version__
from spacy_procflow.formats.files import STDIN
from spacy_procflow.formats.overwriting import refuse_overwriting

TEXT = "卵を焼く。"


@pytest.mark.parametrize("command", ["parse -o", "index -o", "evaluate -o", "convert"])
@pytest.mark.parametrize("source", ["a.jsonl", "link.jsonl", "."])
def test_an_input_is_never_overwritten(cli, tmp_path, command, source):
    file, content = tmp_path / "a.jsonl", json.dumps({"text": TEXT})
    file.write_text(content)
    (tmp_path / "link.jsonl").symlink_to(file)
    name, *flag = command.split()
    result = cli(name, tmp_path / source, *flag, file)
    assert (result.code, file.read_text()) == (1, content)
    assert "also an input" in result.err


def test_nor_is_stdin_or_the_other_half_of_a_pair(cli, tmp_path, monkeypatch):
    text = tmp_path / "a.txt"
    text.write_text(TEXT, "utf-8")
    (tmp_path / "a.ann").touch()
    assert "also an input" in cli("convert", tmp_path / "a.ann", text).err
    with text.open() as opened, pytest.raises(ProcflowError, match="also an input"):
        monkeypatch.setattr(sys, "stdin", opened)
        refuse_overwriting(text, [STDIN])


def test_an_index_may_stay_in_the_folder_that_it_indexes(cli, tmp_path):
    (tmp_path / "a.txt").write_text(TEXT, "utf-8")
    assert [cli("index", tmp_path, "-o", tmp_path / "index").code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    "pair",
    ["svg svg", "HTML html", "jsonl json", "json json", "dot dot", "mmd mermaid", "txt text"],
)
def test_the_suffix_chooses_the_format(cli, tmp_path, pair):
    suffix, format = pair.split()
    out = tmp_path / f"x.{suffix}"
    cli("parse", "-o", out, input=TEXT)
    assert out.read_text("utf-8") == cli("parse", "-f", format, input=TEXT).out != ""


def test_a_named_format_beats_the_suffix(cli, tmp_path):
    for flags in (["--json"], ["-f", "json"]):
        cli("parse", *flags, "-o", tmp_path / "x.svg", input=TEXT)
        assert json.loads((tmp_path / "x.svg").read_text("utf-8"))["text"] == TEXT
    assert "disagree" in cli("parse", "--json", "-f", "svg", input=TEXT).err


def test_check_says_that_it_reads_only_the_notation(cli, tmp_path):
    (tmp_path / "n.jsonl").write_text(json.dumps({"text": TEXT}))
    result = cli("check", tmp_path / "n.jsonl")
    assert (result.code, result.err.count("\n")) == (1, 1)
    assert "only the notation" in result.err


@pytest.mark.parametrize("text", [TEXT, TEXT * 100], ids=["short", "long"])
def test_text_in_the_place_of_a_file(cli, text):
    result = cli("parse", text)
    assert result.code == 1 and "stdin" in result.err
    assert "stdin" not in cli("parse", "肉じゃが.txt").err


def test_the_install_hint_serves_a_clone_too(cli, monkeypatch):
    for module in ("dask", "dask.distributed", "distributed"):
        monkeypatch.setitem(sys.modules, module, None)
    result = cli("parse", "--scheduler", "unused", input=TEXT)
    assert 'pip install "spacy-procflow[dask]" (or ".[dask]" in a clone)' in result.err


def test_version_and_short_help(cli):
    assert cli("--version").out == f"procflow {__version__}\n"
    assert cli("parse", "-h").out == cli("parse", "--help").out != ""
    assert "--version" in cli("-h").out


def test_a_graph_prints_as_the_command_does(cli, nlp):
    page = "卵焼き\n材料\n卵 2個\n塩 少々\n作り方\n1. 卵を割る。\n2. よく焼く。\nメモ\n熱いうちに。"
    graph = nlp(page)._.flow_graph
    assert cli("parse", input=page).out == f"卵焼き\n{graph}\n\n"
    assert repr(nlp(TEXT)._.flow_graph) == f"<FlowGraph '{TEXT}': 2 nodes, 1 arcs>"
    assert len(repr(graph)) < 70
