from pathlib import Path
from typing import Annotated

import typer

from ..errors import ProcflowError
from ..formats import read_corpus, write_corpus
from ..formats.overwriting import refuse_overwriting
from ..formats.writing import FORMATS, choose_format
from .common import Encoding, Faults, notice


def convert(
    source: Annotated[Path, typer.Argument(help="A corpus, as a file or a folder.")],
    out: Annotated[
        Path,
        typer.Argument(
            help="Ends in .jsonl, .spacy, .conllu, .eda, .iob2 (r-NE) or .txt (the notation)."
        ),
    ],
    to: Annotated[
        str | None,
        typer.Option(help=f"{', '.join(FORMATS)}. The last two make a folder. Default: by OUT."),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Convert a corpus, whose format is detected.

    It may be .jsonl records, a .spacy file, .txt in the notation, brat's .txt and .ann, r-FG's
    .list and .flow or its CoNLL-U, Kyoto's .csv and .tree, r-NE's word/Tag-B text, EDA's
    trees, a UD treebank, KyTea's or Vaporetto's text, or .words with spaces between words.
    """
    refuse_overwriting(out, [source], is_corpus=True)
    to = choose_format(out, to)
    faults = Faults()
    records = list(read_corpus(source, encoding=encoding, report=faults))
    # Part of a corpus must never pass for the whole, so a fault means that nothing is written.
    faults.exit_if_any()
    if not records:
        raise ProcflowError(f"{source} holds no texts. Name a corpus that has some.")
    for loss in write_corpus(records, out, to):
        notice(f"notice: {to} can't hold everything: {loss}")
    if to == "brat" and any(max(record.text, default="") > "\uffff" for record in records):
        notice("notice: offsets count an emoji as one character; a browser may draw them shifted")
    notice(f"Wrote {len(records)} texts to {out}")
