import pytest

from spacy_procflow.annotations import entity_graph
from spacy_procflow.graph import Arc
from spacy_procflow.syntax.implied import implied_tree
from spacy_procflow.syntax.predicates import from_graph
from spacy_procflow.syntax.scoring import score_predicates

BOIL = "水/F 400cc/Q を 鍋/T で 煮立て/Ac る"


def graph_of(doc, arcs):
    graph = entity_graph(doc)
    for source, label, target in map(str.split, arcs.split(";")):
        graph.arcs.append(Arc(graph.nodes[int(source)], graph.nodes[int(target)], label))
    return graph


def lines(predicates):
    return " ".join(map(str, predicates))


@pytest.mark.parametrize(
    ("words", "arcs", "expected"),
    [
        (BOIL, "0 Targ 3; 1 other-mod 0; 2 T-comp 3", "煮立て(を:水-400cc, で:鍋)"),
        (
            "葱/F と 芋/F 、 豆/F を 煮/Ac る",
            "0 Targ 3; 1 Targ 3; 2 Targ 3",
            "煮(を:葱, を:芋, を:豆)",
        ),
        ("【 A/F 】 ( 冷蔵 ) など を 足/Ac す", "0 Targ 1", "足(を:A)"),
        ("芋/F を 切/Ac る 。 煮/Ac る", "0 Targ 1; 1 Targ 2", "切(を:芋) 煮(を:[芋])"),
        ("刻/Ac ん だ 葱/F を 散ら/Ac す", "1 Targ 0; 0 Targ 2", "刻(を:[葱]) 散ら(を:葱)"),
        ("塩/F で す 。 振/Ac る", "0 Targ 1", "振(を:[塩])"),
        (
            "湯/F に 塩/F を 入れ/Ac て 混ぜ/Ac る",
            "0 Dest 2; 1 Targ 2; 2 Targ 3",
            "入れ(に:湯, を:塩) 混ぜ(を:[入れ])",
        ),
        ("切/Ac り 煮/Ac る", "0 Targ 1; 1 Targ 0", "切(を:[煮]) 煮(を:[切])"),
        ("Simmer/Ac the onions/F", "1 Targ 0", "Simmer(Targ:[onions])"),
    ],
)
def test_from_the_graph(labelled, words, arcs, expected):
    doc = labelled(words)
    doc._.flow_graph = graph_of(doc, arcs)
    assert lines(doc._.predicates) == expected


@pytest.mark.parametrize(
    ("words", "heads", "expected"),
    [
        (BOIL, [1, 5, 1, 5, 3, 5, 5], "煮立て(を:水-400cc, で:鍋)"),
        ("葱/F と 芋/F を 煮/Ac", [2, 0, 4, 2, 4], "煮(を:葱, を:芋)"),
        ("柚子/F の 皮/F を 削/Ac", [2, 0, 4, 2, 4], "削(を:皮)"),
        ("芋/F を 洗 って 煮/Ac", [2, 0, 4, 2, 4], "煮()"),
        ("芋/F を 鍋/T で 煮/Ac", [1, 4, 3, 4, 4], "煮(を:芋, で:鍋)"),  # particles as heads
    ],
)
def test_from_the_tree(labelled, words, heads, expected):
    pos = ["ADP" if word in "とのをで" else "X" for word in words.split()]
    doc = labelled(words, heads=heads, deps=["dep"] * len(heads), pos=pos)
    assert lines(doc._.predicates) == expected


def test_a_graph_implies_some_heads_and_leaves_the_rest_unknown(labelled):
    doc = labelled("葱/F と 柚子/F の 皮/F を よく 刻/Ac む 。 煮/Ac る")
    tree = implied_tree(doc, graph_of(doc, "0 Targ 3; 1 F-part-of 2; 2 Targ 3; 3 Targ 4"))
    known = {place: (w.head, w.label) for place, w in enumerate(tree) if w.head is not None}
    assert known == {0: (4, "nmod"), 1: (0, "case"), 2: (4, "nmod"), 4: (7, "obj"), 5: (4, "case")}


def test_the_score_counts_only_arguments_with_a_case_particle(labelled):
    doc = labelled("芋/F は 鍋/T で 湯/F に 入れ/Ac て 煮/Ac る")
    gold = from_graph(doc, graph_of(doc, "0 Targ 3; 1 T-comp 4; 2 Dest 3; 3 Targ 4"))
    found = from_graph(doc, graph_of(doc, "2 Dest 3"))
    assert score_predicates([(gold, found)]) == {"pas_p": 1, "pas_r": 0.5, "pas_f": 2 / 3}


def test_the_default_pipeline_prints_predicates_but_no_trees(cli):
    result = cli("parse", "--format", "pas", input="水400ccを鍋で煮立てる。")
    assert result.out == "煮立て(を:水-400-cc, で:鍋)\n"
    result = cli("parse", "--format", "eda", input="卵を割る。")
    assert (result.code, result.out) == (1, "")
    assert "spacy project run syntax" in result.err
