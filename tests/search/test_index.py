import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from spacy_procflow.errors import ProcflowError
from spacy_procflow.formats import Record
from spacy_procflow.graph import Arc, FlowGraph, Node
from spacy_procflow.search import RecipeIndex

WRITER = """
import os, sys
from spacy_procflow.search import RecipeIndex
from spacy_procflow.search.stored import StoredRecipe

def recipes():
    for id_ in ["kept", *map(str, range(100))]:
        yield StoredRecipe(id_, "", os.urandom(100_000), "term")
    print("writing", flush=True)
    input()

RecipeIndex(sys.argv[1]).add(recipes())
"""


@pytest.fixture
def flow(nlp):
    def graph_of(*chains, score=None):
        """Each chain is a sentence: a food, and the actions that it goes through."""
        text, nodes, arcs = "", [], []
        for chain in chains:
            for place, word in enumerate(chain.split()):
                nodes.append(
                    Node(len(nodes), len(text), len(text + word), word, "Ac" if place else "F")
                )
                arcs += [Arc(*nodes[-2:], "Targ", score)] if place else []
                text += word
            text += "。"
        return nlp.get_pipe("procflow_recipe").annotate(FlowGraph(text, nodes, arcs))

    return graph_of


@pytest.fixture
def index(tmp_path):
    with RecipeIndex(tmp_path / "index", create=True) as opened:
        yield opened


def add(index, **graphs):
    index.add(Record(graph.text, id_, graph) for id_, graph in graphs.items())


def test_the_flow_decides_the_rank(index, flow):
    add(
        index,
        unrelated=flow("卵 蒸す"),
        carrot=flow("人参 炒める", "玉ねぎ 煮る"),
        backwards=flow("玉ねぎ 煮る 炒める", "人参 炒める 煮る"),
        doubtful=flow("玉ねぎ 炒める 煮る", score=0.5),
        narrower=flow("新玉ねぎ 炒める 煮込む"),
        right=flow("卵 蒸す", "玉葱 切る 炒める 煮る"),
    )
    hits = index.search(flow("たまねぎ 炒める 煮る"))
    assert [hit.id for hit in hits] == ["right", "narrower", "doubtful", "backwards", "carrot"]
    assert (hits[0].score, hits[0].passage) == (1, "玉葱切る炒める煮る。")
    assert index.search(flow("たまねぎ 炒める 煮る"), limit=1) == hits[:1]


def test_like_ranks_by_similarity(index, flow):
    model, near = flow("芋 切る 煮る"), flow("芋 切る 煮る 盛る")
    add(index, model=model, far=flow("芋 揚げる"), near=near)
    first, second = index.like("model")
    assert (first.id, second.id) == ("near", "far")
    assert first.score == pytest.approx(model.similarity(near), abs=1e-4)


def test_a_replaced_recipe_is_found_only_as_it_is_now(index, flow):
    add(index, a=flow("芋 煮る"))
    add(index, a=flow("卵 蒸す"))
    assert (len(index), index.search(flow("芋 煮る"))) == (1, [])
    assert index.get("a").text == "卵蒸す。"


@pytest.mark.parametrize("text", ['"a*"', "NOT", "x');--", "a\udc80"])
def test_text_is_never_search_syntax(index, flow, text):
    add(index, **{text: flow(f"{text} 煮る")})
    assert index.search(flow(text))[0].id == text


def test_a_kill_in_mid_write_loses_nothing(index, flow):
    add(index, kept=flow("芋 煮る"))
    size = index.path.stat().st_size
    command = [sys.executable, "-c", WRITER, index.path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"writing"
        writer.kill()
        writer.wait()
    assert index.path.stat().st_size > size + 1_000_000, "half a transaction is in the file"
    with RecipeIndex(index.path) as reopened:
        assert [hit.id for hit in reopened.search(flow("芋 煮る"))] == ["kept"]
        add(reopened, later=flow("卵 蒸す"))
        assert len(reopened) == 2


@pytest.mark.parametrize(
    ("pragma", "cause"), [("user_version = 99", "99"), ("application_id = 0", "is no index")]
)
def test_another_version_or_database_is_refused(index, pragma, cause):
    with closing(sqlite3.connect(index.path)) as database:
        database.execute(f"PRAGMA {pragma}")
    with pytest.raises(ProcflowError, match=cause):
        RecipeIndex(index.path, create=True)


def test_another_file_is_left_alone(tmp_path):
    (tmp_path / "notes").write_text("my notes")
    with pytest.raises(ProcflowError, match="is no index"):
        RecipeIndex(tmp_path / "notes", create=True)
    assert (tmp_path / "notes").read_text() == "my notes"
