"""Line breaks that fall inside a sentence, as when a text was wrapped to a width."""

import re
import unicodedata
from collections.abc import Container, Sequence
from functools import lru_cache

from .characters import fold_string
from .markers import opens_an_item
from .plain import PlainText, Range, inline_marks

LINE = re.compile(r"[^\n ](?:[^\n]*[^\n ])?")
_ENDS_A_SENTENCE = re.compile(r"[。.!?♪…][)」』】]*$")
# て and で end clauses, but also nouns (塩ゆで) and requests (食べてみて).
_BREAKS_OFF = re.compile(
    r"(?:[、,(「を]|[^ぁ-ん][にとはがのへや]|(?<![ゆ茹])で|[しっいえれせけげめ]て|[っいしけえれめ]たら"
    r"|ながら|ように|ですが|けれど)$"
)
_CANNOT_OPEN_A_LINE = re.compile(r"[、。,)」』ーっゃゅょァィゥェォッャュョをん]")
_MAY_END_A_SENTENCE = re.compile(r"(?:[うくぐすつぬぶむるいた):]|完成|上がり|切り|ok)$")
_CLOSING = "、。，．)）」』"
_JAPANESE = re.compile("[ぁ-ヶ一-龥]")
_NARROWEST_WRAP = 16


def _columns(line: str) -> int:
    return len(line) + sum(
        map({"W", "F", "A"}.__contains__, map(unicodedata.east_asian_width, line))
    )


def _lines_at_margin(text: str, lines: list[re.Match[str]]) -> set[int]:
    """The lines that fill the widest line's width, if the text looks wrapped at that width."""
    unfinished = {n for n, line in enumerate(lines[:-1]) if not _ENDS_A_SENTENCE.search(line[0])}
    # Where no line ends with a stop, a missing stop is no sign of a wrap.
    if not unfinished or not any(_ENDS_A_SENTENCE.search(line[0]) for line in lines):
        return set()
    whole = [text[line.string.rfind("\n", 0, line.start()) + 1 : line.end()] for line in lines]
    prose = {n for n in unfinished if re.search("[、。を]", lines[n][0])}
    found: set[int] = set()
    for measure, slack in ((len, 0), (_columns, 1)):
        # Punctuation may hang over the margin, or take the character before it to the next line.
        margin = max(measure(line.rstrip(_CLOSING)) for line in whole)
        pushed = {
            n: lines[n + 1][0][:1] * (lines[n + 1][0][1:2] in set(_CLOSING)) for n in unfinished
        }
        full = [n for n in unfinished if measure(whole[n] + pushed[n]) >= margin - slack]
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
