"""The dictionary and the word list together, as each component keeps them."""

from dataclasses import fields
from functools import cached_property, lru_cache

import numpy as np

from ..learning.storage import State, pack, unpack
from .dictionary import Dictionary
from .word_list import Entry, WordList


class Lexicon:
    """Never changed once made. No dataclass, as spaCy would pass one to `initialize` as a dict."""

    def __init__(
        self, dictionary: Dictionary | None = None, word_list: WordList | None = None
    ) -> None:
        self.dictionary = dictionary or Dictionary()
        self.word_list = word_list or WordList()

    @cached_property
    def _packed(self) -> bytes:
        columns = {item.name: getattr(self.dictionary, item.name) for item in fields(Dictionary)}
        listed = self.word_list
        return pack({"dictionary": columns, "entries": listed.entries, "added": listed.added})

    def to_state(self) -> State:
        return {"packed": np.frombuffer(self._packed, np.uint8)}

    @staticmethod
    def from_state(state: State) -> "Lexicon":
        return _unpacked(state["packed"].tobytes())


@lru_cache(maxsize=1)
def _unpacked(data: bytes) -> Lexicon:
    """Each component stores the lexicon, to stand alone; once loaded, they share one."""
    state = unpack(data, "The lexicon")
    entries = [Entry(*columns) for columns in state["entries"]]
    return Lexicon(Dictionary(**state["dictionary"]), WordList(entries, state["added"]))
