"""Copies of training texts with other words in them, to learn about words that are new."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from spacy.tokens import Doc

from ..aligning import with_concepts
from ..annotations import get_steps, set_steps
from ..graph import Node
from ..lexicon import Lexicon, WordList
from ..lexicon.word_list import stem
from ..text.steps import Step

_SWAPPED_SHARE = 0.5
_FORGOTTEN_SHARE = 0.4
_THINNED_LISTS = 4


def _swapped(doc: Doc, word_list: WordList, alike: dict[str, list[str]], random: np.random.Generator) -> tuple[str, list[Node], list[Step]]:
    original, entities = doc.text, doc.ents
    text, nodes, place, old_ends, growth = "", [], 0, [0], [0]
    for entity, row in zip(entities, word_list.find_strings([e.text for e in entities]), strict=True):
        name = entity.text
        if row < len(word_list) and random.random() < _SWAPPED_SHARE:
            entry = word_list.entries[row]
            if entry.tag == entity.label_ and entry.name == stem(entry.name) and len(name) > 1:
                name = alike[entry.kind][random.integers(len(alike[entry.kind]))]
        text += original[place : entity.start_char]
        nodes.append(Node(len(nodes), len(text), len(text) + len(name), name, entity.label_))
        text, place = text + name, entity.end_char
        old_ends.append(place)
        growth.append(len(text) - place)

    def moved(offset: int) -> int:
        return offset + growth[int(np.searchsorted(old_ends, offset, side="right")) - 1]

    steps = [Step(moved(start), moved(end), number) for start, end, number in get_steps(doc)]
    return text + original[place:], nodes, steps


def varied_copies(
    docs: Sequence[Doc], lexicon: Lexicon, make_doc: Callable[[str], Doc], seed: int
) -> Iterator[tuple[Doc, Lexicon]]:
    """Each text with listed words swapped for others of their kind, and a lexicon with gaps."""
    random, word_list = np.random.default_rng(seed), lexicon.word_list
    alike = defaultdict(list)
    for entry in word_list.entries:
        alike[entry.kind] += [s for s in (entry.name, *entry.spellings) if s == stem(s)]
    thinned = [
        Lexicon(lexicon.dictionary, WordList([e for e in word_list.entries if random.random() > _FORGOTTEN_SHARE]))
        for _ in range(_THINNED_LISTS)
    ]
    for number, doc in enumerate(docs):
        text, nodes, steps = _swapped(doc, word_list, alike, random)
        copy = with_concepts(make_doc(text), nodes)
        set_steps(copy, steps)
        yield copy, thinned[number % len(thinned)]
