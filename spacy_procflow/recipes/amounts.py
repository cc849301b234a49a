"""Telling an ingredient's line from a step, and its amount from its name."""

import re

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
_STEP_LIKE = re.compile(r"。|を[^()]*(?:[るすくむぐうつぶ]|ます)[.!♪]*$")
_GRAMMAR = re.compile(
    r"を|[^ぁ-ん][はにで][^ぁ-ん]|.[はに].*[くむぐて、]$|[一-龥][ぁ-ん]?[くむぐぶ]$|[一-龥]す$|る$|切り$"
)


def masked(folded: str) -> str:
    """With notes in brackets blanked out, so that their commas and numbers count for nothing."""
    return _NOTE.sub(lambda note: "\0" * len(note[0]), folded)


def without_notes(name: str) -> str:
    return _NOTE.sub("", fold_string(name)).strip() or name


def amount_start(folded: str) -> int | None:
    """Where the amount begins. One after a space is preferred: 7分づき米 2合."""
    bare = masked(folded)
    starts = [match.start() + match[0].startswith(" ") for match in _AMOUNT.finditer(bare)]
    if leader := _LEADER.search(bare):
        return leader.end()
    parted = (start for start in starts if _PARTED.match(bare, start))
    return next(parted, starts[0] if starts else None)


def is_step_like(line: str) -> bool:
    """Whether a line is surely a sentence."""
    return bool(_STEP_LIKE.search(masked(fold_string(line).strip())))


def reads_as_a_step(line: str) -> bool:
    """Whether a line has more grammar than a name has."""
    bare = without_notes(line)
    return is_step_like(line) or bool(_GRAMMAR.search(bare) or _TIME_OR_SIZE.search(bare))


def looks_like_an_ingredient(line: str) -> bool:
    """Whether a line is a name and an amount, with nothing to do."""
    folded = fold_string(line).strip()
    start = amount_start(folded)
    if start is None or is_step_like(folded):
        return False
    name, amount = masked(folded)[:start], masked(folded)[start:]
    does_something = re.search(r"[にはで][^ぁ-ん\d]|を|[るすくむぐうぶ]$", amount) or (
        # 肉を煮た汁 50cc is a name.
        "を" in name and not re.search("[ただ][^ぁ-ん]+ $", name)
    )
    is_cut = re.search("[cm]m(?![角幅分× \0]|$)|切り", amount)
    if does_something or is_cut or _TIME_OR_SIZE.search(amount) or not _AMOUNT.search(amount):
        return False
    return len(name.replace("\0", "")) <= 30 and (start > 0 or len(amount.strip("\0")) <= 10)
