"""Choosing the spots that are most worth a label."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc

from ..concepts import ConceptRecognizer
from ..parser import FlowParser
from ..syntax.parser import DependencyParser
from ..tokenizer import PointwiseTokenizer
from . import doubts
from .spots import KINDS, Spot
from .unknown_words import word_spots

_FINDERS: dict[str, tuple[type, Callable[[Any, Doc, int], Iterator[Spot]]]] = {
    "boundary": (PointwiseTokenizer, doubts.boundary_spots),
    "concept": (ConceptRecognizer, doubts.concept_spots),
    "arc": (FlowParser, doubts.arc_spots),
    "head": (DependencyParser, doubts.head_spots),
}
_MOST_PLACES = 3
_LEAST_DOUBT = 0.1
# A text and a range in it, as a kind of question has it.
Place = tuple[str, str, int, int]


def find_spots(nlp: Language, docs: Sequence[Doc], kind: str) -> Iterator[Spot]:
    """All the spots of a kind in parsed Docs; none if the pipeline lacks that stage."""
    stage, find = _FINDERS["boundary" if kind == "word" else kind]
    parts: list[Any] = [nlp.tokenizer, *(component for _, component in nlp.pipeline)]
    parts = [part for part in parts if isinstance(part, stage)]
    for part in parts[:1]:
        if kind == "word":
            yield from word_spots(docs, part.lexicon)
        else:
            for number, doc in enumerate(docs):
                yield from find(part, doc, number)


def _questions(spots: Iterable[Spot], texts: Sequence[str]) -> list[list[Spot]]:
    """The best first: a topic is worth its doubts at up to three places that differ."""
    topics: dict[str, dict[str, Spot]] = defaultdict(dict)
    for spot in sorted(spots, key=lambda spot: -spot.doubt):
        context = texts[spot.text][max(spot.start - 4, 0) : spot.end + 4]
        topics[spot.topic].setdefault(context, spot)
    places = [list(found.values()) for found in topics.values()]
    questions = [each[:_MOST_PLACES] for each in places]
    questions.sort(key=lambda question: -sum(spot.doubt for spot in question))
    # A spot with options fills a screen by itself.
    return [question[:1] if question[0].options else question for question in questions]


def suggest(
    nlp: Language,
    docs: Sequence[Doc],
    count: int,
    *,
    kinds: Sequence[str] = KINDS,
    asked: Collection[Place] = (),
) -> list[list[Spot]]:
    """Up to `count` questions on parsed Docs, each at one to three places. The kinds take turns."""
    texts = [doc.text for doc in docs]
    ranked = []
    for kind in kinds:
        spots = (spot for spot in find_spots(nlp, docs, kind) if spot.doubt >= _LEAST_DOUBT)
        new = (s for s in spots if (s.kind, texts[s.text], s.start, s.end) not in asked)
        ranked.append(_questions(new, texts))
    return list(islice(filter(None, chain.from_iterable(zip_longest(*ranked))), count))
