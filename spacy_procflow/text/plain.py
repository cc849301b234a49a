"""A text as it reads: without Markdown's inline marks, and with each kana one character."""

import re
import unicodedata

Range = tuple[int, int]
_ADDRESS = r"\((?:(?:https?:|\.{0,2}/|#)(?:[^\s()]|\([^\s()]*\))*|[^\s()]+\.[a-z]{2,4})\)"
# A lone * may mark a group of ingredients, or mean "times".
_MARKED = [
    re.compile(r"(\*\*\*?|__|`)(?P<kept>[^\s*_`](?:[^\n]{0,200}?[^\s*_`])??)\1"),
    re.compile(r"(?<![*\d])\*(?P<kept>[^\s*をのとはにも][^\n*、。]{0,30})(?<![\s・とや])\*(?!\*)"),
    re.compile(rf"(?<!!)\[(?P<kept>[^\[\]\n]{{1,200}})\]{_ADDRESS}"),
    re.compile(rf"(?P<kept>)!\[[^\[\]\n]{{0,200}}\]{_ADDRESS}"),
]
# Markdown wants spaces around its marks, where Japanese has none.
_SPACE_BEFORE = re.compile(r"(?<=[ぁ-ん、。]) ")
_SPACE_AFTER = re.compile(r" (?=[ぁ-ん、。])")
_ODD_KANA = re.compile(r"[ぁ-ゖァ-ヶｦ-ﾝ][\u3099\u309aﾞﾟ]|[ｦ-ﾝ]")
_MAY_BE_ODD = re.compile("[\u3099\u309aｦ-ﾟ]")  # much quicker to look for


def inline_marks(text: str) -> list[Range]:
    """The ranges of emphasis marks, pictures, and the brackets and addresses of links."""
    if not ("*" in text or "`" in text or "__" in text or "](" in text):
        return []
    marks = []
    for pattern in _MARKED:
        for match in pattern.finditer(text):
            start, end = match.span()
            start -= bool(start and _SPACE_BEFORE.match(text, start - 1))
            end += bool(match["kept"][-1:].isalpha() and _SPACE_AFTER.match(text, end))
            marks += [(start, match.start("kept")), (match.end("kept"), end)]
    return [(start, end) for start, end in marks if start < end]


class PlainText:
    """Rules of layout read `string`; `original` takes what they find back to the given text."""

    def __init__(self, text: str) -> None:
        marks = inline_marks(text)
        kana = list(_ODD_KANA.finditer(text)) if _MAY_BE_ODD.search(text) else []
        self.string = text
        self._pieces: list[str] | None = None  # what each character of the text became
        if not marks and not kana:
            return
        pieces = self._pieces = list(text)
        for match in kana:
            if len(composed := unicodedata.normalize("NFKC", match[0])) == 1:
                pieces[slice(*match.span())] = [composed, ""][: len(match[0])]
        for start, end in marks:
            pieces[start:end] = [""] * (end - start)
        self.string = "".join(pieces)
        self._starts = [place for place, piece in enumerate(pieces) if piece] + [len(text)]
        self._ends = {m.start(): m.end() for m in kana if not pieces[m.end() - 1]}

    def original(self, start: int, end: int) -> Range:
        if self._pieces is None:
            return start, end
        first, last = self._starts[start], self._starts[max(start, end - 1)]
        return first, self._ends.get(last, last + 1) if start < end else first

    def reading_of(self, start: int, end: int) -> str:
        """What a range of the given text became."""
        return self.string[start:end] if self._pieces is None else "".join(self._pieces[start:end])
