"""A `Dictionary` of UniDic's common words, read from the file that unidic-lite installs."""

import struct
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from ..lexicon.dictionary import Dictionary, Ending
from ..text.characters import KANJI, character_types, code_points, from_code_points, to_hiragana
from ..text.folding import string_keys
from .conjugation import IRREGULAR, VERBAL_NOUN, ending, stem_length
from .teacher import import_unidic

_CLASSES = [
    "名詞",
    "動詞",
    "形容詞",
    "形状詞",
    "副詞",
    "助詞",
    "助動詞",
    "接頭辞",
    "接尾辞",
    "代名詞",
]
_OTHER_CLASS, _VERBAL_NOUN_CLASS = len(_CLASSES), len(_CLASSES) + 1
_LONGEST_WORD = 8


def _entries(folder: Path) -> Iterator[list[str]]:
    """The fields of each entry of a compiled MeCab dictionary, likeliest first."""
    data = (folder / "sys.dic").read_bytes()
    *_, count, _, _, trie_size, tokens_size, _, _ = struct.unpack_from("<10I", data)
    layout = np.dtype([("ids", "<u2", 3), ("cost", "<i2"), ("fields", "<u4"), ("unused", "<u4")])
    tokens = np.frombuffer(data, layout, count, offset=72 + trie_size)
    for offset in tokens["fields"][np.argsort(tokens["cost"], kind="stable")].tolist():
        start = 72 + trie_size + tokens_size + offset
        yield data[start : data.index(b"\0", start)].decode().split(",")


def _common_words(folder: Path) -> Iterator[tuple[str, str, int, Ending | None]]:
    """Each word or stem, with its reading, its class bits and its ending as a verb."""
    for fields in _entries(folder):
        part, subpart, detail, _, kind, form = fields[:6]
        if subpart in ("固有名詞", "数詞") or part in ("記号", "補助記号", "空白", "感動詞"):
            continue
        word, reading, verb_ending = fields[8], fields[17], None
        if kind != "*":
            if form != "終止形-一般" or kind.startswith("文語"):
                continue
            verb_ending = ending(kind, word) if part in ("動詞", "助動詞") else None
            cut = len(word) - stem_length(kind, word)
            word, reading = word[: len(word) - cut], reading[: len(reading) - cut]
        bits = 1 << (_CLASSES.index(part) if part in _CLASSES else _OTHER_CLASS)
        if detail.startswith("サ変"):
            bits, verb_ending = bits | 1 << _VERBAL_NOUN_CLASS, VERBAL_NOUN
        if 0 < len(word) <= _LONGEST_WORD and word.isalpha():
            yield word, reading, bits, verb_ending


@cache
def read_unidic() -> Dictionary:
    _, unidic_lite = import_unidic()
    folder = Path(unidic_lite.DICDIR)
    readings: dict[str, str] = {}
    classes: dict[str, int] = defaultdict(int)
    endings: dict[str, list[Ending]] = defaultdict(list)
    for word, reading, bits, verb_ending in _common_words(folder):
        readings.setdefault(word, reading)
        classes[word] |= bits
        if verb_ending and verb_ending not in endings[word]:
            endings[word].append(verb_ending)
    for word, irregular in IRREGULAR.items():
        readings.setdefault(word, "")
        endings[word].insert(0, irregular)
    words = sorted(readings)
    words = [words[row] for row in np.sort(np.unique(string_keys(words)[0], return_index=True)[1])]
    # An ending that asks nothing of what follows is tried last.
    conjugations = [tuple(sorted(endings[word], key=lambda e: not e.follower)) for word in words]
    places = {conjugation: n for n, conjugation in enumerate(dict.fromkeys(conjugations))}
    spoken = "".join(f"{readings[word] if _has_kanji(word) else ''}\n" for word in words)
    return Dictionary(
        words="\n".join(words),
        readings=from_code_points(to_hiragana(code_points(spoken))),
        classes=np.array([classes[word] for word in words], np.uint16),
        conjugations=np.array([places[each] for each in conjugations], np.uint16),
        endings=[list(conjugation) for conjugation in places],
        source={
            "name": f"UniDic {(folder / 'version').read_text().strip()}, from unidic-lite",
            "author": "The UniDic Consortium",
            "license": "BSD-3-Clause",
            "notice": (folder / "BSD").read_text(encoding="utf-8"),
        },
    )


def _has_kanji(word: str) -> bool:
    return bool((character_types(code_points(word)) == KANJI).any())
