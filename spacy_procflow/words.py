"""The words that the models read: those of the steps, as arrays."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from .learning.arrays import Flags, Ints, Keys, ranges, running_total
from .learning.hashing import SpanHashes, join
from .lexicon import Lexicon
from .text.characters import SPACE, code_points, to_hiragana
from .text.folding import FoldedText
from .text.sentences import sentence_starts
from .text.steps import Step
from .text.wraps import unread_in_documents

# No part of a decimal, though in 3.2に the 3. is the step's own number.
_SMALL_NUMBER = re.compile(
    r"(?:(?<![\d./])|(?<=^\d\.)|(?<=^\d\d\.))(?:1\d|[1-9])(?![\d/]|\.\d)|[①-⑳]", re.MULTILINE
)
_OPENING, _CLOSING = code_points("([【<〈"), code_points(")]】>〉")


class Words:
    """Layout is gone: no titles, step numbers, bullets, white space or wrapped lines."""

    def __init__(
        self,
        text: str,
        token_starts: Ints,
        token_ends: Ints,
        steps: Sequence[Step],
        lexicon: Lexicon,
        always: Flags | None = None,
        firsts: Sequence[int] = (0,),
    ) -> None:
        """Tokens are given by their offsets. Those marked `always` count even outside a step.

        The text may be several documents, each with a step; `firsts` are then their offsets.
        """
        self.lexicon = lexicon
        step_starts, step_ends, numbers = np.array(steps or [Step(0, 0, 1)]).T
        self.text = FoldedText(text, unread_in_documents(text, firsts, set(step_starts.tolist())))
        documents = np.searchsorted(firsts, token_starts, side="right") - 1
        first_steps = np.searchsorted(step_starts, firsts)[documents]
        starts, ends = self.text.positions(token_starts), self.text.positions(token_ends)
        step = np.maximum(np.searchsorted(step_starts, token_ends) - 1, first_steps)
        spaces = running_total(self.text.types == SPACE)
        kept = (token_ends > step_starts[step]) & (token_starts < step_ends[step])
        kept &= spaces[ends] - spaces[starts] < ends - starts
        if always is not None:
            kept |= always
        self.tokens, self.documents = np.flatnonzero(kept), documents[kept]
        self.offsets, self.end_offsets = token_starts[kept], token_ends[kept]
        # A given word may lie inside one cluster; it then reads as the whole cluster.
        self.ends = np.maximum(ends[kept], 1)
        self.starts = np.minimum(starts[kept], self.ends - 1)
        self.steps, self.step_numbers = step[kept], numbers[step[kept]]
        in_text = np.searchsorted(sentence_starts(self.text), self.starts, side="right")
        self.sentences = np.unique(in_text + self.steps, return_inverse=True)[1]
        self.original = text

    def __len__(self) -> int:
        return len(self.tokens)

    @cached_property
    def keys(self) -> Keys:
        return self.text.spelling(self.starts, self.ends)

    def prefixes(self, length: int) -> Keys:
        return self.text.kana_spelling(self.starts, np.minimum(self.starts + length, self.ends))

    def suffixes(self, length: int) -> Keys:
        return self.text.kana_spelling(np.maximum(self.ends - length, self.starts), self.ends)

    @cached_property
    def shapes(self) -> Keys:
        """The types of the first and last character, the length, and whether it is capitalised."""
        types, first = self.text.types, code_points(self.original)[self.offsets]
        capital = (first >= ord("A")) & (first <= ord("Z"))
        length = np.minimum(self.ends - self.starts, 4)
        return join(types[self.starts], types[self.ends - 1], length, capital)

    @cached_property
    def in_last_step(self) -> Flags:
        last_words = np.searchsorted(self.documents, self.documents, side="right") - 1
        return self.steps == self.steps[last_words]

    @cached_property
    def space_after(self) -> Flags:
        return np.append((self.starts[1:] > self.ends[:-1]) & (np.diff(self.steps) == 0), False)

    @cached_property
    def in_brackets(self) -> Flags:
        """Whether the last bracket before the word, in its step, was an opening one."""
        first = self.text.codes[self.starts][:, None]
        opens, closes = (first == _OPENING).any(axis=1), (first == _CLOSING).any(axis=1)
        changes = opens | closes | (np.diff(self.steps, prepend=-1) > 0)
        return opens[np.flatnonzero(changes)[np.cumsum(changes) - 1]]

    @cached_property
    def small_numbers(self) -> Ints:
        """The value of each word that could be a step's number, or else 0."""
        values = np.zeros(len(self.text) + 1, np.int64)
        for match in _SMALL_NUMBER.finditer(self.text.string):
            digits = match[0]
            values[match.start()] = (
                int(digits) if digits.isdecimal() else ord(digits) - ord("①") + 1
            )
        return values[self.starts]

    @cached_property
    def dictionary_rows(self) -> Ints:
        return self.lexicon.dictionary.index(self.keys)

    @cached_property
    def classes(self) -> Ints:
        return self.lexicon.dictionary.class_bits[self.dictionary_rows]

    @cached_property
    def clusters(self) -> list[Ints]:
        return [paths[self.dictionary_rows] for paths in self.lexicon.dictionary.cluster_paths]

    @cached_property
    def _speech(self) -> tuple[SpanHashes, Ints]:
        spoken, starts, lengths = self.lexicon.dictionary.reading_table
        rows = self.dictionary_rows
        has_reading = lengths[rows] > 0
        sizes = np.where(has_reading, lengths[rows], self.ends - self.starts)
        places = ranges(np.where(has_reading, starts[rows], self.starts), sizes)
        as_spelt = to_hiragana(self.text.shapes.take(places, mode="clip"))
        codes = np.where(np.repeat(has_reading, sizes), spoken.take(places, mode="clip"), as_spelt)
        return SpanHashes(codes), running_total(sizes)

    def sounds(self, starts: Ints, ends: Ints) -> Keys:
        """The pronunciation of ranges of words: 玉葱, たまねぎ and タマネギ get one key."""
        hashes, edges = self._speech
        return hashes(edges[starts], edges[ends])

    def spellings(self, starts: Ints, ends: Ints) -> Keys:
        """Keys for ranges of words, as the word list takes them."""
        return self.text.kana_spelling(self.starts[starts], self.ends[ends - 1])
