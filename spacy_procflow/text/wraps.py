"""Line breaks that fall inside a sentence, as when a text was wrapped to a width."""

import re
import unicodedata
from collections.abc import Container, Sequence
from functools import lru_cache

from .characters import fold_string
from .markers import opens_an_item
from .plain import PlainText, Range, inline_marks

LINE = re.compile(r"[^\n ](?:[^\n]*[^\n ])?")
_STOPS = tuple("。.!?♪…")
# て and で end clauses, but also nouns (塩ゆで) and requests (食べてみて).
_BREAKS_OFF = re.compile(
    r"(?:[、,(「を]|[^ぁ-ん][にとはがのへや]|(?<![ゆ茹])で|[しっいえれせけげめ]て|[っいしけえれめ]たら"
    r"|ながら|ように|ですが|けれど)$"
)
_CANNOT_OPEN_A_LINE = re.compile(r"[、。,)」』ーっゃゅょァィゥェォッャュョをん]")
_MAY_END_A_SENTENCE = re.compile(r"(?:[うくぐすつぬぶむるいた):]|完成|上がり|切り|ok)$")
_CLOSING = "、。，．)）」』"
_JAPANESE = re.compile("[ぁ-ヶ一-龥]")
_JAPANESE_RUN = re.compile("[ぁ-ゖァ-ヶ一-龥]+")
_PROSE = re.compile("[、。を]")
_NARROWEST_WRAP = 16


def _columns(line: str) -> int:
    # Kana and kanji are wide, and looking up each would take long.
    others = _JAPANESE_RUN.sub("", line)
    widths = map(unicodedata.east_asian_width, others)
    return 2 * len(line) - sum(map({"N", "Na", "H"}.__contains__, widths))


def _lines_at_margin(text: str, lines: list[re.Match[str]]) -> set[int]:
    """The lines that fill the widest line's width, if the text looks wrapped at that width."""
    stopped = [line[0].rstrip(")」』】").endswith(_STOPS) for line in lines]
    unfinished = {n for n in range(len(lines) - 1) if not stopped[n]}
    # Where no line ends with a stop, a missing stop is no sign of a wrap.
    if not unfinished or not any(stopped):
        return set()
    whole = [text[line.string.rfind("\n", 0, line.start()) + 1 : line.end()] for line in lines]
    # Punctuation may hang over the margin, or take the character before it to the next line.
    inside = [line.rstrip(_CLOSING) for line in whole]
    filled = {
        n: whole[n] + lines[n + 1][0][:1] * lines[n + 1][0].startswith(tuple(_CLOSING), 1)
        for n in unfinished
    }
    longest = max(map(len, inside))
    # A character takes two columns at most, so a line under half as long needs no measuring.
    inside = [line for line in inside if 2 * len(line) >= longest]
    filled = {n: line for n, line in filled.items() if 2 * len(line) + 1 >= longest}
    prose = {n for n in unfinished if _PROSE.search(lines[n][0])}
    found: set[int] = set()
    for measure, slack in ((len, 0), (_columns, 1)) if filled else ():
        margin = max(map(measure, inside))
        full = [n for n, line in filled.items() if measure(line) >= margin - slack]
        if margin >= _NARROWEST_WRAP * (1 + slack) and (
            len(full) > 1
            or (full and prose <= set(full) and not _MAY_END_A_SENTENCE.search(lines[full[0]][0]))
        ):
            found.update(full)
    return found


def _plainly_apart(line: str, following: str) -> bool:
    first = unicodedata.normalize("NFKC", following[:1])
    return line.endswith("。") and first.isalnum() and not _CANNOT_OPEN_A_LINE.match(first)


# Each stage asks again, for the same batch of texts.
@lru_cache(maxsize=128)
def wrapped_breaks(text: str) -> Sequence[Range]:
    """The ranges of white space after each line that plainly breaks off."""
    if all(map(_plainly_apart, pieces := text.splitlines(), pieces[1:])):
        return []
    plain = PlainText(text)
    lines = list(LINE.finditer(fold_string(plain.string)))
    at_margin = _lines_at_margin(plain.string, lines)
    breaks = []
    for number, (line, following) in enumerate(zip(lines, lines[1:], strict=False)):
        ending = line[0][-4:]
        breaks_off = _BREAKS_OFF.search(ending) or _CANNOT_OPEN_A_LINE.match(following[0])
        if (breaks_off or number in at_margin) and not opens_an_item(following[0]):
            breaks.append((plain.original(*line.span())[1], plain.original(*following.span())[0]))
    return breaks


def joined_breaks(text: str) -> list[Range]:
    """The wrapped breaks that stand for nothing; between Latin words one stands for a space."""
    return [
        (start, end)
        for start, end in wrapped_breaks(text)
        if not (text[start - 1] + text[end]).isascii()
        or text[end].isdigit()
        or _JAPANESE.search(text, max(start - 6, 0), end + 6)
    ]


def unread_ranges(text: str) -> list[Range]:
    """What is layout and not language, so that no model reads it."""
    return joined_breaks(text) + inline_marks(text)


def unread_in_documents(text: str, firsts: Sequence[int], kept: Container[int]) -> list[Range]:
    """For documents with a line break between two. A break before a `kept` offset is read."""
    unread = []
    for first, stop in zip(firsts, [*firsts[1:], len(text) + 1], strict=True):
        document = text[first : stop - 1]
        breaks = [gap for gap in joined_breaks(document) if first + gap[1] not in kept]
        unread += [(first + a, first + b) for a, b in breaks + inline_marks(document)]
    return unread
