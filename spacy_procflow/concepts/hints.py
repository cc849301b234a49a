"""Names that training never saw, but that a user or the text itself vouches for."""

from collections.abc import Sequence

import numpy as np

from ..learning.arrays import Floats, Ints
from ..learning.hashing import join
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
    scores: Floats,
    features: WordFeatures,
    tags: list[str],
    declared: Sequence[Sequence[tuple[str, str]]],
) -> None:
    """Each document declares names as (text, tag)."""
    words = features.words
    names = [(n, text, tag) for n, each in enumerate(declared) for text, tag in each if tag in tags]
    if not names:
        return
    documents, texts, name_tags = zip(*names, strict=True)
    keys = join(string_keys(texts, kana_alike=True)[0], np.array(documents))
    tag_of = dict(zip(keys.tolist(), map(tags.index, name_tags), strict=True))
    # A name made only of listed words may be several concepts: レモンの皮.
    is_particle = (words.ends - words.starts == 1) & (words.text.types[words.starts] == HIRAGANA)
    is_new = (features.entries == len(words.lexicon.word_list)) & ~is_particle
    spellings = join(features.spellings, words.documents)
    for longer, start in np.argwhere(np.isin(spellings, keys)).tolist():
        if is_new[start : start + longer + 1].any():
            tag = tag_of[int(spellings[longer, start])]
            _favour(scores, start, longer + 1, tag, _DECLARED_NAME_BONUS)
