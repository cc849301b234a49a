"""Concepts as Japanese noun phrases: each with its amount, and the particle that marks it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from spacy.attrs import SENT_START
from spacy.tokens import Doc, Span, Token

from ..aligning import offsets_of, without_overlaps
from ..annotations import token_offsets
from ..graph import Node
from ..learning.arrays import Ints
from ..text.folding import FoldedText
from ..text.sentences import sentence_starts
from ..text.wraps import wrapped_breaks

NOUNS = "NOUN", "PROPN", "PRON", "NUM"
CASE_PARTICLES = frozenset({"が", "を", "に", "で", "と", "へ", "から", "より", "まで"})
PARTICLES = CASE_PARTICLES | {"は", "も"}
_LIST_MARKS = frozenset({"と", "や", "か", "、", "，", ",", "・", "･", "また", "および"})
_OPENING, _CLOSING = frozenset("(（"), frozenset(")）]］】」』>＞〉")
_BEFORE_A_PARTICLE = _CLOSING | {"など", "等", "だけ", "のみ", "ずつ", "ほど", "くらい", "程度"}
_COPULA_ENDINGS = "す", "し", "しょ"  # で す is no particle
_LONGEST_ASIDE = 12


def sentence_numbers(doc: Doc) -> Ints:
    """For each token, by `doc.sents` if they are set."""
    if doc.has_annotation("SENT_START"):
        return np.cumsum(doc.to_array(SENT_START) == 1)
    text = FoldedText(doc.text, wrapped_breaks(doc.text))
    return np.searchsorted(sentence_starts(text), text.positions(token_offsets(doc)[0]), "right")


@dataclass(eq=False)
class Phrase:
    nodes: list[Node]  # a concept, and any amount that follows it
    spans: list[Span]
    sentence: int
    follower: Token | None = None  # the next word that counts, unless that is a concept's
    is_listed: bool = False

    @property
    def node(self) -> Node:
        return self.nodes[0]

    @property
    def span(self) -> Span:
        return self.spans[0].doc[self.spans[0].start : self.spans[-1].end]

    @property
    def words(self) -> list[Token]:
        return [token for span in self.spans for token in span if not token.is_space]

    @property
    def particle(self) -> str | None:
        word = None if self.follower is None else self.follower.text
        return word if word in PARTICLES and not self.node.is_action else None


def _next_word(doc: Doc, place: int, end: int) -> int:
    """The first token before `end` that is no space, aside in brackets, or word like など."""
    while place < end:
        if doc[place].text in _OPENING:
            aside = range(place, min(place + _LONGEST_ASIDE, end))
            place = next((n for n in aside if doc[n].text in _CLOSING), place)
        if not doc[place].is_space and doc[place].text not in _BEFORE_A_PARTICLE:
            break
        place += 1
    return place


def _takes_as_amount(phrase: Phrase, node: Node, span: Span) -> bool:
    between = span.doc[phrase.spans[-1].end : span.start].text.strip()
    return node.tag == "Q" and not phrase.node.is_action and between in {"", *_OPENING, *_CLOSING}


def find_phrases(doc: Doc, nodes: Sequence[Node]) -> list[Phrase]:
    """In the order of the text. An action is a phrase too, with no particle."""
    nodes, sentences = without_overlaps(nodes), sentence_numbers(doc).tolist()
    (starts, ends), (token_starts, token_ends) = offsets_of(nodes), token_offsets(doc)
    firsts, lasts = (
        np.searchsorted(token_ends, starts, "right"),
        np.searchsorted(token_starts, ends),
    )
    phrases: list[Phrase] = []
    for node, first, last in zip(nodes, firsts.tolist(), lasts.tolist(), strict=True):
        if not (span := doc[first:last]).text.strip():
            continue
        before = phrases[-1] if phrases and phrases[-1].sentence == sentences[first] else None
        if before and _takes_as_amount(before, node, span):
            before.nodes.append(node)
            before.spans.append(span)
        else:
            phrases.append(Phrase([node], [span], sentences[first]))
    limits = [phrase.spans[0].start for phrase in phrases[1:]] + [len(doc)]
    for phrase, limit in zip(phrases, limits, strict=False):
        place = _next_word(doc, phrase.spans[-1].end, limit)
        if place < len(doc) and sentences[place] == phrase.sentence:
            rest = [token.text for token in doc[place : min(place + 2, limit)]]
            phrase.is_listed = not phrase.node.is_action and (not rest or rest[0] in _LIST_MARKS)
            if rest and not (rest[0] == "で" and rest[-1] in _COPULA_ENDINGS):
                phrase.follower = doc[place]
    return phrases


def with_particles(phrases: Sequence[Phrase]) -> list[tuple[Phrase, str | None]]:
    """For one action's phrases, in order. The items of a list share the particle at its end."""
    marked: list[tuple[Phrase, str | None]] = []
    for phrase in reversed(phrases):
        in_list = phrase.is_listed and marked and marked[-1][0].node.tag == phrase.node.tag
        marked.append((phrase, marked[-1][1] if in_list else phrase.particle))
    return marked[::-1]
