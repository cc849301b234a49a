"""Reading an ingredient list: names, amounts and groups."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ..graph import Ingredient
from ..text.characters import fold_string
from ..text.markers import BULLET
from ..text.plain import PlainText
from .amounts import SEPARATORS, amount_start, looks_like_an_ingredient, masked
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
_TABLE_HEAD = re.compile(r"[-:|=_* ]*|(?:材料名?|食材|品名)[| ]+(?:分量|量|数量)(?:[| ].*)?")


def _trimmed(text: str) -> str:
    folded = fold_string(text)
    return text[len(folded) - len(folded.lstrip(SEPARATORS)) : len(folded.rstrip(SEPARATORS))]


def _split(text: str, pattern: str) -> list[str]:
    edges = [0, *(m.end() for m in re.finditer(pattern, masked(fold_string(text)))), len(text)]
    return [piece for a, b in zip(edges, edges[1:], strict=False) if (piece := _trimmed(text[a:b]))]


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
    for part in _split(text, r"(?<!\d)[、,]|[、,](?!\d)"):
        start = amount_start(fold_string(part))
        waiting += _split(part[:start], r"・|(?<!\d)/|&") if start != 0 else []
        if start is not None:
            yield from ((name.rstrip("/& "), _trimmed(part[start:])) for name in waiting)
            waiting = []
    yield from ((name.rstrip("/& "), None) for name in waiting)


def _joined(lines: Sequence[str]) -> list[str]:
    """Pages copied from a browser have each amount on a line of its own, and notes get wrapped."""
    joined: list[str] = []
    for line in map(str.rstrip, lines):
        folded, last = fold_string(line).strip(), fold_string(joined[-1] if joined else "")
        is_amount = amount_start(folded) == 0 and looks_like_an_ingredient(folded)
        if last.count("(") > last.count(")") and folded.count(")") > folded.count("("):
            joined[-1] += line.strip()
        elif last and is_amount and not (_SERVINGS.match(folded) and "人" in folded):
            joined[-1] += f" {line.strip()}"
        else:
            joined.append(line)
    return joined


def _content(line: str) -> str:
    text = line.strip().strip("|").lstrip("# ")
    bullet = BULLET.match(fold_string(text))
    # Unlike Markdown's, a full-width ＊ is a group's mark.
    return text[bullet.end() :] if bullet and text[0] != "＊" else text.strip()


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def read_ingredients(lines: Sequence[str]) -> list[Ingredient]:
    """A mark groups its own line. A heading groups those after it, up to a gap or an outdent."""
    lines = _joined([PlainText(line).string for line in lines])
    prefixes = [_GROUP.match(fold_string(_content(line))) for line in lines]
    uses = Counter(prefix[0].strip() for prefix in prefixes if prefix)
    items: list[Ingredient] = []
    running, members_indent = None, 0
    for line, following, prefix in zip(lines, [*lines[1:], ""], prefixes, strict=False):
        has_members = bool(items) and items[-1].group == running
        if has_members and (not line or _indent(line) < members_indent):
            running = None
        text, group = _content(line), running
        if _SERVINGS.match(fold_string(text)) or _TABLE_HEAD.fullmatch(text):
            continue
        is_bare = amount_start(fold_string(text)) is None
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
        for name, amount in _items(text):
            after = _GROUP_AFTER.search(fold_string(name))
            own = name[slice(*after.span(after.lastindex or 0))] if after else group
            value = read_value(amount, "Q") if amount else None
            name = name.strip(_MARKS) or name
            items.append(Ingredient(len(items), line.strip(), name, amount, value, own))
    return items
