"""The shortcuts give what the long ways would, and the work grows only as the input does."""

import pytest

from spacy_procflow.graph import FlowGraph, Node
from spacy_procflow.recipes import ingredients, list_index
from spacy_procflow.recipes.names import Names
from spacy_procflow.recipes.page import find_recipe_steps

WORDS = [chr(0x4E00 + number) + chr(0x5E00 + number) for number in range(500)]


def graph_of(foods):
    nodes, start = [], 0
    for food in foods:
        nodes.append(Node(len(nodes), start, start + len(food), food, "F"))
        start += len(food) + 1
    return FlowGraph("と".join(foods), nodes)


@pytest.fixture
def annotator(nlp):
    return nlp.get_pipe("procflow_recipe")


@pytest.fixture
def calls_of(monkeypatch):
    def watch(owner, name):
        calls, function = [], getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: calls.append(given) or function(*given))
        return calls

    return watch


def test_a_repeated_food_is_linked_once(annotator, calls_of):
    calls = calls_of(list_index.ListIndex, "closest")
    graph = annotator.annotate(graph_of(["卵"] * 500), ["水 1L", "卵 1個"])
    assert {node.ingredients for node in graph.nodes} == {(graph.ingredients[1],)}
    assert len(calls) == 1


def test_foods_are_not_compared_with_unrelated_lines(annotator, calls_of):
    calls = calls_of(list_index, "_closeness")
    annotator.annotate(graph_of(WORDS[:250]), [f"{word} 1個" for word in WORDS[250:]])
    assert len(calls) < 250 * 10


def test_a_line_that_keeps_growing_is_not_read_again(calls_of):
    calls = calls_of(ingredients, "fold_string")
    lines = ["卵", *["1個"] * 2000]
    assert [item.name for item in ingredients.read_ingredients(lines)] == ["卵"]
    assert sum(len(text) for (text,) in calls) < 50 * len("".join(lines))


def test_words_read_together_read_as_they_do_alone(annotator):
    words = ["玉", "葱", "玉葱", "新玉ねぎ", "\u3099卵", "卵\0黄", "𩸽の干物", "ねぎ"]
    together, alone = Names(annotator.lexicon), Names(annotator.lexicon)
    together.read_ahead(words)
    assert list(map(together.reading, words)) == list(map(alone.reading, words))


def test_sentences_are_the_same_in_a_batch_as_alone(nlp):
    texts = ["卵を割る。", "", "。1. 切る\n2. 煮る.", " 卵を\n割る", ".か\u3099。\r\n)焼く。", "\n"]
    finder = nlp.get_pipe("procflow_steps")
    together = [[t.is_sent_start for t in doc] for doc in finder.pipe(map(nlp.make_doc, texts))]
    assert together == [[t.is_sent_start for t in finder(nlp.make_doc(text))] for text in texts]


@pytest.mark.parametrize("piece", ["油を", "卵は", "1", " ", "(", "[", "](", "」", "。"])
def test_a_very_long_line_is_read(piece):
    """A pattern that backtracks would take many seconds over one of these."""
    line = f"![卵{piece * (48_000 // len(piece))}卵"
    text = f"スープ\n{line}\n煮る。"
    assert find_recipe_steps(text)[-1].end == len(text)
    assert ingredients.read_ingredients([line, "水 1L"])[-1].name == "水"
