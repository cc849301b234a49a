"""Tables over code points: what each character folds to, and what type it is."""

import re
import unicodedata

import numpy as np

from ..learning.arrays import Ints

OTHER, KANJI, HIRAGANA, KATAKANA, LATIN, DIGIT, SPACE = range(7)
TYPE_COUNT = 7
# Characters past the tables share their last entry.
_LAST = 0xFFFF
_KANA = re.compile("[ぁ-ゖゝゞァ-ヺー-ヾ]+")


def code_points(text: str) -> Ints:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def from_code_points(codes: Ints) -> str:
    return codes.astype(np.uint32).tobytes().decode("utf-32-le", "surrogatepass")


def _fold_table() -> Ints:
    """One character for one, unlike NFKC, so that 1½ and ②2 keep their meaning."""
    table = np.arange(_LAST + 1, dtype=np.uint32)
    for code in [*range(0x250), *range(0xFF01, 0xFFF0)]:
        narrow = unicodedata.normalize("NFKC", chr(code)) if code > 0xFF00 else chr(code)
        if len(narrow.lower()) == 1:
            table[code] = ord(narrow.lower())
    for code in range(0x3001):
        if chr(code).isspace():
            table[code] = ord("\n" if len(f"a{chr(code)}a".splitlines()) > 1 else " ")
    table[code_points("〜∼")] = ord("~")
    table[code_points("\u200b\ufeff")] = ord(" ")
    for first in "❶➀➊":
        table[ord(first) : ord(first) + 10] = np.arange(ord("①"), ord("①") + 10)
    table[ord("⑴") : ord("⑴") + 20] = np.arange(ord("①"), ord("①") + 20)
    return table


def _type_table() -> Ints:
    table = np.full(_LAST + 1, OTHER, np.int64)
    for kind, pairs in {
        KANJI: "\u3400\u9fff\uf900\ufaff々〇",
        HIRAGANA: "ぁゖゝゞ",
        KATAKANA: "ァヺーヾ",
        LATIN: "azßöø\u024f",
        DIGIT: "09",
        SPACE: "  \n\n",
    }.items():
        for first, last in zip(pairs[::2], pairs[1::2], strict=True):
            table[ord(first) : ord(last) + 1] = kind
    return table


TABLES = _FOLDED, _TYPES = _fold_table(), _type_table()
_FOLDING = {
    chr(code): chr(_FOLDED[code]) for code in np.flatnonzero(np.arange(_LAST + 1) != _FOLDED)
}
_UNFOLDED = re.compile(f"[{re.escape(''.join(_FOLDING))}]")


def fold(codes: Ints) -> Ints:
    """Lower case, one width, one space, one line break."""
    return np.where(codes > _LAST, codes, _FOLDED.take(codes, mode="clip"))


def character_types(folded: Ints) -> Ints:
    return _TYPES.take(folded, mode="clip")


def to_hiragana(folded: Ints) -> Ints:
    return np.where((folded >= ord("ァ")) & (folded <= ord("ヴ")), folded - 0x60, folded)


def _folded_match(match: re.Match[str]) -> str:
    return _FOLDING[match[0]]


def fold_string(text: str) -> str:
    """The text folded in place: every offset stays what it was."""
    # Few characters change, and finding those is quicker than translating all.
    return _UNFOLDED.sub(_folded_match, text)


def _kana_count(text: str) -> int:
    return len("".join(_KANA.findall(text)))


def lacks_japanese(text: str) -> bool:
    """Whether a text has letters, and next to none of them are kana."""
    # The opening of a Japanese text has enough kana to settle it.
    if _kana_count(text[: len(text) // 4]) * 20 >= len(text):
        return False
    return _kana_count(fold_string(text)) * 20 < sum(map(str.isalpha, text)) - 5
