"""UniDic's segmentation, with the inflectional endings split off."""

from typing import Any

from ..errors import ProcflowError
from .conjugation import split_form


def import_unidic() -> tuple[Any, Any]:
    try:
        import fugashi
        import unidic_lite
    except ImportError as error:
        raise ProcflowError(
            f'Training needs {error.name}, which is not installed. Run: pip install ".[train]"'
        ) from error
    return fugashi, unidic_lite


class UniDicTeacher:
    def __init__(self) -> None:
        fugashi, unidic_lite = import_unidic()
        self._tagger = fugashi.Tagger(
            f'-d "{unidic_lite.DICDIR}" -r "{unidic_lite.DICDIR}/mecabrc"'
        )

    def __call__(self, text: str) -> list[str]:
        """The words of the text, without its white space."""
        words = []
        for word in self._tagger(text):
            entry = word.feature
            if entry.cType and entry.cType != "*":
                words += split_form(word.surface, entry.cType, entry.cForm, entry.orthBase)
            else:
                words.append(word.surface)
        return words
