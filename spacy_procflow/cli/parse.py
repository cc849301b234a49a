import sys
from contextlib import nullcontext
from itertools import chain, islice
from pathlib import Path
from typing import Annotated

import typer

from ..errors import ProcflowError
from ..formats.files import STDIN, replacing
from ..graph.drawing.page import page_frame
from .batch import Job, cached_model, run
from .common import Encoding, Faults, Jobs, Model, TextColumn, notice, read_all
from .views import Format, Renderer, View


def parse(
    files: Annotated[
        list[Path] | None, typer.Argument(help="Files or folders. Default: stdin.")
    ] = None,
    model: Model = None,
    format: Annotated[Format, typer.Option("--format", "-f", help="What to print.")] = Format.text,
    view: Annotated[View, typer.Option(help="What svg, dot and mermaid show.")] = View.full,
    keep_concepts: Annotated[
        bool, typer.Option("--keep-concepts", help="Take the input's nodes, and find only arcs.")
    ] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write to this file.")
    ] = None,
    jobs: Jobs = 1,
    encoding: Encoding = None,
    text_column: TextColumn = None,
) -> None:
    """Parse texts into flow graphs.

    Stdin, or a text, Markdown or saved HTML file, is one text. A .jsonl, .json, .csv or .tsv file
    or a folder holds many.
    """
    cached_model(model)
    if not files and sys.stdin.isatty():
        notice("Paste a recipe, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
    faults = Faults()
    records = read_all(files or [STDIN], encoding, text_column, faults)
    job = Job(model, Renderer(format, view), keep_concepts, words_only=format is Format.tokens)
    results = run(job, records, jobs, faults)
    first = list(islice(results, 2))
    if not first:
        faults.exit_if_any()  # with nothing to write, an earlier output file stays as it was
    if len(first) > 1 and format in (Format.svg, Format.mermaid):
        raise ProcflowError(f"--format {format.value} holds one text. For many, use --format html.")
    before, after = page_frame("Flow graph") if format is Format.html else ("", "")
    with replacing(output) if output else nullcontext(sys.stdout) as out:
        out.writelines(chain([before], first, results, [after]))
    faults.exit_if_any()
