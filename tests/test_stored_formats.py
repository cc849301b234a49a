"""Each folder of tests/stored holds what one release saved. None is ever rewritten."""

import json
import shutil
from pathlib import Path

import pytest
import spacy
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_procflow.formats import read_corpus
from spacy_procflow.search import RecipeIndex

pytestmark = pytest.mark.parametrize(
    "saved", sorted((Path(__file__).parent / "stored").iterdir()), ids=lambda path: path.name
)


def graph_of(saved):
    record = json.loads((saved / "record.jsonl").read_text(encoding="utf-8"))
    return {key: record[key] for key in ("text", "nodes", "arcs", "root")}


def assert_whole(graph, saved):
    expected = graph_of(saved)
    assert expected["arcs"]
    assert {key: graph.to_dict()[key] for key in expected} == expected


def test_a_pipeline_parses_as_it_did(saved):
    (record,) = read_corpus(saved / "record.jsonl")
    graph = spacy.load(saved / "pipeline")(record.text)._.flow_graph
    assert (graph.nodes, graph.arcs) == (record.graph.nodes, record.graph.arcs)
    for found, stored in zip(graph.arcs, record.graph.arcs, strict=True):
        assert found.score == pytest.approx(stored.score, abs=0.01)


def test_a_record_opens_whole(saved):
    assert_whole(next(read_corpus(saved / "record.jsonl")).graph, saved)


def test_a_doc_opens_whole(saved):
    (doc,) = DocBin().from_disk(saved / "docs.spacy").get_docs(Vocab())
    assert_whole(doc._.flow_graph, saved)


def test_an_index_opens_whole_and_finds_its_recipe(saved, tmp_path):
    with RecipeIndex(shutil.copy(saved / "index.db", tmp_path)) as index:
        graph = index.get("sample").graph
        assert [hit.id for hit in index.search(graph)] == ["sample"]
    assert_whole(graph, saved)
