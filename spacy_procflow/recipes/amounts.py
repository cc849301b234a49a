"""Telling an ingredient's line from a step, and its amount from its name."""

import re
from functools import lru_cache

from ..text.characters import fold_string

SEPARATORS = " :…‥.・|-=、,─"
_NOTE = re.compile(r"\((?:[^()]|\([^()]*\))*\)")
_AMOUNT = re.compile(
    r"(?:各|約|計|お?好みで)? ?(?:"
    r"(?:[大小中](?:さじ|匙|サジ)?|おおさじ|こさじ|カップ"
    r"|お?茶碗に?(?:軽く)?|[x×]|(?<= )[sml](?:玉|サイズ)?)? ?[\d¼-¾⅐-⅞]"
    r"|(?:[大小](?:さじ|匙)|カップ)[一二三四五半]"
    r"|(?:[一二三四五六七八九十]|半|ひと|ふた|数)"
    r"(?:[個本枚丁片束袋合切杯玉缶株尾房滴分]|かけ|つまみ|つかみ|パック|カップ|[つコ])"
    r"|少々|少量|少し|適量|適宜|適当|お?好み(?![焼の])|お?好[みき][のな](?:量|だけ)|たっぷり|ひたひた|あれば)"
)
# Leaders, a table's bar or a colon: what follows is the amount, whatever it says.
_LEADER = re.compile(r"(?<=[^ .…‥|:・-]) *(?:[…‥|─]|[.・-]{2}|:(?!\d+:))[ …‥|─.・-]*(?=[^ |])")
_PARTED = re.compile(rf"(?<=[{re.escape(SEPARATORS)}])(?<!\d[.,・-])")
_TIME_OR_SIZE = re.compile(r"\d ?(?:分(?![のづ])|秒|時間|度|℃|w|等分)")
_VERB_ENDINGS = tuple("るすくむぐうつぶ")
_GRAMMAR = re.compile(
    r"を|[^ぁ-ん][はにで][^ぁ-ん]|[一-龥][ぁ-ん]?[くむぐぶ]$|[一-龥]す$|る$|切り$"
    # The ending is checked first, and not again for each particle.
    r"|(?m:^)(?=.*[くむぐて、]$).+[はに]"
)
_DOES_SOMETHING = re.compile(r"[にはで][^ぁ-ん\d]|を|[るすくむぐうぶ]$")
_CUT = re.compile("[cm]m(?![角幅分× \0]|$)|切り")


def masked(folded: str) -> str:
    """With notes in brackets blanked out, so that their commas and numbers count for nothing."""
    return _NOTE.sub(lambda note: "\0" * len(note[0]), folded) if "(" in folded else folded


def without_notes(name: str) -> str:
    return _NOTE.sub("", fold_string(name)).strip() or name


# Reading a line of a list asks more than once.
@lru_cache(maxsize=16)
def amount_start(folded: str) -> int | None:
    """Where the amount begins. One after a space is preferred: 7分づき米 2合."""
    bare = masked(folded)
    if leader := _LEADER.search(bare):
        return leader.end()
    first = None
    for match in _AMOUNT.finditer(bare):
        start = match.start() + match[0].startswith(" ")
        if _PARTED.match(bare, start):
            return start
        first = start if first is None else first
    return first


def is_only_an_amount(folded: str) -> bool:
    return (
        bool(_AMOUNT.match(folded))
        and amount_start(folded) == 0
        and looks_like_an_ingredient(folded)
    )


def _is_a_sentence(bare: str) -> bool:
    """It has a stop, or else a verb at its end with を before it and no bracket between."""
    return "。" in bare or (
        bare.rstrip(".!♪").endswith(_VERB_ENDINGS)
        and bare.rfind("を") > max(bare.rfind("("), bare.rfind(")"))
    )


def is_step_like(line: str) -> bool:
    """Whether a line is surely a sentence."""
    return _is_a_sentence(masked(fold_string(line).strip()))


def reads_as_a_step(line: str) -> bool:
    """Whether a line has more grammar than a name has."""
    if is_step_like(line):
        return True
    bare = without_notes(line)
    return bool(_GRAMMAR.search(bare) or _TIME_OR_SIZE.search(bare))


def looks_like_an_ingredient(line: str) -> bool:
    """Whether a line is a name and an amount, with nothing to do."""
    folded = fold_string(line).strip()
    bare = masked(folded)
    if _is_a_sentence(bare) or (start := amount_start(folded)) is None:
        return False
    name, amount = bare[:start], bare[start:]
    does_something = _DOES_SOMETHING.search(amount) or (
        # 肉を煮た汁 50cc is a name.
        "を" in name and not re.search("[ただ][^ぁ-ん]+ $", name)
    )
    is_cut = _CUT.search(amount)
    if does_something or is_cut or _TIME_OR_SIZE.search(amount) or not _AMOUNT.search(amount):
        return False
    return len(name.replace("\0", "")) <= 30 and (start > 0 or len(amount.strip("\0")) <= 10)
