"""What the components know about words, apart from their training texts."""

from .dictionary import Dictionary
from .lexicon import Lexicon
from .word_list import Entry, WordList, read_entries

__all__ = ["Dictionary", "Entry", "Lexicon", "WordList", "read_entries"]
