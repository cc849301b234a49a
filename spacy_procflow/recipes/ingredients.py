"""Reading an ingredient list: names, amounts and groups."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..graph import Ingredient
from ..text.characters import fold_string
from ..text.markers import BULLET
from ..text.plain import PlainText
from .amounts import SEPARATORS, amount_start, is_only_an_amount, masked
from .values import read_value

_MARKS = "☆★●○◯◎◆◇■□▲△▼▽※♪♡♥*@"
_HEADING_MARKS = "■◆●▼□◇"
_NAME = r"[^()\[\]【】<>〈〉《》〔〕≪≫]{1,20}?"
_BRACKETED = rf"[(\[【<〈《〔≪] ?(?P<name>{_NAME}) ?(?:\([^()]*\))?[)\]】>〉》〕≫]"
_GROUP = re.compile(
    rf"(?:{_BRACKETED}|(?P<mark>[{_MARKS}]|[a-e](?![a-z\d]))"
    r"|(?P<word>調味料[a-e]?)(?=[ :]))\ufe0f?[ :.・)]*"
)
_GROUP_AFTER = re.compile(
    rf"(?:[(\[【]([a-e{_MARKS}]|調味料|具材?|たれ|タレ|[^()]+用)[)\]】]|([{_MARKS}]))$"
)
_HEADING = re.compile(r".*[:：]|(?:合わせ)?調味料|下味|衣|トッピング|仕上げ|付け合わせ|.{1,6}用")
_SERVINGS = re.compile(r"[(【]?(?:材料)? ?約?[\d~-]+ ?(?:人[分前]|[個本枚台皿]分)[)】]?$")
_BETWEEN_ITEMS = re.compile(r"[、,](?:(?<!\d.)|(?!\d))")
_BETWEEN_NAMES = re.compile(r"[・&/](?<!\d/)")
_TABLE_HEAD = re.compile(r"[-:|=_* ]*|(?:材料名?|食材|品名)[| ]+(?:分量|量|数量)(?:[| ].*)?")


def _trimmed(text: str) -> str:
    folded = fold_string(text)
    return text[len(folded) - len(folded.lstrip(SEPARATORS)) : len(folded.rstrip(SEPARATORS))]


def _split(text: str, pattern: re.Pattern[str]) -> list[str]:
    folded = fold_string(text)
    if not pattern.search(folded):
        return [piece] if (piece := _trimmed(text)) else []
    edges = [0, *(match.end() for match in pattern.finditer(masked(folded))), len(text)]
    return [piece for a, b in pairwise(edges) if (piece := _trimmed(text[a:b]))]


def _items(text: str) -> Iterator[tuple[str, str | None]]:
    """Names with their amounts. In 塩・こしょう 少々 both names share one."""
    if (
        "。" in masked(text).rstrip("。")
        or text.endswith("。")
        and amount_start(fold_string(text)) is None
    ):
        # A remark, perhaps after a name.
        yield from ((name, None) for name in text.split()[:-1][:1])
        return
    waiting: list[str] = []
    for part in _split(text, _BETWEEN_ITEMS):
        start = amount_start(fold_string(part))
        waiting += _split(part[:start], _BETWEEN_NAMES) if start != 0 else []
        if start is not None:
            yield from ((name.rstrip("/& "), _trimmed(part[start:])) for name in waiting)
            waiting = []
    yield from ((name.rstrip("/& "), None) for name in waiting)


def _joined(lines: Sequence[str]) -> list[str]:
    """Pages copied from a browser have each amount on a line of its own, and notes get wrapped."""
    joined: list[str] = []
    unclosed = 0  # brackets in the last of them
    for line in map(str.rstrip, lines):
        folded = fold_string(line).strip()
        opened = folded.count("(") - folded.count(")")
        if unclosed > 0 > opened:
            joined[-1] += line.strip()
        elif (
            joined
            and joined[-1]
            and is_only_an_amount(folded)
            and not (_SERVINGS.match(folded) and "人" in folded)
        ):
            joined[-1] += f" {line.strip()}"
        else:
            joined.append(line)
            unclosed = 0
        unclosed += opened
    return joined


def _content(line: str) -> str:
    text = line.strip().strip("|").lstrip("# ")
    bullet = BULLET.match(fold_string(text))
    # Unlike Markdown's, a full-width ＊ is a group's mark.
    return text[bullet.end() :] if bullet and text[0] != "＊" else text.strip()


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _group_after(name: str) -> str | None:
    """The group that ends a name, as in 酢(A) or 酢☆."""
    folded = fold_string(name)
    # Trying each opening bracket would be quadratic, and only a group such as 下味用 is long.
    inner = folded.removesuffix("\n")[:-1]
    start = max(inner.rfind("("), inner.rfind(")")) if inner.endswith("用") else len(inner) - 4
    after = _GROUP_AFTER.search(folded, max(start, 0))
    return name[slice(*after.span(after.lastindex or 0))] if after else None


def read_ingredients(lines: Sequence[str]) -> list[Ingredient]:
    """A mark groups its own line. A heading groups those after it, up to a gap or an outdent."""
    lines = _joined([PlainText(line).string for line in lines])
    contents = list(map(_content, lines))
    prefixes = [_GROUP.match(fold_string(text)) for text in contents]
    uses = Counter(prefix[0].strip() for prefix in prefixes if prefix)
    items: list[Ingredient] = []
    running, members_indent = None, 0
    for line, following, text, prefix in zip(
        lines, [*lines[1:], ""], contents, prefixes, strict=False
    ):
        has_members = bool(items) and items[-1].group == running
        if has_members and (not line or _indent(line) < members_indent):
            running = None
        folded, group = fold_string(text), running
        if _SERVINGS.match(folded) or _TABLE_HEAD.fullmatch(text):
            continue
        is_bare = amount_start(folded) is None
        has_inner_list = is_bare and _indent(following) > _indent(line)
        is_heading = (
            line.lstrip().startswith("#") or has_inner_list or bool(_HEADING.fullmatch(text))
        )
        if prefix:
            group = text[slice(*prefix.span(str(prefix.lastgroup)))]
            text, alone = text[prefix.end() :], uses[prefix[0].strip()] == 1
            if listed := re.fullmatch(r"[(（](.*)[)）]", text):
                text = "" if _SERVINGS.match(fold_string(text)) else listed[1]
            elif prefix["mark"] and text and is_bare:
                # ■たれ heads a group, unless the line after it bears the same mark.
                is_heading |= (
                    group in _HEADING_MARKS
                    and not _content(following).startswith(group)
                    and not (items and items[-1].group == group)
                )
            if not text or (prefix["name"] and alone and len(list(_items(text))) == 1):
                running, members_indent = group, _indent(following) * (not text)
        if is_heading and text:
            running, members_indent = _trimmed(text), _indent(following)
            continue
        line = line.strip()
        for name, amount in _items(text):
            own = _group_after(name) or group
            value = read_value(amount, "Q") if amount else None
            name = name.strip(_MARKS) or name
            items.append(Ingredient(len(items), line, name, amount, value, own))
    return items
