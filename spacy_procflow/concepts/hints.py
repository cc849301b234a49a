"""Names that training never saw, but that a user or the text itself vouches for."""

from collections.abc import Sequence

import numpy as np

from ..learning.arrays import Floats, Ints
from ..learning.sequences import encode_spans
from ..text.characters import HIRAGANA
from ..text.folding import string_keys
from .features import WordFeatures

# Added to each word's log-probability: enough to settle a doubt, not to overrule a clear context.
_ADDED_WORD_BONUS, _DECLARED_NAME_BONUS = 5.0, 3.0


def _favour(scores: Floats, start: int, length: int, tag: int, bonus: float) -> None:
    span: Ints = np.array([[0], [length], [tag]])
    scores[start + np.arange(length), encode_spans(length, *span)] += bonus


def favour_added_words(scores: Floats, features: WordFeatures, tags: list[str]) -> None:
    word_list = features.words.lexicon.word_list
    for longer, start in np.argwhere(features.name_rows < word_list.added).tolist():
        tag = word_list.entries[features.name_rows[longer, start]].tag
        if tag in tags:
            _favour(scores, start, longer + 1, tags.index(tag), _ADDED_WORD_BONUS)


def favour_declared_names(
    scores: Floats, features: WordFeatures, tags: list[str], names: Sequence[tuple[str, str]]
) -> None:
    """`names` are (text, tag). One of only listed words may be several concepts: レモンの皮."""
    words = features.words
    keys = string_keys([text for text, _ in names], kana_alike=True)[0]
    tag_of = {key: tag for key, (_, tag) in zip(keys.tolist(), names, strict=True)}
    is_particle = (words.ends - words.starts == 1) & (words.text.types[words.starts] == HIRAGANA)
    is_new = (features.entries == len(words.lexicon.word_list)) & ~is_particle
    for longer, start in np.argwhere(np.isin(features.spellings, keys)).tolist():
        tag = tag_of[int(features.spellings[longer, start])]
        if tag in tags and is_new[start : start + longer + 1].any():
            _favour(scores, start, longer + 1, tags.index(tag), _DECLARED_NAME_BONUS)
