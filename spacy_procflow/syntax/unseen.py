"""Noun-and-particle sequences that training never saw: their heads are the ones to ask for."""

from collections.abc import Iterable, Set
from itertools import pairwise

from spacy.tokens import Doc, Span

from ..graph.parts import plain_spelling
from ..tree import Tree
from .phrases import NOUNS, PARTICLES

_PARTICLES = PARTICLES | {"の", "や"}


def _name(noun: str, particle: str) -> str:
    return f"{plain_spelling(noun)} {particle}"


def seen_sequences(texts: Iterable[tuple[str, Tree]]) -> set[str]:
    """A sequence is seen once its last noun has had a head."""
    return {
        _name(text[noun.start : noun.end], particle)
        for text, tree in texts
        for noun, after in pairwise(tree)
        if noun.head is not None and (particle := text[after.start : after.end]) in _PARTICLES
    }


def find_unseen(doc: Doc, seen: Set[str]) -> list[Span]:
    """In a tagged Doc. Each span is a run of nouns and a particle, labelled with what is new."""
    spans, start = [], 0
    for word, after in pairwise(doc):
        if word.pos_ not in NOUNS:
            start = after.i
        elif after.text in _PARTICLES and (name := _name(word.text, after.text)) not in seen:
            spans.append(Span(doc, start, after.i + 1, name))
    return spans
