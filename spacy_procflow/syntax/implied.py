"""The partial tree that a flow graph implies, in the manner of UD Japanese."""

import re
from collections import Counter
from itertools import pairwise

from spacy.tokens import Doc, Token

from ..graph import FlowGraph
from ..tree import TreeWord
from .phrases import Phrase, sentence_numbers
from .slots import Slots

_HIRAGANA = re.compile("[ぁ-ん]+")
_RELATIONS = {"を": "obj", "が": "nsubj", "は": None, "も": None}


def _core(phrase: Phrase) -> Token:
    """The word that heads a phrase: its last, but never an auxiliary, as in 沸騰 さ せ."""
    words = phrase.words
    if not phrase.node.is_action:
        return words[-1]
    return next((word for word in words[::-1] if not _HIRAGANA.fullmatch(word.text)), words[0])


def _attachments(slots: Slots) -> list[tuple[Phrase, Phrase, str | None]]:
    """Phrases with their heads and relations, where a particle or a list makes these plain."""
    found: list[tuple[Phrase, Phrase, str | None]] = []
    for action in slots.phrases:
        marked = slots.stated(action) if action.node.is_action else []
        for (phrase, particle), (after, shared) in pairwise([*marked, (action, None)]):
            if particle and phrase.is_listed and particle == shared:
                found.append((phrase, after, "nmod"))
            elif particle:
                found.append((phrase, action, _RELATIONS.get(particle, "obl")))
    for phrase, after in pairwise(slots.phrases):
        joined = phrase.span.doc[phrase.span.end : after.span.start].text == "の"
        if joined and not after.node.is_action and phrase in slots.inputs(after):
            found.append((phrase, after, "nmod"))
    # A phrase that flows into two actions depends on one, and the graph doesn't say which.
    counts = Counter(phrase for phrase, _, _ in found)
    return [attachment for attachment in found if counts[attachment[0]] == 1]


def implied_tree(doc: Doc, graph: FlowGraph) -> list[TreeWord]:
    """Over the Doc's words, with None for all that the arcs and concepts don't settle."""
    slots, sentences = Slots(doc, graph), sentence_numbers(doc).tolist()
    tokens = [token for token in doc if not token.is_space]
    places = {token.i: place for place, token in enumerate(tokens)}
    tree = [TreeWord(t.idx, t.idx + len(t), sentence=sentences[t.i]) for t in tokens]

    def label(word: Token, **known: object) -> None:
        tree[places[word.i]] = tree[places[word.i]]._replace(**known)  # type: ignore[arg-type]

    for phrase in slots.phrases:
        core = _core(phrase)
        if phrase.node.tag in ("F", "T") and core.is_alpha and len(phrase.nodes) == 1:
            label(core, pos="NOUN")
    for phrase, head, relation in _attachments(slots):
        core, target = _core(phrase), _core(head)
        if sentences[core.i] == sentences[target.i]:
            label(core, head=places[target.i], label=relation)
        if head.node.is_action and head.follower is not None and head.follower.is_alpha:
            label(target, pos="VERB")
        if phrase.particle and phrase.follower is not None:
            label(phrase.follower, head=places[core.i], label="case", pos="ADP")
    return tree
