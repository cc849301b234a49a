"""The concepts of some documents, with what the parser wants to know of each, as arrays."""

from functools import cached_property

import numpy as np

from ..learning.arrays import (
    Flags,
    Ints,
    Keys,
    next_marked,
    previous_marked,
    ranges,
    run_starts,
    running_total,
)
from ..learning.hashing import SpanHashes
from ..words import Words

_LONGEST_ENDING = 7


class Mentions:
    """Concepts are ranges of words, in order. The words between them are function words."""

    def __init__(
        self, words: Words, starts: Ints, ends: Ints, tags: Ints, is_action: Flags
    ) -> None:
        self.words, self.starts, self.ends = words, starts, ends
        self.tags, self.is_action = tags, is_action
        self.places = np.arange(len(starts))
        self.sentences, self.steps = words.sentences[starts], words.steps[starts]
        self.step_numbers = words.step_numbers[starts]
        self.texts = words.text.spelling(words.starts[starts], words.ends[ends - 1])
        self.sounds = words.sounds(starts, ends)
        self.heads, self.firsts = words.keys[ends - 1], words.keys[starts]
        self.sentence_starts = np.searchsorted(words.sentences, self.sentences)
        self.sentence_ends = np.searchsorted(words.sentences, self.sentences, side="right")
        self.is_function_word = np.ones(len(words), bool)
        self.is_function_word[ranges(starts, ends - starts)] = False
        self.documents = words.documents[starts]
        self.document_starts = np.searchsorted(self.documents, self.documents)
        self.document_ends = np.searchsorted(self.documents, self.documents, side="right")
        self._first_cells = running_total(self.document_ends - self.document_starts)
        self._cell_shifts = self._first_cells[:-1] - self.document_starts
        self.cell_count = int(self._first_cells[-1])
        # Within its document; with none, these are the number of concepts, and -1.
        after, before = next_marked(is_action), previous_marked(is_action)
        self.next_action = np.where(after < self.document_ends, after, len(starts))
        self.previous_action = np.where(before >= self.document_starts, before, -1)

    def __len__(self) -> int:
        return len(self.starts)

    def cells(self, sources: Ints, targets: Ints) -> Ints:
        """The places of pairs in a table that has each document's square, row by row."""
        return self._cell_shifts[sources] + targets

    def ends_of(self, cells: Ints) -> tuple[Ints, Ints]:
        sources = np.searchsorted(self._first_cells, cells, side="right") - 1
        return sources, cells - self._cell_shifts[sources]

    def neighbours(self, values: Ints, distance: int) -> Ints:
        """The value of the concept that far away in the document, or -1."""
        places = self.places + distance
        inside = (places >= self.document_starts) & (places < self.document_ends)
        return np.where(inside, values.take(places, mode="clip"), -1)

    def word_before(self, distance: int) -> Keys:
        places = self.starts - distance
        return self.words.keys.take(places, mode="clip") * (places >= self.sentence_starts)

    def word_after(self, distance: int) -> Keys:
        places = self.ends - 1 + distance
        return self.words.keys.take(places, mode="clip") * (places < self.sentence_ends)

    @cached_property
    def gaps(self) -> tuple[Ints, Ints]:
        """Where the function words before each concept start, and where those after it end."""
        start = np.maximum(np.append(0, self.ends[:-1]), self.sentence_starts)
        end = np.minimum(np.append(self.starts[1:], len(self.words)), self.sentence_ends)
        return np.minimum(start, self.starts), np.maximum(end, self.ends)

    @cached_property
    def phrases(self) -> SpanHashes:
        """Keys for ranges of words."""
        return SpanHashes(self.words.keys)

    @cached_property
    def gap_after(self) -> Keys:
        return self.phrases(self.ends, np.minimum(self.gaps[1], self.ends + 4))

    @cached_property
    def gap_before(self) -> Keys:
        return self.phrases(np.maximum(self.gaps[0], self.starts - 2), self.starts)

    @cached_property
    def list_particle(self) -> Keys:
        """What follows the last of a run of concepts with one tag: を for A in AとBを."""
        firsts = run_starts(self.tags + self.sentences * (self.tags.max() + 1))
        sizes = np.diff(firsts, append=len(self))
        return self.gap_after[np.repeat(firsts + sizes - 1, sizes)]

    @cached_property
    def entries(self) -> tuple[Ints, Flags]:
        """Each concept's entry in the word list, or else its ending's; and which are whole."""
        word_list, words = self.words.lexicon.word_list, self.words
        start, end = words.starts[self.starts], words.ends[self.ends - 1]
        cuts = np.vstack(
            [start, np.maximum(end - np.arange(_LONGEST_ENDING, 0, -1)[:, None], start)]
        )
        rows = word_list.find(words.text.kana_spelling(cuts, end))
        rows = np.insert(rows, 1, word_list.find(self.sounds), axis=0)
        best = (rows < len(word_list)).argmax(axis=0)
        return rows[best, self.places], best <= 1

    @cached_property
    def kinds(self) -> Keys:
        return self.words.lexicon.word_list.kinds[self.entries[0]]

    @cached_property
    def groups(self) -> Keys:
        return self.words.lexicon.word_list.groups[self.entries[0]]

    @cached_property
    def names(self) -> Keys:
        """One key for all the spellings of a listed word."""
        rows, whole = self.entries
        names = self.words.lexicon.word_list.names[rows]
        return np.where(whole & (names > 0), names, self.sounds)

    def _closing(self, units: Ints) -> Flags:
        return self.is_action & (np.append(units, -1)[self.next_action] != units)

    @cached_property
    def closing(self) -> Ints:
        """For an action: 1 if it is its sentence's last, 2 its step's, 3 the text's."""
        units = self.sentences, self.steps, self.documents
        return np.sum([self._closing(u) for u in units], axis=0)

    @cached_property
    def opening(self) -> Ints:
        """1 if no action precedes the concept in its sentence, 2 if none does in its step."""
        units = self.sentences, self.steps
        return np.sum([np.append(u, -1)[self.previous_action] != u for u in units], axis=0)

    @cached_property
    def actions_before(self) -> Ints:
        return running_total(self.is_action)
