"""The SVM's weights, laid out so that scoring a text takes few look-ups."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import kernels
from ..boundaries import FIXED_SCORES, cut_flags, fixed_scores
from ..learning.arrays import Flags, Floats, Ints, Keys, padded
from ..learning.hashing import KeyIndex, feature_keys
from ..learning.linear import LinearModel
from ..learning.storage import State
from ..lexicon import Lexicon
from ..text.characters import SPACE, TABLES, TYPE_COUNT, code_points
from ..text.folding import FoldedText, has_clusters
from ..text.plain import Range
from .features import (
    NGRAM_PLACES,
    WINDOW,
    character_ngrams,
    in_windows,
    ngrams,
    word_templates,
)

_STEP = np.float32(1 / 128)
_DIGITS = TYPE_COUNT ** np.arange(WINDOW)


@dataclass
class GapModel:
    grams: KeyIndex
    gram_weights: Ints  # (place in the window, n-gram), in steps: an n-gram is looked up once
    type_weights: Ints  # for each window of character types, in steps
    words: LinearModel

    @classmethod
    def of(cls, linear: LinearModel, keys: Keys) -> "GapModel":
        """From a model that was fitted on these `gap_keys`."""
        count = len(NGRAM_PLACES)
        salts = feature_keys(np.zeros((2 * count, 1), np.uint64))[:, 0]
        grams = np.unique(keys[:count] - salts[:count, None])
        gram_weights = np.zeros((WINDOW, len(grams) + 1))
        for salt, (_, place) in zip(salts, NGRAM_PLACES, strict=False):
            gram_weights[place, :-1] += linear.scores((grams + salt)[None])[:, 0]
        used = gram_weights[:, :-1].any(axis=0)
        windows = np.arange(TYPE_COUNT**WINDOW) // _DIGITS[:, None] % TYPE_COUNT
        type_keys = np.vstack(in_windows(ngrams(windows), 1)) + salts[count:, None]
        return cls(
            KeyIndex(grams[used]),
            np.round(gram_weights[:, np.append(used, True)] / _STEP).astype(np.int16),
            np.round(linear.scores(type_keys)[:, 0] / _STEP).astype(np.int16),
            linear.restricted(keys[2 * count :]),
        )

    def scores(self, text: FoldedText, lexicon: Lexicon) -> Floats:
        """For each gap: above 0 at a boundary, and infinite where the model has no say."""
        if kernels.compiled:
            scores = np.empty(len(text), np.float32)
            kernels.compiled.gap_scores(scores, text.codes, text.types, *self._tables(lexicon))
            return scores
        scores = fixed_scores(text)
        (gaps,) = (scores == 0).nonzero()
        types = padded(text.types, WINDOW // 2, SPACE)
        total = self.type_weights[np.correlate(types, _DIGITS)[gaps]].astype(np.float32)
        grams = character_ngrams(text)
        rows = self.grams(np.concatenate(grams))
        sizes, places = np.array(NGRAM_PLACES).T
        firsts = np.cumsum([0, len(grams[0]), len(grams[1])])[sizes - 1] + places
        total += self.gram_weights[places[:, None], rows[firsts[:, None] + gaps]].sum(axis=0)
        keys = feature_keys(word_templates(text, lexicon, gaps), first=2 * len(NGRAM_PLACES))
        scores[gaps] = total * _STEP + self.words.scores(keys)[:, 0]
        return scores

    def cuts(self, text: str, unread: Sequence[Range], lexicon: Lexicon) -> Flags:
        """For each offset, whether a boundary is there."""
        if kernels.compiled and not unread and not has_clusters(text):
            is_cut = np.zeros(len(text) + 1, bool)
            kernels.compiled.word_cuts(is_cut, code_points(text), *TABLES, *self._tables(lexicon))
            return is_cut
        folded = FoldedText(text, unread)
        return cut_flags(folded, self.scores(folded, lexicon) > 0, len(text))

    def _tables(self, lexicon: Lexicon) -> tuple[Ints, ...]:
        """For the kernels."""
        return (
            *(FIXED_SCORES, self.type_weights, self._weights_by_gram, *self.grams.tables),
            *self.words.tables,
            *(lexicon.dictionary.class_bits, *lexicon.dictionary.index.tables),
            *lexicon.word_list.tag_tables,
        )

    @cached_property
    def _weights_by_gram(self) -> Ints:
        return np.ascontiguousarray(self.gram_weights.T)

    def to_state(self) -> State:
        return {
            "grams": self.grams.keys,
            "gram_weights": self.gram_weights,
            "type_weights": self.type_weights,
            "words": self.words.to_state(),
        }

    @classmethod
    def from_state(cls, state: State) -> "GapModel":
        words = LinearModel.from_state(state["words"])
        return cls(KeyIndex(state["grams"]), state["gram_weights"], state["type_weights"], words)
