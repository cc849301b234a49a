import re

import pytest

from spacy_procflow.graph import FlowGraph, Node
from spacy_procflow.recipes.ingredients import read_ingredients


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("水1.5カップ", [("水", "1.5カップ")]),
        ("7分づき米 2合", [("7分づき米", "2合")]),
        ("お好み焼き粉 100g", [("お好み焼き粉", "100g")]),
        ("豚肉（薄切り、3cm）200g", [("豚肉（薄切り、3cm）", "200g")]),
        ("・ご飯……茶碗2杯", [("ご飯", "茶碗2杯")]),
        ("卵\n2個\n水\n1.5カップ", [("卵", "2個"), ("水", "1.5カップ")]),
        ("| 材料 | 分量 |\n|---|---|\n| **卵** | 人数分 |", [("卵", "人数分")]),
        ("塩・こしょう 各少々", [("塩", "各少々"), ("こしょう", "各少々")]),
        ("ねぎ（青い\nところ） 1本", [("ねぎ（青いところ）", "1本")]),
        ("（2人分）\nパセリ\n卵は室温に戻します。", [("パセリ", None)]),
    ],
)
def test_names_and_amounts(lines, expected):
    assert [(item.name, item.amount) for item in read_ingredients(lines.split("\n"))] == expected


@pytest.mark.parametrize(
    ("lines", "group"),
    [
        ("☆酢 大1\n☆酒 大1\n卵 1個", "☆"),
        ("酢☆ 大1\n酒☆ 大1\n卵 1個", "☆"),
        ("A 酢 大1\nA 酒 大1\n卵 1個", "A"),
        ("酢（A） 大1\n酒（A） 大1\n卵 1個", "A"),
        ("A（酢大さじ1、酒大さじ1）\n卵 1個", "A"),
        ("【たれ】\n酢 大1\n酒 大1\n\n卵 1個", "たれ"),
        ("- たれ\n  - 酢 大1\n  - 酒 大1\n- 卵 1個", "たれ"),
        ("### たれ\n酢 大1\n酒 大1\n\n卵 1個", "たれ"),
        ("調味料\n　酢 大1\n　酒 大1\n卵 1個", "調味料"),
    ],
)
def test_a_group_holds_its_members_and_no_more(lines, group):
    assert [item.group for item in read_ingredients(lines.split("\n"))] == [group, group, None]


@pytest.fixture
def linked(nlp):
    def link(steps, lines):
        """Foods stand in braces."""
        marks = enumerate(re.finditer("(?<={).*?(?=})", steps))
        nodes = [Node(number, *mark.span(), mark[0], "F") for number, mark in marks]
        return nlp.get_pipe("procflow_recipe").annotate(FlowGraph(steps, nodes), lines.split())

    return link


@pytest.mark.parametrize(
    ("food", "lines", "ids"),
    [
        ("たまねぎ", "長ねぎ1本 玉葱1個", [1]),
        ("ﾀﾏﾈｷﾞ", "長ねぎ1本 玉ねぎ1個", [1]),
        ("しょうゆ", "サラダ油少々 醤油少々", [1]),
        ("油", "サラダ油少々 醤油少々", [0]),
        ("豚肉", "鶏もも肉1枚 豚もも薄切り100g", [1]),
        ("米", "米粉100g", []),
        ("卵黄", "卵2個", [0]),
        ("きのこ", "しめじ1袋 人参1本 舞茸1袋", [0, 2]),
        ("粉類", "薄力粉100g 卵1個 ベーキングパウダー5g パン粉少々", [0, 2]),
        ("きのこ類", "しめじ1袋 人参1本 舞茸1袋", [0, 2]),
        ("野菜類", "豚肉100g 人参1本 玉葱1個", [1, 2]),
        ("調味料類", "卵1個 砂糖少々 醤油少々", [1, 2]),
        ("鯛", "ひらめまたは鯛1尾", [0]),
        ("ウスターソース", "ウイスターソース少々", [0]),
        ("☆", "☆酢少々 卵1個 ☆酒少々", [0, 2]),
        ("A", "卵1個 【たれA】 酢少々 酒少々", [1, 2]),
        ("タレ", "卵1個 【たれ】 酢少々 酒少々", [1, 2]),
        ("調味料", "卵1個 砂糖少々 醤油少々", [1, 2]),
        ("材料すべて", "卵1個 砂糖少々", [0, 1]),
    ],
)
def test_links(linked, food, lines, ids):
    assert [item.id for item in linked(f"{{{food}}}を入れる。", lines).nodes[0].ingredients] == ids


def test_namesakes_are_shared_out_and_the_unused_are_listed(linked):
    graph = linked("{砂糖}と{☆}と{水}を入れ、{熱湯}をかける。", "砂糖5g ☆砂糖9g 水1L パセリ少々")
    assert [[item.id for item in node.ingredients] for node in graph.nodes] == [[0], [1], [2], []]
    assert [item["name"] for item in graph.to_dict()["unused_ingredients"]] == ["パセリ"]
