"""Exact numbers, in digits or kanji."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

_KANJI_DIGITS = dict(zip("〇一二三四五六七八九", range(10), strict=True))
_KANJI_POWERS = {"十": 10, "百": 100, "千": 1000}
_WHOLE = r"(?:\d{1,3}(?:,\d{3})+|\d{1,9}(?:\.\d{1,6})?|[〇一二三四五六七八九十百千]{1,9})"
_FRACTION = rf"(?:\d{{1,4}}/\d{{1,4}}|{_WHOLE}分の{_WHOLE})"
NUMBER = rf"(?:(?:{_WHOLE}[と・+ ])?{_FRACTION}|{_WHOLE}|半分|半|ひと|ふた)"
_REWRITES = [
    (re.compile(r"(?<![\w.])\.(?=\d)"), "0."),
    (re.compile(r"(?<=(?<![\d/])[1-9])-(?=[12]/[234])"), "と"),
    # 二三分 is two or three minutes.
    (
        re.compile(
            "(?<=一)(?=二)|(?<=二)(?=三)|(?<=三)(?=四)|(?<=四)(?=五)|(?<=五)(?=六)|(?<=七)(?=八)"
        ),
        "~",
    ),
]
# From the start of the white space only, or a long run of it would be read again and again.
_LINE_BREAK = re.compile(r"(?<!\s)\s*[\r\n]\s*")
_BEFORE_A_FRACTION = re.compile(r"(?<=\d)(?=[¼-¾⅐-⅞])")
_PLUS = re.compile("[と・+ ]")
_NAMED = {"半分": Fraction(1, 2), "半": Fraction(1, 2), "ひと": Fraction(1), "ふた": Fraction(2)}


def plain_numbers(text: str) -> str:
    """NFKC, with care that 1½ doesn't become 11⁄2."""
    text = _BEFORE_A_FRACTION.sub("と", _LINE_BREAK.sub("", text))
    text = unicodedata.normalize("NFKC", text).lower().replace("⁄", "/").replace("〜", "~")
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text


def _whole(text: str) -> Fraction:
    if text[0].isdecimal():
        return Fraction(text.replace(",", ""))
    total = digits = 0
    for character in text:
        if character in _KANJI_POWERS:
            total, digits = total + (digits or 1) * _KANJI_POWERS[character], 0
        else:
            digits = 10 * digits + _KANJI_DIGITS[character]
    return Fraction(total + digits)


# Many amounts differ only in their unit, and fractions are slow to make.
@lru_cache(maxsize=256)
def read_number(text: str) -> Fraction:
    if text in _NAMED:
        return _NAMED[text]
    if len(parts := _PLUS.split(text)) > 1:
        return read_number(parts[0]) + read_number(parts[1])
    if len(parts := text.split("/")) > 1:
        return _whole(parts[0]) / _whole(parts[1])
    if len(parts := text.split("分の")) > 1:
        return _whole(parts[1]) / _whole(parts[0])
    return _whole(text)
