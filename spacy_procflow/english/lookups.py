"""A `Dictionary` of common English words, from the tables that spacy-lookups-data installs."""

from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import srsly

from ..errors import ProcflowError
from ..lexicon.dictionary import Dictionary, Ending
from ..text.folding import string_keys

_WORD_COUNT = 100_000
_CLASSES = "noun", "verb", "adj", "adv"


def _data() -> Any:
    try:
        return files("spacy_lookups_data") / "data"
    except ImportError as error:
        raise ProcflowError(
            "Training on English needs spacy-lookups-data. "
            'Run: pip install "spacy-procflow[train]" (or ".[train]" in a clone)'
        ) from error


def _table(name: str) -> Any:
    return srsly.read_gzip_json(_data() / f"en_{name}.json.gz")


@cache
def read_english() -> Dictionary:
    """A word's reading is its lemma, so that onion and onions get one key."""
    chances, lemmas = _table("lexeme_prob"), _table("lemma_lookup")
    known = {word: cluster for word, cluster in _table("lexeme_cluster").items() if cluster}
    clusters: dict[str, int] = {}
    for word in sorted(known, key=lambda word: (not word.islower(), -chances.get(word, -99), word)):
        if word.isalpha() and len(clusters) < _WORD_COUNT:
            clusters.setdefault(word.lower(), known[word])
    words = sorted({*clusters, *(word for word in lemmas if word.isalpha() and word.islower())})
    words = [words[row] for row in np.sort(np.unique(string_keys(words)[0], return_index=True)[1])]
    index = _table("lemma_index")
    members = [set(index[name]) for name in _CLASSES]

    def class_bits(word: str) -> int:
        has = [form in each for form in (word, lemmas.get(word)) for each in members]
        return sum(bit << place for place, bit in enumerate(has))

    def ending(word: str) -> tuple[Ending, ...]:
        lemma = lemmas.get(word, word)
        shared = next((n for n in range(len(word)) if word[n] != lemma[n : n + 1]), len(word))
        return (Ending("", lemma[shared:], len(word) - shared),)

    conjugations = list(map(ending, words))
    places = {conjugation: n for n, conjugation in enumerate(dict.fromkeys(conjugations))}
    return Dictionary(
        words="\n".join(words),
        readings="".join(f"{lemmas.get(word, '').lower()}\n" for word in words),
        classes=np.array(list(map(class_bits, words)), np.uint16),
        clusters=np.array([clusters.get(word, 0) for word in words], np.uint32),
        conjugations=np.array([places[each] for each in conjugations], np.uint16),
        endings=[list(conjugation) for conjugation in places],
        source={
            "name": "WordNet's word classes and Brown clusters, from spacy-lookups-data",
            "author": "Princeton University; ExplosionAI GmbH",
            "license": "WordNet 3.0 License; MIT",
            "notice": (_data() / "en_license.txt").read_text(encoding="utf-8"),
        },
    )
