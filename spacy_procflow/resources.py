"""What a config can hand to a component: layouts, lexicons, texts and a teacher."""

from collections.abc import Callable
from pathlib import Path

from spacy.util import registry

from .concepts.recognizer import Glossary
from .english.lookups import read_english
from .errors import one_of
from .formats.files import read_lines, read_text
from .formats.sources import files_under
from .japanese.teacher import UniDicTeacher
from .japanese.unidic import read_unidic
from .lexicon import Lexicon, WordList, read_entries
from .recipes.annotator import ingredient_names
from .recipes.page import find_recipe_steps
from .text.steps import Step


@registry.misc("spacy_procflow.RecipeLayout.v1")
def create_recipe_layout() -> Callable[[str], list[Step]]:
    return find_recipe_steps


@registry.misc("spacy_procflow.IngredientNames.v1")
def create_ingredient_names() -> Glossary:
    return ingredient_names


@registry.misc("spacy_procflow.Lexicon.v1")
def create_lexicon(word_lists: str | None = None, dictionary: str | None = None) -> Lexicon:
    """The dictionaries come from the extra `[train]`.

    `word_lists` is a file or a folder, or `package:NAME` for a folder of this package's data.
    """
    if word_lists and word_lists.startswith("package:"):
        word_lists = str(Path(__file__).parent / "data" / word_lists.removeprefix("package:"))
    readers = {"unidic": read_unidic, "english": read_english}
    general = readers[one_of(dictionary, tuple(readers), "dictionary")]() if dictionary else None
    return Lexicon(general, WordList(read_entries(Path(word_lists)) if word_lists else []))


@registry.misc("spacy_procflow.Texts.v1")
def create_texts(path: str) -> list[str]:
    """Each file of a folder, or one file."""
    return list(map(read_text, files_under(Path(path))))


@registry.misc("spacy_procflow.UniDicTeacher.v1")
def create_teacher(corrections: str | None = None) -> Callable[[str], list[str]]:
    """`corrections` is a file of phrases, one a line, with spaces between their right words."""
    return UniDicTeacher(map(str.split, read_lines(Path(corrections)) if corrections else ()))
