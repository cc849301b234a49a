"""Nodes and arcs."""

import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from .values import Ingredient, Value

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span

_TO_HIRAGANA = {code: code - 0x60 for code in range(ord("ァ"), ord("ヴ") + 1)}


@lru_cache(maxsize=4096)
def plain_spelling(text: str) -> str:
    """One spelling for any width, case or kind of kana."""
    return "".join(unicodedata.normalize("NFKC", text).lower().translate(_TO_HIRAGANA).split())


@dataclass(frozen=True)
class Node:
    """A concept. `start` and `end` count code points in the text."""

    id: int
    start: int
    end: int
    text: str
    tag: str
    step: int | None = field(default=None, compare=False)
    score: float | None = field(default=None, compare=False)
    lemma: str | None = field(default=None, compare=False)  # of an action: 刻む
    name: str | None = field(default=None, compare=False)  # the same for every spelling
    broader: tuple[str, ...] = field(default=(), compare=False)
    value: Value | None = field(default=None, compare=False)
    ingredients: tuple[Ingredient, ...] = field(default=(), compare=False)
    doc: "Doc | None" = field(default=None, compare=False, repr=False)

    def __hash__(self) -> int:
        return hash(self.id)

    @property
    def span(self) -> "Span | None":
        """The node's words, if the graph belongs to a Doc."""
        if self.doc is None:
            return None
        return self.doc.char_span(self.start, self.end, self.tag, alignment_mode="expand")

    @property
    def is_action(self) -> bool:
        """The parser gives every action a lemma; a corpus's graphs have only their tags."""
        return self.lemma is not None or self.tag in ("Ac", "Af")

    def answers_to(self, name: str) -> bool:
        names = self.text, self.lemma, self.name, *self.broader, *(i.name for i in self.ingredients)
        return plain_spelling(name) in map(plain_spelling, filter(None, names))

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "id": self.id,
            "start": self.start,
            "end": self.end,
            "text": self.text,
            "tag": self.tag,
        }
        for key in ("step", "score", "lemma", "name"):
            if (value := getattr(self, key)) is not None:
                data[key] = value
        if self.broader:
            data["broader"] = list(self.broader)
        if self.value:
            data["value"] = self.value.to_dict()
        if self.ingredients:
            data["ingredients"] = [{"id": item.id, "line": item.line} for item in self.ingredients]
        return data


@dataclass(frozen=True)
class Arc:
    """Runs from what flows or modifies, to what takes it."""

    source: Node
    target: Node
    label: str
    score: float | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, Any]:
        data = {"source": self.source.id, "target": self.target.id, "label": self.label}
        return data if self.score is None else {**data, "score": self.score}
