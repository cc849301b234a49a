import pytest
from spacy.tokens import Doc

from spacy_procflow.formats import Record
from spacy_procflow.tree import TreeWord

FRAME = [
    (2, "obj", "NOUN"),
    (-1, "case", "ADP"),
    (0, "root", "VERB"),
    (-1, "aux", "PART"),
    (-2, "punct", "PUNCT"),
]
MEANS = [(4, "obl", "NOUN"), (-1, "case", "ADP")]


def sentence(words):
    """`T で F を V ending 。`, or that without its tool."""
    words, tree, start = words.split(), [], 0
    for place, (word, (step, label, pos)) in enumerate(
        zip(words, (MEANS + FRAME)[-len(words) :], strict=True)
    ):
        tree.append(TreeWord(start, start + len(word), place + step, label, pos))
        start += len(word)
    return Record("".join(words), tokens=[word[:2] for word in tree], tree=tree)


@pytest.fixture(scope="session")
def treebank():
    return [
        sentence(f"{tool} {food} を {verb} 。")
        for tool in ("", "鍋 で", "包丁 で")
        for food in ("大根", "卵", "豆腐")
        for verb in ("切 る", "焼 く", "煮 る")
    ]


@pytest.fixture(scope="session")
def syntax(train, treebank):
    return train(treebank, dependencies={})


@pytest.fixture
def labelled(nlp):
    """A Doc from `word word/TAG …`."""

    def make(words, **annotations):
        parts = [word.partition("/") for word in words.split()]
        ents = [f"B-{tag}" if tag else "O" for _, _, tag in parts]
        words = [word for word, _, _ in parts]
        return Doc(nlp.vocab, words, [False] * len(words), ents=ents, **annotations)

    return make
