import sys
from collections.abc import Iterator
from contextlib import closing, nullcontext
from pathlib import Path
from typing import Annotated

import typer

from ..errors import ProcflowError
from ..formats import Record
from ..formats.files import STDIN, replacing
from ..formats.overwriting import refuse_overwriting
from ..graph.drawing.page import page_frame
from .batch import Job, cached_model, run_in_chunks
from .common import Encoding, Faults, Jobs, Model, Overrides, TextColumn, notice, read_all
from .resuming import ResumableOutput
from .views import Format, Renderer, View, chosen_format


def parse(
    files: Annotated[
        list[Path] | None, typer.Argument(help="Files or folders. Default: stdin.")
    ] = None,
    model: Model = None,
    asked_format: Annotated[
        Format | None,
        typer.Option("--format", "-f", help="What to print. Default: by -o's suffix, or text."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="The same as --format json.")] = False,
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
    resume: Annotated[
        bool, typer.Option("--resume", help="Finish the output file of a run that was stopped.")
    ] = False,
    scheduler: Annotated[
        str | None, typer.Option(help="The address of a Dask scheduler to parse on.")
    ] = None,
    overrides: Overrides = None,
) -> None:
    """Parse texts into flow graphs.

    Stdin, or a text, Markdown or saved HTML file, is one text. A .jsonl, .json, .csv or .tsv file
    or a folder holds many.
    """
    format = chosen_format(asked_format, as_json, output)
    refuse_overwriting(output, files or [STDIN])
    # A device or a pipe can't be replaced, or resumed.
    is_file = output is not None and (output.is_file() or not output.exists())
    if resume and not is_file:
        raise ProcflowError("--resume finishes a file. Name the stopped run's with -o.")
    settings = tuple(overrides or ())
    if not scheduler:
        cached_model(model, settings)
    if not files and sys.stdin.isatty():
        notice("Paste a recipe, then press Ctrl-D (on Windows, Ctrl-Z and Enter).")
    faults = Faults()
    records = read_all(files or [STDIN], encoding, text_column, faults)
    job = Job(model, Renderer(format, view), keep_concepts, format is Format.tokens, settings)

    def pieces(is_begun: bool) -> Iterator[tuple[str, list[Record], int]]:
        """Output, with the records that it is for, and how many of those failed."""
        before, after = page_frame("Flow graph") if format is Format.html else ("", "")
        for chunk, results in run_in_chunks(job, records, jobs, faults, scheduler):
            if len(results) + is_begun > 1 and format in (Format.svg, Format.mermaid):
                raise ProcflowError(
                    f"--format {format.value} holds one text. For many, use --format html."
                )
            opening = before if results and not is_begun else ""
            is_begun = is_begun or bool(results)
            yield opening + "".join(results), chunk, len(chunk) - len(results)
        if not is_begun:
            faults.exit_if_any()  # with nothing to write, an earlier output file stays as it was
        yield after if is_begun else before + after, [], 0

    if output and is_file:
        options = f"model {model}, {format.value}, {view.value} view, keep concepts {keep_concepts}"
        options += "".join(f", --set {setting}" for setting in settings)
        with closing(ResumableOutput(output, options, resume)) as file:
            file.skip_done(records)
            faults.losses += file.done.losses
            if resume:
                notice(f"Resuming after {file.done.records:,} texts.")
            for piece in pieces(is_begun=file.done.size > 0):
                file.write(*piece)
            file.finish()
    else:
        with replacing(output) if output else nullcontext(sys.stdout) as out:
            out.writelines(text for text, *_ in pieces(is_begun=False))
    faults.exit_if_any()
