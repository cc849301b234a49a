import re
from html import unescape
from xml.etree import ElementTree

import networkx
import pytest
from pygraphviz import AGraph

from spacy_procflow.formats import read_corpus
from spacy_procflow.graph import Arc, FlowGraph, Node
from spacy_procflow.graph.drawing.charts import make_chart
from spacy_procflow.graph.terminal import to_outline

STEW = """@ stew
[大根|F1]を[乱切り|Sf2]に[切|Ac3]る。
> 1 Targ 3; 2 other-mod 3
[1|F4]と[☆|F5]を[弱火|T6]で[10分|D7]、[汁|F8]が[減|Af9]るまで[煮|Ac10]る。
> 3 F-eq 4; 4 Targ 10; 5 Targ 10; 6 T-comp 10; 7 other-mod 10; 8 Agent 9; 9 V-tm 10
"""
AWKWARD = ["</script>", "\"引用'", "-->", "=1+1", "a\\", "\\N", "&lt;", "<b>|{x}]", "`#1;`"]
SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture
def stew(nlp, tmp_path):
    (tmp_path / "stew.txt").write_text(STEW, encoding="utf-8")
    (record,) = read_corpus(tmp_path / "stew.txt")
    return nlp.get_pipe("procflow_recipe").annotate(record.graph, ["☆酒 大1", "☆みそ 大1"])


def pair(text, score=None):
    food, action = Node(0, 0, len(text), text, "F"), Node(1, len(text), len(text) + 1, "煮", "Ac")
    return FlowGraph(text + "煮", [food, action], [Arc(food, action, "Targ", score)])


def test_the_cooks_view_keeps_ingredients_and_actions(stew):
    chart = make_chart(stew, "cook")
    assert [(box.label, box.notes) for box in chart.boxes] == [
        ("大根", []),
        ("切", ["乱切り"]),
        ("☆", ["酒", "みそ"]),
        ("煮", ["弱火", "10分", "汁が減"]),
    ]
    assert [(link.source, link.target) for link in chart.links] == [(0, 1), (1, 3), (2, 3)]


def test_the_chart_runs_downwards_and_no_boxes_overlap(stew):
    boxes = [
        [float(rect.get(key)) for key in ("x", "y", "width", "height")]
        for rect in ElementTree.fromstring(stew.to_svg()).findall(f"{SVG}g/{SVG}rect")
    ]
    tops = {node: box[1] for node, box in zip(stew.nodes, boxes, strict=True)}
    assert all(tops[arc.source] < tops[arc.target] for arc in stew.arcs)
    for number, (x, y, width, height) in enumerate(boxes):
        for left, top, other_width, other_height in boxes[:number]:
            assert not (-width < x - left < other_width and -height < y - top < other_height)


@pytest.mark.parametrize("text", AWKWARD)
def test_text_stays_text(text):
    graph = pair(text)
    assert text in [each.text for each in ElementTree.fromstring(graph.to_svg()).iter(f"{SVG}text")]
    drawn = AGraph(string=graph.to_dot()).draw(format="svg", prog="dot")
    assert text in [each.text for each in ElementTree.fromstring(drawn).iter(f"{SVG}text")]
    label = re.search(r'n0\(\["((?:\w|#\d+;)*)"\]\)', graph.to_mermaid())[1]
    assert unescape(label.replace("#", "&#")) == text


def test_doubtful_arcs_look_doubtful():
    def signs(graph):
        drawings = graph.to_svg(), graph.to_dot(), graph.to_mermaid(), to_outline(graph, [])
        return [a in b for a, b in zip(["dasharray", "dashed", "-.->", "?"], drawings, strict=True)]

    assert all(signs(pair("芋", 0.4)))
    assert not any(signs(pair("芋", 0.99)))


def test_networkx(stew):
    graph = stew.to_networkx()
    assert networkx.is_directed_acyclic_graph(graph)
    assert (graph.nodes[1]["text"], graph.edges[1, 3]["label"]) == ("大根", "Targ")


def test_an_empty_graph_can_be_drawn():
    assert not ElementTree.fromstring(FlowGraph().to_svg("cook")).findall(f"{SVG}g")
    assert "No concepts" in FlowGraph().to_html()


def test_the_cooks_view_leaves_out_an_unlikely_second_arc():
    def links(score):
        text = "卵を割り焼く"
        egg, crack, fry = (
            Node(0, 0, 1, "卵", "F"),
            Node(1, 2, 3, "割", "Ac"),
            Node(2, 4, 5, "焼", "Ac"),
        )
        arcs = [Arc(egg, crack, "Targ", 0.4), Arc(crack, fry, "Targ", 0.9)]
        graph = FlowGraph(text, [egg, crack, fry], [Arc(egg, fry, "Targ", score), *arcs])
        return graph.to_dot("cook").count("->"), graph.to_dot("full").count("->")

    assert links(0.2) == (2, 3)
    assert links(None) == (3, 3)
