"""The headings of a pasted recipe, in folded text."""

import re

from ..text.plain import Range
from ..text.wraps import LINE

_HEADINGS = {
    "ingredients": "(?:主な|使う)?(?:材料名?|食材)(?:[・と/](?:分量|調味料))?"
    "|用意する(?:もの|物)|ingredients?",
    "steps": "(?:作|つく)り(?:方|かた)|(?:調理|作業)?(?:手順|工程)|調理(?:方?法)?"
    "|下準備|準備|下ごしらえ|directions|instructions|steps|method",
    "notes": "(?:料理の|調理の|作り方の|おいしく作る)?(?:コツ|こつ|ポイント)"
    "(?:[・&と、/](?:ポイント|コツ))?"
    "|ワンポイント(?:アドバイス)?|保存(?:方法|期間)|注意(?:点|事項)?|つくれぽ|関連レシピ"
    "|アドバイス|(?:ひとこと|一口)?メモ|備考|補足|参考(?:文献|url|資料)?|感想|コメント"
    "|このレシピの生い立ち|きっかけ|栄養(?:成分|価|情報)|(?:調理|所要)時間|道具|(?:調理)?器具|tips|notes?",
}
_ORNAMENT = r"[^\w]"
_HEADING = re.compile(
    rf"{_ORNAMENT}*(?:{'|'.join(f'(?P<{part}>{words})' for part, words in _HEADINGS.items())})"
    rf"(?:[\]】>》 *]*(?:\([^()]*\)|[(【]?約?[\d~-]+ ?(?:人[分前]|[個本枚台皿]分)))?"
    rf"(?:{_ORNAMENT}*$|(?P<inline>[\]】>》*]*:[ *]*|[\]】>》] *))"
)


def find_sections(folded: str) -> list[tuple[str, list[Range]]]:
    """The lines under each heading, after those under none."""
    sections: list[tuple[str, list[Range]]] = [("preamble", [])]
    front_matter = re.match(r"\s*---\n+\w+:.*?\n---\n", folded, re.DOTALL)
    for line in LINE.finditer(folded, front_matter.end() if front_matter else 0):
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
