"""Printed step numbers and bullets, in folded text."""

import re
from dataclasses import dataclass

BULLET = re.compile(r"(?:[-*+] +(?:\[[ x]\] +)?|[・•‣◦▶►▷]\ufe0f? *)")
# These also mark groups of ingredients: ●を加える.
SHAPE = re.compile(r"[●○◯◎■□◆◇▪▼☆★*-]\ufe0f?(?![をのとはも、,]|\ufe0f) *")
# 3.2を加える opens like 3.2cm, so only the numbers around it can tell.
_BEFORE_A_DIGIT = re.compile(r"(\d{1,2})(?:(?P<dot>[.)])|[、,])(?=\d)")
_MARKER = re.compile(
    r"""(?=[\ds手工ス①-⑳(\[【<〈〔])  # how the styles begin, to spare trying each at each character
    (?:
        (?P<word>(?:step|手順|工程|ステップ)\ ?\d{1,2}(?!\d)[.:)]?)
      | (?P<dot>\d{1,2}(?:\.(?!\d)|[):](?!\d)|\.(?=\d{1,2}[をにのとへ、・])))
      | (?P<comma>\d{1,2}[、,](?!\ ?\d))
      | (?P<circle>[①-⑳])\.?
      | (?P<bracket>[(\[【<〈〔]\d{1,2}[)\]】>〉〕])
      | (?P<bare>\d{1,2}(?=\ +[^ ]|\ *\n|\ *$))
    )\ *""",
    re.VERBOSE,
)
# What follows a reference to a step. A step's own first word may begin alike: ②のりを巻く.
_REFERRING = re.compile(r"[をにのとへがはもでや、,・~+]|から|より")
_SURELY_REFERRING = re.compile(r"[を、,・~+]")


@dataclass(frozen=True)
class Marker:
    """Something that looks like a step number; it may yet be a reference to a step."""

    start: int
    end: int
    number: int
    style: str
    may_refer: bool
    surely_refers: bool


def _marker(match: re.Match[str]) -> Marker:
    style, text = str(match.lastgroup), match.string
    digits = "".join(filter(str.isdecimal, match[style]))
    number = int(digits) if digits else ord(match[style]) - ord("①") + 1
    following = _MARKER.match(text, match.end())
    # In ①②を混ぜる both are references; in ③①を混ぜる the first is the step's number.
    in_list = bool(
        following and style == following.lastgroup == "circle" and following[0] > match[0]
    )
    plain = style == "dot" or (match[0].endswith(" ") and style != "bare")
    surely_refers = in_list or bool(_SURELY_REFERRING.match(text, match.end()))
    may_refer = not plain and (surely_refers or bool(_REFERRING.match(text, match.end())))
    return Marker(match.start(), match.end(), number, style, may_refer, surely_refers)


def find_markers(folded: str, start: int, end: int) -> list[Marker]:
    return [
        _marker(match)
        for match in _MARKER.finditer(folded, start, end)
        if match.start() == start or not folded[match.start() - 1].isdecimal()
    ]


def opening_marker(folded: str, start: int, end: int) -> Marker | None:
    match = _MARKER.match(folded, start, end)
    return match and _marker(match)


def unsure_marker(folded: str, start: int, end: int) -> Marker | None:
    """A step number, if it is one, that runs straight into another number."""
    match = _BEFORE_A_DIGIT.match(folded, start, end)
    style = "dot" if match and match["dot"] else "comma"
    return match and Marker(start, match.end(), int(match[1]), style, False, False)


def opens_an_item(line: str) -> bool:
    """Whether a line clearly begins with a step number, a bullet or a heading mark."""
    match = _MARKER.match(line)
    bullet = BULLET.match(line) or SHAPE.match(line) and line[1:2] == " "
    return bool(bullet or line[0] == "#" or (match and not _marker(match).may_refer))
