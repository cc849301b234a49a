from pathlib import Path
from typing import Annotated

import typer

from ..errors import ProcflowError
from ..formats import read_corpus, write_corpus
from .common import Encoding, Faults, notice


def convert(
    source: Annotated[Path, typer.Argument(help="A corpus, as a file or a folder.")],
    out: Annotated[Path, typer.Argument(help="Ends in .jsonl, .spacy, or .txt for the notation.")],
    encoding: Encoding = None,
) -> None:
    """Convert a corpus. It may be .jsonl records, a .spacy file, or .txt in the notation."""
    faults = Faults()
    records = list(read_corpus(source, encoding=encoding, report=faults))
    # Part of a corpus must never pass for the whole, so a fault means that nothing is written.
    faults.exit_if_any()
    if not records:
        raise ProcflowError(f"{source} holds no texts. Name a corpus that has some.")
    write_corpus(records, out)
    notice(f"Wrote {len(records)} texts to {out}")
