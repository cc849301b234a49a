"""Exact numbers, in digits or kanji."""

import re
import unicodedata
from fractions import Fraction

_KANJI_DIGITS = dict(zip("〇一二三四五六七八九", range(10), strict=True))
_KANJI_POWERS = {"十": 10, "百": 100, "千": 1000}
_WHOLE = r"(?:\d{1,3}(?:,\d{3})+|\d{1,9}(?:\.\d{1,6})?|[〇一二三四五六七八九十百千]{1,9})"
_FRACTION = rf"(?:\d{{1,4}}/\d{{1,4}}|{_WHOLE}分の{_WHOLE})"
NUMBER = rf"(?:(?:{_WHOLE}[と・+ ])?{_FRACTION}|{_WHOLE}|半分|半|ひと|ふた)"


def plain_numbers(text: str) -> str:
    """NFKC, with care that 1½ doesn't become 11⁄2."""
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", "と", re.sub(r"\s*[\r\n]\s*", "", text))
    text = unicodedata.normalize("NFKC", text).lower().translate(str.maketrans("⁄〜", "/~"))
    text = re.sub(
        r"(?<![\d/])([1-9])-(?=[12]/[234])", r"\1と", re.sub(r"(?<![\w.])\.(?=\d)", "0.", text)
    )
    # 二三分 is two or three minutes.
    return re.sub(r"(一(?=二)|二(?=三)|三(?=四)|四(?=五)|五(?=六)|七(?=八))", r"\1~", text)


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


def read_number(text: str) -> Fraction:
    if named := {"半分": "1/2", "半": "1/2", "ひと": "1", "ふた": "2"}.get(text):
        return Fraction(named)
    if len(parts := re.split("[と・+ ]", text)) > 1:
        return read_number(parts[0]) + read_number(parts[1])
    if len(parts := text.split("/")) > 1:
        return _whole(parts[0]) / _whole(parts[1])
    if len(parts := text.split("分の")) > 1:
        return _whole(parts[1]) / _whole(parts[0])
    return _whole(text)
