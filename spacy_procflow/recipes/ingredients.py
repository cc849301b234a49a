"""Reading an ingredient list: names, amounts and groups."""

import re
from collections.abc import Iterator, Sequence

from ..graph import Ingredient
from ..text.characters import fold_string
from ..text.markers import BULLET
from .values import read_value

_MARKS = "☆★●○◯◎◆◇■□▲△▼▽※♪♡♥*@"
_BRACKETED = r"[(\[【<〈《〔≪]\ ?(?P<name>[^()\[\]【】<>〈〉《》〔〕≪≫]{1,20}?)\ ?[)\]】>〉》〕≫]"
_GROUP = re.compile(rf"(?:{_BRACKETED}|(?P<mark>[{_MARKS}]|[a-e](?![a-z\d])))\ufe0f?[ :.・)]*")
_AMOUNT = re.compile(
    r"(?:各|約|計|お?好みで)? ?(?:"
    r"(?:[大小中](?:さじ|匙|サジ)?|おおさじ|こさじ|カップ)? ?[\d¼-¾⅐-⅞]"
    r"|(?:[大小](?:さじ|匙)|カップ)[一二三四五半]"
    r"|(?:[一二三四五六七八九十]|半|ひと|ふた|数)(?:[個本枚丁片束袋合切杯玉缶株尾房滴分]|かけ|つまみ|つかみ|パック|カップ|[つコ])"
    r"|少々|少量|少し|適量|適宜|適当|お?好み|好きなだけ|たっぷり|ひたひた|あれば)"
)
_SEPARATORS = " :…‥.・|-=、,"
_NOTE = re.compile(r"\([^()]*\)")
_SERVINGS = re.compile(r"[(【]?(?:材料)? ?約?[\d~-]+ ?(?:人[分前]|[個本枚台皿]分)[)】]?$")
_STEP_LIKE = re.compile(r"。|を[^()]*(?:[るすくむぐうつぶ]|ます)[.!♪]*$")


def _masked(folded: str) -> str:
    """With notes in brackets blanked out, so that their commas and numbers count for nothing."""
    return _NOTE.sub(lambda note: "\0" * len(note[0]), folded)


def _amount_start(folded: str) -> int | None:
    """Where the amount begins. One after a space is preferred: 7分づき米 2合."""
    masked = _masked(folded)
    starts = [match.start() + match[0].startswith(" ") for match in _AMOUNT.finditer(masked)]
    parted = [start for start in starts if start and masked[start - 1] in _SEPARATORS]
    if parted:
        return parted[0]
    # お好み焼き粉 is a name.
    return next((s for s in starts if s or not re.match("お?好み[焼の]", masked)), None)


def looks_like_an_ingredient(line: str) -> bool:
    """Whether a line is a name and an amount, with nothing to do."""
    folded = fold_string(line).strip()
    start = _amount_start(folded)
    if start is None or is_step_like(folded):
        return False
    name, amount = _masked(folded)[:start], _masked(folded)[start:]
    does_something = re.search(r"[をにはで][^ぁ-ん]|を|[るすくむぐうぶ]$", amount) or "を" in name
    is_time = re.search(r"\d ?(?:分(?!の)|秒|時間|度|℃|w|cm|mm|等分)", amount)
    return not (does_something or is_time) and len(name) <= 30 and (start > 0 or len(amount) <= 8)


def is_step_like(line: str) -> bool:
    return bool(_STEP_LIKE.search(_masked(fold_string(line).strip())))


def _trimmed(text: str) -> str:
    folded = fold_string(text)
    return text[len(folded) - len(folded.lstrip(_SEPARATORS)) : len(folded.rstrip(_SEPARATORS))]


def _split(text: str, pattern: str) -> list[str]:
    edges = [0, *(m.end() for m in re.finditer(pattern, _masked(fold_string(text)))), len(text)]
    return [piece for a, b in zip(edges, edges[1:], strict=False) if (piece := _trimmed(text[a:b]))]


def _items(text: str) -> Iterator[tuple[str, str | None]]:
    """Names with their amounts. In 塩・こしょう 少々 both names share one."""
    waiting: list[str] = []
    for part in _split(text, r"(?<!\d)[、,]|[、,](?!\d)"):
        start = _amount_start(fold_string(part))
        waiting += _split(part[:start], r"[・/&]") if start != 0 else []
        if start is not None:
            yield from ((name, _trimmed(part[start:])) for name in waiting)
            waiting = []
    yield from ((name, None) for name in waiting)


def _is_only_an_amount(line: str) -> bool:
    return _amount_start(fold_string(line)) == 0 and looks_like_an_ingredient(line)


def _joined(lines: Sequence[str]) -> list[str]:
    """Pages copied from a browser have each amount on a line of its own."""
    joined: list[str] = []
    for line in map(str.strip, lines):
        if (
            joined
            and joined[-1]
            and _is_only_an_amount(line)
            and not _SERVINGS.match(fold_string(line))
        ):
            joined[-1] += f" {line}"
        elif line:
            joined.append(line)
    return joined


def read_ingredients(lines: Sequence[str]) -> list[Ingredient]:
    """A mark groups its own line; a heading or a name in brackets groups the lines that follow."""
    lines = _joined(lines)
    items: list[Ingredient] = []
    running = None
    for number, line in enumerate(lines):
        text = line.replace("**", "").strip("|")
        is_heading = text.startswith("#") or fold_string(text).endswith(":")
        text = text.lstrip("# ")
        text = text[bullet.end() :] if (bullet := BULLET.match(fold_string(text))) else text.strip()
        if _SERVINGS.match(fold_string(text)) or re.fullmatch(
            r"[-:| ]*|(材料名?|食材)[| ]+(分量|量) *", text
        ):
            continue
        group = running
        if prefix := _GROUP.match(fold_string(text)):
            group = text[slice(*prefix.span("name" if prefix["name"] else "mark"))]
            text = text[prefix.end() :]
            if listed := re.fullmatch(r"[(（](.*)[)）]", text):
                text = listed[1]
            elif prefix["mark"] and text and _amount_start(fold_string(text)) is None:
                # ■たれ heads a group, unless the lines beside it bear the same mark.
                beside = lines[max(number - 1, 0) : number] + lines[number + 1 : number + 2]
                is_heading = group in "■◆●▼□◇" and not any(group in other[:3] for other in beside)
            repeats = (
                sum(other.startswith(line[: line.find(group) + len(group) + 1]) for other in lines)
                > 1
            )
            if not text or (prefix["name"] and not repeats and len(list(_items(text))) == 1):
                running = group
        if is_heading and text:
            running = _trimmed(text).strip("■◆●▼□◇")
            continue
        for name, amount in _items(text):
            value = read_value(amount, "Q") if amount else None
            items.append(Ingredient(len(items), line, name, amount, value, group))
    return items


def without_notes(name: str) -> str:
    return _NOTE.sub("", fold_string(name)).strip() or name
