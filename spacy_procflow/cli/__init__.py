"""The `procflow` command: arguments in, library calls, output."""

import io
import os
import sys
from typing import Annotated

import typer

from .. import __version__
from ..errors import ProcflowError
from . import check, convert, evaluate, parse, route, search, suggest, words
from .common import notice

app = typer.Typer(
    help="Turn recipes and other procedural text into flow graphs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    parse.parse,
    search.index,
    search.search,
    convert.convert,
    evaluate.evaluate,
    check.check,
    words.add_words,
    suggest.suggest,
    suggest.answers,
):
    app.command()(command)
app.add_typer(route.app, name="route")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"procflow {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_print_version, is_eager=True),
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        app(prog_name="procflow")
    except BrokenPipeError:
        # The reader has gone, as `head` does; Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except ProcflowError as error:
        notice(f"error: {error}")
        sys.exit(1)
    except OSError as error:
        place = error.filename or "the output"
        notice(f"error: {place}: {error.strerror}. Check the path and the disk.")
        sys.exit(1)
