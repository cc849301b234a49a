"""Docs laid end to end, so that each array operation serves a whole batch."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from spacy.attrs import ENT_IOB, ENT_TYPE, IDX, LENGTH
from spacy.tokens import Doc

from .annotations import get_steps, text_of
from .learning.arrays import Ints, running_total
from .lexicon import Lexicon
from .text.steps import Step
from .words import Words

_INSIDE, _BEGIN = 1, 3


class DocBatch:
    """Its tokens and characters count through all the Docs, with a line break between two."""

    def __init__(self, docs: Sequence[Doc]) -> None:
        self.docs, self.texts = docs, list(map(text_of, docs))
        self.first_offsets = running_total(np.array([len(text) + 1 for text in self.texts]))
        self.first_tokens = running_total(np.array([len(doc) for doc in docs]))
        table = np.vstack([doc.to_array([IDX, LENGTH, ENT_IOB, ENT_TYPE]) for doc in docs])
        starts, lengths, self._marks = table[:, :3].astype(np.int64).T
        self.starts = starts + np.repeat(self.first_offsets[:-1], np.diff(self.first_tokens))
        self.ends, self._types = self.starts + lengths, table[:, 3]

    @cached_property
    def _at_entity_edge(self) -> Ints:
        inside = self._marks == _INSIDE
        return (self._marks == _BEGIN) | (inside & ~np.append(inside[1:], False)[: len(inside)])

    def words(self, lexicon: Lexicon) -> Words:
        steps = [
            Step(start + shift, end + shift, number)
            for doc, shift in zip(self.docs, self.first_offsets.tolist(), strict=False)
            for start, end, number in get_steps(doc) or [Step(0, 0, 1)]
        ]
        text, firsts = "\n".join(self.texts), self.first_offsets[:-1].tolist()
        return Words(text, self.starts, self.ends, steps, lexicon, self._at_entity_edge, firsts)

    def entity_ranges(self, words: Words) -> tuple[Ints, Ints, list[str]]:
        """The starts, ends and tags of the entities, counted in `words`."""
        starts = np.flatnonzero(self._marks == _BEGIN)
        stops = np.append(np.flatnonzero(self._marks != _INSIDE), len(self._marks))
        ends = stops[np.searchsorted(stops, starts, side="right")]
        starts, ends = np.searchsorted(words.tokens, [starts, ends])
        return starts, ends, self.entity_tags

    @cached_property
    def entity_tags(self) -> list[str]:
        keys = self._types[self._marks == _BEGIN].tolist()
        # Each Doc may have a vocabulary of its own.
        stores = [doc.vocab.strings for doc in self.docs]
        names = {key: next(each[key] for each in stores if key in each) for key in set(keys)}
        return list(map(names.__getitem__, keys))

    def slices(self, documents: Ints) -> list[slice]:
        """Each Doc's share of some items, given the sorted numbers of their Docs."""
        edges = np.searchsorted(documents, np.arange(len(self.docs) + 1)).tolist()
        return list(map(slice, edges, edges[1:]))


def read_words(doc: Doc, lexicon: Lexicon) -> Words:
    return DocBatch([doc]).words(lexicon)


def entity_ranges(doc: Doc, words: Words) -> tuple[Ints, Ints, list[str]]:
    return DocBatch([doc]).entity_ranges(words)
