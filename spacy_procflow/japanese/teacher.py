"""UniDic's segmentation, with the inflectional endings split off."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..errors import ProcflowError
from .conjugation import split_form

# さっと and ぎゅっと are one word each.
_CLIPPED_ADVERB = re.compile("[ぁ-んァ-ヶ]{1,3}[っッ]")


def import_unidic() -> tuple[Any, Any]:
    try:
        import fugashi
        import unidic_lite
    except ImportError as error:
        raise ProcflowError(
            f"Training needs {error.name}, which is not installed. "
            'Run: pip install "spacy-procflow[train]" (or ".[train]" in a clone)'
        ) from error
    return fugashi, unidic_lite


class UniDicTeacher:
    def __init__(self, corrections: Iterable[Sequence[str]] = ()) -> None:
        """Each correction is a phrase in its right words, for where UniDic's units differ."""
        self._corrections = {"".join(words): words for words in corrections}
        fugashi, unidic_lite = import_unidic()
        self._tagger = fugashi.Tagger(
            f'-d "{unidic_lite.DICDIR}" -r "{unidic_lite.DICDIR}/mecabrc"'
        )

    def __call__(self, text: str) -> list[str]:
        """The words of the text, without its white space."""
        words: list[str] = []
        for word in self._tagger(text):
            entry = word.feature
            if entry.cType and entry.cType != "*":
                words += split_form(word.surface, entry.cType, entry.cForm, entry.orthBase)
            elif word.surface == "と" and words and _CLIPPED_ADVERB.fullmatch(words[-1]):
                words[-1] += "と"
            else:
                words.append(word.surface)
            for count in (4, 3, 2, 1):
                if right := self._corrections.get("".join(words[-count:])):
                    words[-count:] = right
                    break
        return words
