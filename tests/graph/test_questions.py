from dataclasses import replace

import pytest

from spacy_procflow.formats import read_corpus
from spacy_procflow.graph import Arc

CURRY = """@ curry
[米|F1]を[研|Ac2]いで[40分|D3][炊|Ac4]く。
> 1 Targ 2; 2 Targ 4; 3 other-mod 4
[玉葱|F5]を[10分|D6][炒め|Ac7]、[水|F8]で[20〜35分|D9][煮|Ac10]る。
> 5 Targ 7; 6 other-mod 7; 7 Targ 10; 8 F-comp 10; 9 other-mod 10
[1|F11]に[かけ|Ac12]る。
> 4 F-eq 11; 11 Dest 12; 10 Targ 12
"""


@pytest.fixture
def graph(nlp, tmp_path):
    (tmp_path / "curry.txt").write_text(CURRY, encoding="utf-8")
    (record,) = read_corpus(tmp_path / "curry.txt")
    return nlp.get_pipe("procflow_recipe").annotate(record.graph, ["たまねぎ 1個"])


def texts(nodes):
    return " ".join(node.text for node in nodes)


def test_what_went_into_a_node(graph):
    assert texts(graph.inputs(*graph.find("煮"))) == "玉葱 10分 炒め 水 20〜35分"


def test_what_happens_to_an_ingredient(graph):
    for onion in ("タマネギ", "野菜", graph.ingredients[0], *graph.find("玉葱")):
        assert texts(graph.history(onion)) == "炒め 煮 かけ"
    assert graph.history("卵") == []


def test_order_and_what_can_run_side_by_side(graph):
    assert texts(graph.actions()) == "研 炊 炒め 煮 かけ"
    assert [texts(stage) for stage in graph.stages()] == ["研 炒め", "炊 煮", "かけ"]
    assert texts(graph.parallel_to(*graph.find("炊"))) == "炒め 煮"


def test_an_action_comes_after_what_it_needs_wherever_it_is_written(graph):
    graph.arcs.append(Arc(*graph.find("煮"), *graph.find("研"), "V-tm"))
    assert texts(graph.actions()) == "炒め 煮 研 炊 かけ"


def test_each_bound_of_the_time_takes_its_own_longest_path(graph):
    time = graph.stated_time()
    assert (time.min, time.max) == (40 * 60, 45 * 60)
    assert replace(graph, nodes=graph.nodes[:1], arcs=[]).stated_time() is None


def test_questions_end_on_a_cycle(graph):
    graph.arcs.append(Arc(graph.root, graph.nodes[0], "F-eq"))
    assert len(graph.actions()) == 5
    assert graph.stated_time().max >= 45 * 60


def test_similarity_follows_the_flow(graph):
    rice, onion = graph.nodes[0], graph.nodes[4]
    swap = {rice: onion, onion: rice}
    swapped = replace(
        graph, arcs=[replace(a, source=swap.get(a.source, a.source)) for a in graph.arcs]
    )
    assert 0 < graph.similarity(swapped) == swapped.similarity(graph) < graph.similarity(graph) == 1
