from pathlib import Path
from typing import Annotated

import typer

from ..errors import ProcflowError
from ..recipes.checker import check_corpus
from .common import Faults, notice


def check(
    corpus: Annotated[Path, typer.Argument(help="A file or folder in the notation.")],
) -> None:
    """Check labelled recipes, and name the file, line and fault of each mistake."""
    count, found = check_corpus(corpus)
    if not count and not found:
        raise ProcflowError(
            f"{corpus} holds no recipes. Name a folder with .txt files in the notation."
        )
    faults = Faults()
    for fault in found:
        faults(fault)
    faults.exit_if_any()
    notice(f"{count} recipes, no faults")
