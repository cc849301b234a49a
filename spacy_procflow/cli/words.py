from pathlib import Path
from typing import Annotated

import typer

from .. import pipeline
from ..errors import ProcflowError
from .common import Model, load_model, notice


def add_words(
    words: Annotated[Path, typer.Argument(help="A tab-separated word list: name, tag, …")],
    out: Annotated[Path, typer.Argument(help="A new folder for the pipeline.")],
    model: Model = None,
) -> None:
    """Save a copy of a pipeline that knows more words. Nothing is retrained."""
    if out.exists() and (not out.is_dir() or any(out.iterdir())):
        raise ProcflowError(f"{out} exists already. Name a new folder.")
    nlp = load_model(model)
    pipeline.add_words(nlp, words)
    out.mkdir(parents=True, exist_ok=True)
    nlp.to_disk(out)
    notice(f"Saved. Use it with: procflow parse --model {out}")
