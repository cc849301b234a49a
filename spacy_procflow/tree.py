"""Dependency trees, whole or partial, as a corpus gives them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from spacy.parts_of_speech import IDS
from spacy.tokens import Doc

from .annotations import get_value, set_value
from .errors import ProcflowError

UNIVERSAL_POS = frozenset(IDS) - {"", "EOL", "SPACE"}
ENDING = "語尾"  # the tag of an inflectional ending


class TreeWord(NamedTuple):
    """What is unknown is None."""

    start: int
    end: int
    head: int | None = None  # a place in the tree's list; a root has its own
    label: str | None = None
    pos: str | None = None  # one of UNIVERSAL_POS
    tag: str | None = None  # the corpus's own part of speech
    sentence: int = 0


# All the words of one or more sentences, in order.
Tree = Sequence[TreeWord]


def sentences_of(tree: Tree) -> list[range]:
    firsts = [n for n, word in enumerate(tree) if not n or word.sentence != tree[n - 1].sentence]
    return [range(*edges) for edges in pairwise([*firsts, len(tree)])]


def word_on_a_cycle(heads: Sequence[int | None]) -> int | None:
    walk_of: dict[int, int] = {}
    for first in range(len(heads)):
        place: int | None = first
        while place is not None and place not in walk_of:
            walk_of[place] = first
            place = None if heads[place] == place else heads[place]
        if place is not None and walk_of[place] == first:
            return place
    return None


def join_endings(tree: Tree) -> list[TreeWord]:
    """The tree in a treebank's words, in which a stem and its ending are one."""
    words: list[TreeWord] = []
    places = []
    for word in tree:
        if word.tag == ENDING and words and words[-1].end == word.start:
            words[-1] = words[-1]._replace(end=word.end)
        else:
            words.append(word)
        places.append(len(words) - 1)
    return [word if word.head is None else word._replace(head=places[word.head]) for word in words]


def get_tree(doc: Doc) -> list[TreeWord] | None:
    """The Doc's own heads, or else the tree that its corpus gave it."""
    if not doc.has_annotation("DEP"):
        stored = get_value(doc, "tree")
        return None if stored is None else [TreeWord(*word) for word in stored]
    tokens = [(t, n) for n, sentence in enumerate(doc.sents) for t in sentence if not t.is_space]
    places = {token.i: place for place, (token, _) in enumerate(tokens)}
    return [
        TreeWord(
            token.idx,
            token.idx + len(token),
            places.get(token.head.i) if token.has_head() else None,
            token.dep_.replace("ROOT", "root") or None,
            token.pos_ if token.pos_ in UNIVERSAL_POS else None,
            token.tag_ or None,
            sentence,
        )
        for token, sentence in tokens
    ]


def set_tree(doc: Doc, tree: Tree) -> None:
    """It is kept beside the tokens, as their heads can't say all that a partial tree does."""
    set_value(doc, "tree", [list(word) for word in tree])


def tree_to_json(tree: Tree) -> list[dict[str, Any]]:
    return [{k: v for k, v in word._asdict().items() if v is not None} for word in tree]


def tree_from_json(items: object, text: str) -> list[TreeWord] | None:
    """Other tools write `tree` in other ways; those are ignored like any unknown field."""
    if not isinstance(items, list) or not all(isinstance(i, dict) and "start" in i for i in items):
        return None
    defaults: dict[str, Any] = {"end": None, **TreeWord._field_defaults}
    tree = [TreeWord(*({**defaults, **i}[name] for name in TreeWord._fields)) for i in items]
    for place in range(len(tree)):
        if problem := _problem(tree, place, len(text)):
            raise ProcflowError(f'word {place} of "tree" {problem}')
    if (cyclic := word_on_a_cycle([word.head for word in tree])) is not None:
        raise ProcflowError(f'the heads from word {cyclic} of "tree" lead back to it. Change one')
    return tree


def _problem(tree: Tree, place: int, length: int) -> str | None:
    word = tree[place]
    numbers = word.start, word.end, word.sentence, 0 if word.head is None else word.head
    if not all(type(number) is int for number in numbers):
        return "has a start, end, head or sentence that is no whole number. Write one"
    if not (tree[place - 1].end if place else 0) <= word.start < word.end <= length:
        return "is out of order, or outside the text. Give offsets in code points, from 0"
    if word.head is not None and not (
        0 <= word.head < len(tree) and tree[word.head].sentence == word.sentence
    ):
        return "has a head outside its sentence. Give the head's place in the list, from 0"
    if not all(isinstance(name, str | None) for name in (word.label, word.pos, word.tag)):
        return "has a label, pos or tag that is no string. Write one, or leave it out"
    if word.pos is not None and word.pos not in UNIVERSAL_POS:
        return f'has the pos {word.pos!r}, which is no UD part of speech. Give it as "tag"'
    return None
