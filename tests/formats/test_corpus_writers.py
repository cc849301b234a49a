"""Each corpus writer, and `procflow convert`."""

import tempfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from spacy_procflow.cli import app
from spacy_procflow.errors import ProcflowError
from spacy_procflow.formats import Record, read_corpus, write_corpus
from spacy_procflow.formats.writing import FORMATS
from spacy_procflow.graph import Arc, FlowGraph, Node


def labelled(text, spans, links, **details):
    nodes = [Node(n, start, end, text[start:end], tag) for n, (start, end, tag) in enumerate(spans)]
    arcs = [Arc(nodes[source], nodes[target], label) for source, label, target in links]
    return Record(text, graph=FlowGraph(text, nodes, arcs), **details)


TURNIP = labelled(
    "かぶを刻む。煮る。\n盛る",
    [(0, 2, "F"), (3, 4, "Ac"), (6, 7, "Ac"), (10, 11, "Ac")],
    [(0, "Targ", 1), (0, "F-eq", 3), (1, "Targ", 2), (2, "Targ", 3)],
    id="kabu",
    steps=["かぶを刻む。煮る。", "盛る"],
    tokens=[(0, 2), *((n, n + 1) for n in range(2, 12) if n != 9)],
)
NESTED = labelled("Boil red lentils", [(0, 4, "Ac"), (5, 16, "F"), (5, 8, "Sf")], [(2, "Odd", 1)])
SEEDED = settings(max_examples=100, derandomize=True, deadline=None, database=None)


def round_trip(records, folder, to):
    out = Path(folder, "out.spacy" if to == "spacy" else "out")
    lost = write_corpus(records, out, to)
    return [replace(record, file="", line=None) for record in read_corpus(out)], lost


@st.composite
def records(draw):
    text = draw(st.text("ab 油を。\r\n\t🍳\u3000\u2028\ufeff/|#@\\[", max_size=12))
    places = st.lists(st.integers(0, len(text)), min_size=2, max_size=2, unique=True).map(sorted)
    spans = draw(st.lists(places, max_size=4)) if text else []
    # brat has no way to start or end an entity with a line break or a tab.
    spans = [(s, e) for s, e in spans if text[s:e] == text[s:e].strip("\r\n\t\u2028")]
    tags, ends = st.sampled_from(["F", "Ac2", "B"]), st.integers(0, max(len(spans) - 1, 0))
    links = st.lists(st.tuples(ends, st.sampled_from(["Targ", "Use2"]), ends), max_size=4)
    return labelled(
        text,
        [(*span, draw(tags)) for span in spans],
        draw(links) if spans else [],
        id=draw(st.sampled_from([None, 7, "a", "A", "a.b", "a-b", "../up", ".x", "油" * 200])),
        title=draw(st.sampled_from([None, "煮物"])),
        steps=draw(st.sampled_from([None, text.split("\n")])),
    )


@SEEDED
@given(st.lists(records(), min_size=1, max_size=3))
def test_brat_round_trips_exactly(corpus):
    with tempfile.TemporaryDirectory() as folder:
        assert round_trip(corpus, folder, "brat") == (corpus, [])
        assert [file.name for file in Path(folder).iterdir()] == ["out"]


# The others hold sentences, and no graphs.
@pytest.mark.parametrize("to", [f for f in FORMATS if not f.startswith(("eda", "kytea", "vapor"))])
@settings(SEEDED, max_examples=40)
@given(record=records())
def test_a_writer_keeps_the_graph_or_says_so(to, record):
    with tempfile.TemporaryDirectory() as folder:
        (_, *back), lost = round_trip([TURNIP, record], folder, to)
    said = " ".join(lost)
    if not back:
        assert "empty texts" in said
        return
    assert back[0].text == record.text or "texts with changed" in said
    assert len(back[0].graph.nodes) == len(record.graph.nodes) or "concepts left out" in said
    assert len(back[0].graph.arcs) == len(record.graph.arcs) or "arcs left out" in said


@pytest.mark.parametrize("to", ["jsonl", "brat", "rfg", "conllu"])
def test_a_recipe_comes_back_whole(tmp_path, to):
    assert round_trip([TURNIP], tmp_path, to) == ([TURNIP], [])


def test_pairs_number_the_sentences_and_use_short_labels(tmp_path):
    write_corpus([TURNIP], tmp_path, "rfg")
    flow = "1 1 1 t 1 1 4\n1 1 1 f-eq 2 1 1\n1 1 4 t 1 2 1\n1 2 1 t 2 1 1\n"
    assert (tmp_path / "kabu.flow").read_text() == flow


def test_rne_says_that_it_has_no_arcs(tmp_path):
    lost = write_corpus([TURNIP], tmp_path / "a.iob2")
    assert "arcs left out or renamed: 4 (first in kabu)" in lost
    assert (tmp_path / "a.iob2").read_text("utf-8").endswith("。/O\n盛/Ac-B る/O\n\n")


@pytest.mark.parametrize("to", ["rfg", "conllu", "rne", "notation"])
def test_an_overlapping_concept_is_counted(tmp_path, to):
    (back,), lost = round_trip([NESTED], tmp_path, to)
    assert (back.text, back.graph.nodes[1].text) == (NESTED.text, "red lentils")
    assert "concepts left out or renamed: 1 (first in text 1)" in lost


def test_corrections_in_brat_are_read_and_never_overwritten(tmp_path):
    write_corpus([TURNIP], tmp_path, "brat")
    assert "F-eq\tArg1:<ENTITY>, Arg2:<ENTITY>" in (tmp_path / "annotation.conf").read_text()
    labels = tmp_path / "kabu.ann"
    labels.write_bytes(labels.read_bytes().replace(b"F-eq", b"Dest"))
    with pytest.raises(ProcflowError, match="Name a new folder"):
        write_corpus([TURNIP], tmp_path, "brat")
    (back,) = read_corpus(tmp_path)
    assert (back.graph.arcs[1].label, back.steps) == ("Dest", TURNIP.steps)


def test_saved_steps_are_not_put_on_a_changed_text(tmp_path):
    write_corpus([TURNIP], tmp_path, "brat")
    (tmp_path / "kabu.txt").write_bytes(f"{TURNIP.text}。".encode())
    faults = []
    (back,) = read_corpus(tmp_path, report=faults.append)
    assert back.steps is None and "has changed" in faults[0].message


@pytest.mark.parametrize(("name", "to"), [("out", None), ("out.jsonl", "xml"), ("", "conllu")])
def test_a_bad_destination_is_refused(tmp_path, name, to):
    with pytest.raises(ProcflowError):
        write_corpus([TURNIP], tmp_path / name, to)
    assert not list(tmp_path.iterdir())


def test_convert_goes_on_after_a_notice_and_stops_at_an_error(tmp_path):
    def convert(out):
        arguments = [str(tmp_path / "a.flow"), str(tmp_path / out), "--to", "rne"]
        return CliRunner().invoke(app, ["convert", *arguments])

    (tmp_path / "a.list").write_text("1 1 1 Boil VV0 Ac-B\n1 1 6 rice NN1 F-B\n")
    (tmp_path / "a.flow").write_text("1 1 6 s 1 1 1\n")
    result = convert("good")
    assert result.exit_code == 0 and "a.flow:1: the label 's'" in result.output
    assert "rne can't hold everything: arcs" in result.output
    (tmp_path / "a.flow").write_text("1 1 7 t 1 1 1\n")
    assert convert("bad").exit_code == 1 and not (tmp_path / "bad").exists()
