import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_procflow.recipes.page import find_recipe_steps, title_of

A, B = "玉ねぎを切り、バターで5分炒める。", "水を加えて10分煮る。"
LIST = "玉ねぎ 1個\nバター 10g\n水 2カップ\nパセリ"
PAGE = f"スープ\n\n材料（2人分）\n{LIST}\n\n作り方\n1. {A}\n2. {B}\n\n"
PAGE += "コツ・ポイント\n鍋を焦がさない。\n"
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)} | {0x20: 0x3000}
PAGES = {
    "pasted": PAGE,
    "windows": PAGE.replace("\n", "\r\n\r\n　"),
    "full-width": PAGE.translate(FULL_WIDTH),
    "half-width": PAGE.replace("バター", "ﾊﾞﾀｰ").replace("コツ・ポイント", "ｺﾂ･ﾎﾟｲﾝﾄ"),
    "decomposed": unicodedata.normalize("NFD", PAGE),
    "wrapped": PAGE.replace("バターで", "バタ\nーで").replace("加えて", "加えて\n   "),
    "no headings": f"スープ\n{LIST}\n①{A}\n②{B}",
    "no numbers": f"スープ\n{LIST}\n{A}\n{B}",
    "introduction": f"スープ\n寒い日の定番です。\n{LIST}\n{A}\n{B}",
    "one heading": f"スープ\n【材料】\n{LIST}\n・{A}\n・{B}",
    "list last": f"スープ\n■作り方\n{A}\n{B}\n■材料\n{LIST}",
    "aside": f"スープ\n材料\n{LIST}\n作り方\n1. {A}\nポイント：鍋を焦がさない。\n2. {B}",
    "browser": "スープ\n材料\n2人分\n{}\n作り方\n1\n{}\n2\n{}".format(
        LIST.replace(" ", "\n"), A, B
    ),
    "blockquote": f"# スープ\n## 材料\n{LIST}\n## 手順\n1. {A}\n2. {B}\n\n> 次は塩を減らす\n",
    "markdown": f"""---\ntags: soup\n---\n# スープ\n## 材料\n{LIST}\n## 手順
1. [玉ねぎ](https://example.com/onion)を切り、**バター**で **5分** 炒める。
![鍋](pot.png)
1. 水を加えて`10`分**煮る。**""",
    "step headings": f"# スープ\n**材料**\n{LIST}\n**作り方**\n"
    f"### 1. 下ごしらえ\n{A}\n### 2. 仕上げ\n{B}",
}


def shape(graph):
    nodes = [(node.name, node.tag, node.step, node.value) for node in graph.nodes]
    return nodes, [(arc.source.id, arc.label, arc.target.id) for arc in graph.arcs]


def test_a_wrap_between_a_number_and_its_unit(nlp):
    step = "玉ねぎとにんじんは皮をむいて、3cm角に切る。"
    assert shape(nlp(step.replace("3", "3\n"))._.flow_graph) == shape(nlp(step)._.flow_graph)


@pytest.mark.parametrize("layout", PAGES)
def test_a_page_gives_the_graph_of_its_bare_steps(nlp, layout):
    doc = nlp(PAGES[layout])
    graph = doc._.flow_graph
    assert doc.text == PAGES[layout]
    assert shape(graph) == shape(nlp(f"{A}\n{B}")._.flow_graph)
    assert [action.lemma for action in graph.actions()] == ["切る", "炒める", "加える", "煮る"]
    assert [item.value and item.value.min for item in graph.ingredients] == [1, 10, 2, None]
    assert [item.name for item in graph.unused_ingredients] == ["パセリ"]
    assert title_of(doc.text) == "スープ"


@pytest.mark.parametrize(
    "title", ["きんぴらごぼう", "炒めなます", "3色そぼろ丼", "野菜を食べる！簡単スープ\n"]
)
def test_a_title_above_bare_steps(title):
    assert title_of(f"{title}\n{A}\n{B}") == title.strip()


@pytest.mark.parametrize(
    "first", ["玉ねぎはみじん切り", "卵を溶く", "よく混ぜる", "オーブンは180度に予熱"]
)
def test_a_first_step_without_a_stop_is_no_title(first):
    assert find_recipe_steps(f"{first}\n{A}\n{B}")[0] == (0, len(first), 1)


def test_a_heading_inside_a_step_is_left_out():
    text = f"1. {A}\n【煮込み】\n{B}\n2. 盛る。"
    steps = [(text[start:end], number) for start, end, number in find_recipe_steps(text)]
    assert steps == [(A, 1), (B, 1), ("盛る。", 2)]


@given(st.lists(st.sampled_from([*PAGE.split("\n"), *"\n\n\n 1①#*●(", "**", "2.", "ｶﾞ", "【A】"])))
def test_steps_lie_in_order_within_any_text(nlp, pieces):
    text = "".join(pieces)
    edges = [edge for step in find_recipe_steps(text) for edge in step[:2]]
    assert edges == sorted(edges)
    assert all(0 <= edge <= len(text) for edge in edges)
    assert nlp(text).text == text


def test_steps_that_are_all_quoted_stay_steps():
    assert len(find_recipe_steps(f"作り方\n> {A}\n> {B}")) == 2
