import sys
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from ..formats import Fault, read_inputs
from ..formats.files import STDIN, replacing
from .batch import Job, cached_model, run
from .common import Encoding, Faults, Model, notice
from .views import Format


def parse(
    files: Annotated[
        list[Path] | None, typer.Argument(help="Files or folders. Default: stdin.")
    ] = None,
    model: Model = None,
    format: Annotated[Format, typer.Option("--format", "-f", help="What to print.")] = Format.text,
    keep_concepts: Annotated[
        bool, typer.Option("--keep-concepts", help="Take the input's nodes, and find only arcs.")
    ] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write to this file.")
    ] = None,
    jobs: Annotated[int, typer.Option("--jobs", "-j", min=1, help="Processes to use.")] = 1,
    encoding: Encoding = None,
) -> None:
    """Parse texts. A text file or stdin is one text; a .jsonl file has one a line."""
    cached_model(model)
    if not files and sys.stdin.isatty():
        notice("Paste a recipe, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
    faults, written = Faults(), 0
    records = chain.from_iterable(
        read_inputs(path, encoding=encoding, report=faults) for path in files or [STDIN]
    )
    with replacing(output) if output else nullcontext(sys.stdout) as out:
        for result in run(Job(model, format, keep_concepts), records, jobs):
            if isinstance(result, Fault):
                faults(result)
            else:
                out.write(result)
                written += 1
        if not written:
            faults.exit_if_any()  # leaving here keeps an earlier output file as it was
    faults.exit_if_any()
