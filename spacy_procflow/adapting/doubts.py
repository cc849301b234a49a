"""Every decision that a stage made in a parsed Doc, with a doubt from 0 to 1."""

from collections.abc import Iterator

import numpy as np
from spacy.tokens import Doc

from ..annotations import text_of
from ..batches import entity_ranges, read_words
from ..concepts import ConceptRecognizer
from ..concepts.features import WordFeatures
from ..learning.arrays import Floats, probabilities
from ..parser import FlowParser
from ..syntax.parser import DependencyParser
from ..text.folding import FoldedText
from ..text.wraps import unread_ranges
from ..tokenizer import PointwiseTokenizer
from .spots import MOST_OPTIONS, Option, Spot

_LEAST_LOG_CHANCE = -30
_CAN_BE_HEADS = "VERB", "NOUN", "PROPN", "PRON", "NUM", "ADJ", "ADV"


def _closeness(log_probabilities: Floats) -> Floats:
    """Of the two likeliest choices in the last axis."""
    ranked = probabilities(np.sort(log_probabilities, axis=-1))
    return 1 - (ranked[..., -1] - ranked[..., -2])


def boundary_spots(tokenizer: PointwiseTokenizer, doc: Doc, number: int) -> Iterator[Spot]:
    text = FoldedText(doc.text, unread_ranges(doc.text))
    if tokenizer.model is None or not len(text):
        return
    scores = tokenizer.model.scores(text, tokenizer.lexicon)
    for gap in np.flatnonzero(np.isfinite(scores)).tolist():
        offset, topic = int(text.starts[gap]), text.string[gap - 1 : gap + 1]
        doubt = max(1 - abs(float(scores[gap])), 0) ** 2
        yield Spot("boundary", number, offset, offset, topic, doubt, "ny"[int(scores[gap] > 0)])


def concept_spots(recognizer: ConceptRecognizer, doc: Doc, number: int) -> Iterator[Spot]:
    """Each concept, and each word outside them."""
    words = read_words(doc, recognizer.lexicon)
    if recognizer.model is None or not len(words):
        return
    doubts = _closeness(recognizer.model.log_probabilities(WordFeatures(words)))
    found = {first: (end, tag) for first, end, tag in zip(*entity_ranges(doc, words), strict=True)}
    first = 0
    while first < len(words):
        after, tag = found.get(first, (first + 1, ""))
        start, end = int(words.offsets[first]), int(words.end_offsets[after - 1])
        topic, doubt = words.original[start:end].lower(), float(doubts[first:after].max())
        yield Spot("concept", number, start, end, topic, doubt, tag)
        first = after


def arc_spots(parser: FlowParser, doc: Doc, number: int) -> Iterator[Spot]:
    """Each concept, with its likeliest targets and the best label for each."""
    if parser.model is None or len(doc.ents) < 2 or (scored := parser.score_pairs(doc)) is None:
        return
    scheme, pairs, entities = parser.model.scheme, scored.pairs, doc.ents
    text = text_of(doc)
    edges = [(entity.start_char, entity.end_char) for entity in entities]
    for source, rows in enumerate(np.split(np.arange(len(pairs)), pairs.starts[1:])):
        scores = scored.log_probabilities[rows]
        arcs = scores[:, :-1]  # the last label stands for being a root
        chances = np.where(pairs.distance[rows] == 0, -np.inf, arcs.max(axis=1))
        options = tuple(
            Option(*edges[int(pairs.targets[rows[row]])], label=scheme.labels[arcs[row].argmax()])
            for row in np.argsort(-chances, kind="stable")[:MOST_OPTIONS]
            if chances[row] > _LEAST_LOG_CHANCE
        )
        if options:
            topic = f"{entities[source].text} {text[options[0].start : options[0].end]}"
            doubt = float(_closeness(scores.ravel()))
            labels = sorted(scheme.labels), scheme.turned_labels
            yield Spot("arc", number, *edges[source], topic, doubt, "", options, *labels)


def head_spots(parser: DependencyParser, doc: Doc, number: int) -> Iterator[Spot]:
    """Noun-and-particle sequences that training never saw. In Japanese a head comes later."""
    for span in parser.unseen_sequences(doc):
        later = [word for word in doc[span.end : span.sent.end] if word.pos_ in _CAN_BE_HEADS]
        # Of a compound, only its last word takes dependents.
        heads = [w for w in later if w.dep_ != "compound" or w == span[-2].head]
        heads.sort(key=lambda word: (word != span[-2].head, word.pos_ != "VERB"))
        options = tuple(Option(word.idx, word.idx + len(word)) for word in heads[:MOST_OPTIONS])
        if len(options) > 1:
            yield Spot(
                "head", number, span.start_char, span.end_char, span.label_, 1.0, "", options
            )
