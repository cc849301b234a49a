"""The `procflow` command: arguments in, library calls, output."""

import io
import os
import sys

import typer

from ..errors import ProcflowError
from . import check, convert, evaluate, parse, route, search, suggest, words
from .common import notice

app = typer.Typer(
    help="Turn recipes and other procedural text into flow graphs.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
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
