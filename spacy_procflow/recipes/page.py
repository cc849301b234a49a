"""The parts of a pasted recipe: title, ingredient list, steps and notes."""

import re
from dataclasses import dataclass, field

from ..text.characters import fold_string
from ..text.markers import find_markers
from ..text.steps import Range, Step, steps_of_lines
from ..text.wraps import wrapped_breaks
from .ingredients import is_step_like, looks_like_an_ingredient

_LINE = re.compile(r"[^\n ](?:[^\n]*[^\n ])?")
_HEADINGS = {
    "ingredients": "材料名?|食材|用意する(?:もの|物)|ingredients?",
    "steps": "(?:作|つく)り(?:方|かた)|(?:調理|作業)?(?:手順|工程)|調理(?:方?法)?|下準備|準備|下ごしらえ"
    "|directions|instructions|steps|method",
    "notes": "(?:料理の|調理の|作り方の|おいしく作る)?(?:コツ|こつ|ポイント)(?:[・&と、/](?:ポイント|コツ))?"
    "|ワンポイント(?:アドバイス)?|アドバイス|(?:ひとこと|一口)?メモ|備考|補足|参考(?:文献|url|資料)?|感想|コメント"
    "|このレシピの生い立ち|きっかけ|栄養(?:成分|価|情報)|(?:調理|所要)時間|道具|(?:調理)?器具|tips|notes?",
}
_ORNAMENT = r"[^\w]"
_HEADING = re.compile(
    rf"{_ORNAMENT}*(?:{'|'.join(f'(?P<{part}>{words})' for part, words in _HEADINGS.items())})"
    rf"(?:[\]】>》 *]*(?:\([^()]*\)|[(【]?約?[\d~-]+ ?(?:人[分前]|[個本枚台皿]分)))?"
    rf"(?:{_ORNAMENT}*$|(?P<inline>[\]】>》*]*:[ *]*|[\]】>》] *))"
)
# Markdown headings, rules and pictures, addresses, and a name in brackets such as 【たれ】.
_NO_STEP = re.compile(
    r"#{1,6} .*|[-=_*~─━ ]{3,}|```.*|!\[.*\]\(.*\)|<?https?://\S+|<!--.*-->|<img .*>"
    r"|[【<〈《\[≪](?!\d+[】>〉\]])[^を。【<〈《\[]{1,20}[】>〉》\]≫]"
)
_READS_AS_A_STEP = re.compile(r"[をは、]|[るすくむぐうつぶて]$|切り|\d ?(?:分|秒|度)")


@dataclass
class Page:
    title: Range | None = None
    ingredients: list[Range] = field(default_factory=list)
    step_lines: list[Range] = field(default_factory=list)


def _is_numbered(line: str) -> bool:
    markers = find_markers(line, 0, min(len(line), 12))
    return bool(markers) and markers[0].start == 0 and not markers[0].may_refer


def _sections(folded: str) -> list[tuple[str, list[Range]]]:
    """The lines under each heading, after those under none."""
    sections: list[tuple[str, list[Range]]] = [("preamble", [])]
    front_matter = re.match(r"\s*---\n+\w+:.*?\n---\n", folded, re.DOTALL)
    for line in _LINE.finditer(folded, front_matter.end() if front_matter else 0):
        heading = _HEADING.match(line[0])
        part = heading and next(part for part in _HEADINGS if heading[part])
        # ポイント：… between steps is an aside, and the steps go on after it.
        if heading and part == "notes" and heading["inline"] and sections[-1][0] != "notes":
            continue
        if heading and part:
            sections.append((part, []))
        start = line.start() + (heading.end() if heading else 0)
        if start < line.end():
            sections[-1][1].append((start, line.end()))
    return sections


def _leading_ingredients(lines: list[str], headed: bool) -> int:
    """How many of the lines make an ingredient list, where no heading says that the steps begin."""
    count = 0
    for number, line in enumerate(lines):
        if looks_like_an_ingredient(line) and not _is_numbered(line):
            count = number + 1
        elif (
            is_step_like(line)
            or _is_numbered(line)
            or _READS_AS_A_STEP.search(re.sub(r"\(.*\)", "", line))
        ):
            break
        elif headed:
            count = number + 1
    amounts = sum(map(looks_like_an_ingredient, lines[:count]))
    return count if headed or amounts >= 2 else 0


def _has_title(lines: list[str]) -> bool:
    """For a text with no headings: whether its first line names the dish."""
    first = lines[0]
    if len(lines) < 2 or _is_numbered(first) or looks_like_an_ingredient(first):
        return False
    if _NO_STEP.fullmatch(first):
        return True
    if len(first) > 40 or is_step_like(first) or re.search("を|[るすくむぐうつぶて、]$", first):
        return False
    if _is_numbered(lines[1]) or _leading_ingredients(lines[1:], headed=False):
        return True
    # Among sentences, a line with no stop and no grammar is a name.
    return not _READS_AS_A_STEP.search(first) and all(map(is_step_like, lines[1:]))


def read_page(text: str) -> Page:
    folded = fold_string(text)
    (_, preamble), *sections = _sections(folded)
    parts = {part for part, _ in sections}
    wraps = dict(wrapped_breaks(text))
    page = Page()

    def texts(ranges: list[Range]) -> list[str]:
        return [folded[start:end] for start, end in ranges]

    # Steps may come first, with the list after them or a later heading between them.
    opens_with_steps = bool(preamble) and _is_numbered(texts(preamble)[0])
    steps_follow = any(lines for part, lines in sections if part == "steps") or any(
        _leading_ingredients(texts(lines), True) < len(lines)
        for part, lines in sections
        if part == "ingredients"
    )
    if preamble and not _is_numbered(texts(preamble)[0]):
        wrapped = preamble[0][1] in wraps and not _is_numbered(texts(preamble)[-1])
        if (steps_follow and not opens_with_steps) or (not wrapped and _has_title(texts(preamble))):
            page.title = preamble.pop(0)
    if steps_follow and not opens_with_steps:
        if "ingredients" not in parts:
            page.ingredients += [r for r in preamble if looks_like_an_ingredient(folded[slice(*r)])]
    else:
        sections.insert(0, ("preamble", preamble))
    for part, lines in sections:
        if part == "ingredients" and "steps" in parts:
            count = len(lines)
        else:
            count = (
                0
                if part in ("steps", "notes")
                else _leading_ingredients(texts(lines), part == "ingredients")
            )
        page.ingredients += lines[:count]
        for start, end in lines[count:] if part != "notes" else ():
            if page.step_lines and wraps.get(page.step_lines[-1][1]) == start:
                page.step_lines[-1] = page.step_lines[-1][0], end
            elif not _NO_STEP.fullmatch(folded, start, end):
                page.step_lines.append((start, end))
    return page


def find_recipe_steps(text: str) -> list[Step]:
    return steps_of_lines(text, read_page(text).step_lines)


def title_of(text: str) -> str | None:
    title = read_page(text).title
    return text[slice(*title)].strip("#* 　") if title else None
