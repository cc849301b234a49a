"""From words with B, I and O tags to a text with concepts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..graph import Node
from ..text.plain import Range
from .graph_draft import GraphDraft, Line

UNTAGGED = "X"
_TAG = re.compile(r"O|(?P<tag>\S+)-(?P<edge>[BI])")
_TAG_FIRST = re.compile(r"([BI])-(\S+)")
_JAPANESE = re.compile("[ぁ-んァ-ヶ一-鿿、。]")
# UTF-8 that was read as Latin-1, or Latin-1 letters and signs that were read as Japanese.
_MISENCODED = re.compile("[ÂÃ][\xa0-¿]|[\x80-\x9f]|â€|\ufffd")
_MISENCODED_IN_ENGLISH = re.compile("[A-Za-z0-9][一-鿿]|[一-鿿][A-Za-z]|\\S\u2001\\S")


@dataclass
class Word:
    text: str
    tag: str  # O, Tag-B or Tag-I
    line: Line
    before: str | None = None  # what parts it from the word before, if the format says


def is_tag(text: str) -> bool:
    return bool(_TAG.fullmatch(text) or _TAG_FIRST.fullmatch(text))


def edge_last(tag: str) -> str:
    """`B-F` as `F-B`."""
    return f"{match[2]}-{match[1]}" if (match := _TAG_FIRST.fullmatch(tag)) else tag


def is_japanese(words: Sequence[str]) -> bool:
    return sum(bool(_JAPANESE.match(word)) for word in words) > len(words) / 4


class TaggedDraft(GraphDraft):
    """Words are joined by spaces, except in Japanese."""

    def set_words(self, words: Sequence[Word]) -> None:
        self.words = words
        self.tokens: list[Range] = []
        self._concepts: dict[int, Node] = {}
        japanese, pieces, end = is_japanese([word.text for word in words]), [], 0
        for number, word in enumerate(words):
            gap = word.before
            if gap is None:
                latin = (words[number - 1].text[-1] + word.text[0]).encode().isalpha()
                gap = " " if number and (latin or not japanese) else ""
            pieces += [gap, word.text]
            end += len(gap) + len(word.text)
            self.tokens.append((end - len(word.text), end))
            if _MISENCODED.search(word.text) or (
                not japanese and _MISENCODED_IN_ENGLISH.search(word.text)
            ):
                self.notice(word.line, f"{word.text!r} looks mis-encoded. Kept as it is")
        self.text = "".join(pieces)
        for first, last, tag in self._runs():
            self._add_concept(first, last, tag)

    def _runs(self) -> list[tuple[int, int, str]]:
        runs: list[tuple[int, int, str]] = []
        for number, word in enumerate(self.words):
            match = _TAG.fullmatch(word.tag) or _TAG.fullmatch(edge_last(word.tag))
            if not match:
                self.error(word.line, f"{word.tag!r} is no tag. Write O, or as in F-B and F-I")
            elif match["edge"] == "I" and runs and runs[-1][1:] == (number - 1, match["tag"]):
                runs[-1] = runs[-1][0], number, match["tag"]
            elif match["edge"]:
                if match["edge"] == "I":
                    message = f"{word.text!r} is {word.tag} but continues nothing"
                    self.notice(word.line, f"{message}. Read as the start of a concept")
                runs.append((number, number, match["tag"]))
        return runs

    def _add_concept(self, first: int, last: int, tag: str) -> None:
        start, end = self.tokens[first][0], self.tokens[last][1]
        node = self.add_node(start, end, tag, self.words[first].line)
        self._concepts.update(dict.fromkeys(range(first, last + 1), node))

    def concept_at(self, number: int, line: Line) -> Node:
        """The concept that an arc means by this word, which should be its first."""
        word = self.words[number].text
        if number not in self._concepts:
            self.notice(line, f"an arc names the untagged {word!r}. Kept, with the tag {UNTAGGED}")
            self._add_concept(number, number, UNTAGGED)
        node = self._concepts[number]
        if node.start != self.tokens[number][0]:
            self.notice(line, f"an arc names {word!r}, inside {node.text!r}. Moved to the whole")
        return node
