"""Typed values from the ways in which recipes write amounts, times and temperatures."""

import re
from fractions import Fraction
from functools import lru_cache

from ..graph.values import SECONDS, Value
from .numbers import NUMBER, plain_numbers, read_number

_SECONDS_IN = {"秒": 1, "分": 60, "時間": 3600, "日": 86400, "昼夜": 86400, "週間": 604800}
_SECONDS_IN |= dict.fromkeys(["か月", "ヶ月", "カ月", "ケ月", "ヵ月"], 30 * 86400) | {
    "年": 365 * 86400
}
_SECONDS_IN |= {"sec": 1, "min": 60, "h": 3600}
_SPOONS = {
    "大さじ": "大さじ|大匙|おおさじ|大サジ|大",
    "小さじ": "小さじ|小匙|こさじ|小サジ|小",
    "カップ": "カップ",
}
_UNITS = {
    "temperature": {"°F": "°f", "°C": "°c|度c|度|°"},
    "power": {"W": "ワット|w"},
    "length": {"cm": "cm|センチ", "mm": "mm|ミリ(?!リ)"},
    "quantity": {
        "kg": "kg|キロ",
        "g": "g|グラム",
        "ml": "ml|cc|ミリリットル",
        "l": "l|リットル",
        "%": "%|パーセント",
        "カップ": "カップ|cup|c",
        "個": "個|こ|コ|ケ|ヶ|つ(?!ま|か)",
    },
}
_COUNTER = r"切れ|かけ|つまみ|つかみ|にぎり|握り|振り|ふり|回し|まわし|パック|[^\W\dぁ-ん]"
_APPROXIMATE = re.compile(
    "約|およそ|大体|だいたい|ほど|程|[くぐ]らい|位|前後|強|弱|ちょっと|目安|小一時間|数"
)
_TO = r" ?(?:[~\-ー−–?、,・]|から) ?"
_TIME_UNIT = "|".join(sorted(_SECONDS_IN, key=len, reverse=True))
_TIME_PART = re.compile(rf"({NUMBER}) ?({_TIME_UNIT})間?(半)?")
_TIME = rf"(?:{NUMBER} ?(?:{_TIME_UNIT})間?半?){{1,3}}"
_DURATION = re.compile(rf"(?:(?:(?P<low>{_TIME})|(?P<bare>{NUMBER})){_TO})?(?P<high>{_TIME})")
_SPOON = "|".join(_SPOONS.values())
_UNIT = "|".join(pattern for units in _UNITS.values() for pattern in units.values())
_AMOUNT = re.compile(
    rf"(?:(?P<spoon>{_SPOON})(?:山盛り|すりきり)? ?)?(?P<low>{NUMBER})"
    rf"(?:(?P<low_unit>{_UNIT}|{_COUNTER})?{_TO}(?P<high_spoon>{_SPOON})?(?P<high>{NUMBER}))?"
    rf"数? ?(?P<unit>{_UNIT}|{_COUNTER})?(?P<half>半)?"
)
# For ranges that change their unit: 500g〜1kg.
_SCALES = {"kg": 1000, "l": 1000, "cm": 10, "大さじ": 15, "小さじ": 5, "カップ": 200}
_AT_MOST = re.compile("以下|以内|未満|最長|最大")
_AT_LEAST = re.compile("以上|最低|少なくとも|~$")
# 十分 is "enough", 一度 is "once", 一口 and 千切り are cuts, and 八分目 is eight tenths full.
_NO_NUMBER = re.compile("^一度|十分|一口|ひと口|ひとくち|千切|一緒|半端")
_TENTHS = re.compile("([5-9五六七八九])分目")
_HALF = Fraction(1, 2)
_Bounds = tuple[Fraction | None, Fraction | None]


def _seconds(text: str) -> Fraction:
    first, *others = (
        (read_number(number) + _HALF if half else read_number(number)) * _SECONDS_IN[unit]
        for number, unit, half in _TIME_PART.findall(text)
    )
    return sum(others, first)


def _value(kind: str, bounds: _Bounds, unit: str | None, text: str) -> Value:
    low, high = bounds
    if low is not high and low is not None and high is not None and low > high:
        low, high = high, low
    low = None if _AT_MOST.search(text) else low
    high = None if _AT_LEAST.search(text) else high
    return Value(kind, low, high, unit, bool(_APPROXIMATE.search(text)) or bounds[0] is None)


def _duration(text: str) -> Value:
    match = _DURATION.search(text)
    if not match:
        return _value("duration", (None, None), SECONDS, text)
    low = high = _seconds(match["high"])
    if match["low"]:
        low = _seconds(match["low"])
    elif match["bare"]:
        low = read_number(match["bare"]) * _SECONDS_IN[_TIME_PART.findall(match["high"])[0][1]]
    return _value("duration", (low, high), SECONDS, text)


@lru_cache(maxsize=256)
def _kind_and_unit(spoon: str | None, unit: str | None) -> tuple[str, str | None]:
    # 大1個 is one large piece; 大1 and 大1杯 are a spoonful.
    if spoon and (len(spoon) > 1 or unit in (None, "杯", "強", "弱", "位", "程", "分")):
        return "quantity", next(
            name for name, forms in _SPOONS.items() if re.fullmatch(forms, spoon)
        )
    for kind, units in _UNITS.items():
        for name, forms in units.items():
            if unit and re.fullmatch(forms, unit):
                return kind, name
    return "quantity", None if unit and _APPROXIMATE.match(unit) else unit


def _amount(text: str) -> Value | None:
    text = _TENTHS.sub(r"10分の\1", text) if "分目" in text else text
    match = _AMOUNT.search(_NO_NUMBER.sub("", text))
    if not match:
        return None
    high = read_number(match["high"] or match["low"])
    high = high + _HALF if match["half"] else high
    low = read_number(match["low"]) if match["high"] else high
    kind, unit = _kind_and_unit(match["spoon"], None if match["unit"] == "量" else match["unit"])
    if match["spoon"] and match["high_spoon"] or match["low_unit"] and match["unit"]:
        first = _kind_and_unit(match["spoon"], match["low_unit"])[1]
        last = _kind_and_unit(match["high_spoon"], match["unit"])[1]
        high *= Fraction(_SCALES.get(last or "", 1), _SCALES.get(first or "", 1))
        unit = first or unit
    if kind == "temperature" and re.search(r"(?:-|−|マイナス)$", match.string[: match.start()]):
        low, high = -low, -high
    return _value(kind, (low, high), unit, text)


@lru_cache(maxsize=10_000)
def read_value(text: str, tag: str) -> Value | None:
    """The value of a concept with this tag. 適量 and 一晩 have one, with no bounds."""
    text = plain_numbers(text)
    try:
        if tag == "D":
            return _duration(text)
        amount = _amount(text) if tag in ("Q", "St", "Sf") else None
    except ZeroDivisionError:
        return None
    if tag == "Q":
        return amount or _value("quantity", (None, None), None, text)
    return amount if amount and amount.type != "quantity" else None
