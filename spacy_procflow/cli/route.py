"""These commands import `routes` as they run, so that the others start without it."""

import json
from enum import Enum
from pathlib import Path
from typing import Annotated

import typer

from ..errors import ProcflowError
from ..formats.files import STDIN, check_decoded
from .common import notice

app = typer.Typer(
    help="Follow route directions through a building.", no_args_is_help=True, rich_markup_mode=None
)


class Format(str, Enum):
    text = "text"
    json = "json"
    svg = "svg"


class Decoder(str, Enum):
    exact = "exact"
    paper = "paper"


@app.command()
def follow(
    text: Annotated[str, typer.Argument(help="The directions, in English, or - for stdin.")],
    plan: Annotated[Path, typer.Option("--map", help="A map, as JSON or SAIL's XML.")],
    start: Annotated[
        str,
        typer.Option(
            metavar="X,Y,HEADING",
            help="Heading 0 faces y-1, 90 x+1, 180 y+1 and 270 x-1; ? is unknown.",
        ),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="The same as --format json.")] = False,
    output: Annotated[Format, typer.Option("--format", "-f", help="What to print.")] = Format.text,
    model: Annotated[
        Path | None,
        typer.Option("--model", "-m", help="A folder from `route fit`. Default: English offices."),
    ] = None,
    decoder: Annotated[Decoder, typer.Option(help="The search under the map.")] = Decoder.exact,
) -> None:
    """Follow directions on a map, and say where they lead."""
    from .. import routes
    from ..routes.map_files import located, read_file

    if as_json and output is Format.svg:
        raise ProcflowError("--json and --format svg conflict. Give one of them.")
    with located("the text"):
        text = read_file(STDIN) if text == "-" else check_decoded(text)
    route = routes.follow(text, plan, start, model=model, exact=decoder is Decoder.exact)
    if output is Format.text and not as_json:
        print(route.explain())
        return
    print(
        routes.to_svg(route)
        if output is Format.svg
        else json.dumps(route.to_dict(), ensure_ascii=False)
    )
    for warning in route.warnings:
        notice(f"warning: {warning}")


@app.command()
def fit(
    corpus: Annotated[
        Path, typer.Argument(help="A folder of tagged office directions, or of SAIL's XML.")
    ],
    out: Annotated[Path, typer.Argument(help="A folder for the model.")],
    paper: Annotated[
        bool, typer.Option("--paper", help="For offices: only the features of Shimizu (2006).")
    ] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace a model in OUT.")] = False,
) -> None:
    """Train a model for offices or for mazes. The corpus shows which."""
    from .. import routes

    if out.exists() and not out.is_dir():
        raise ProcflowError(f"{out} is a file. Name a folder.")
    if (out / "model.zip").exists() and not force:
        raise ProcflowError(f"{out} holds a model already. Name a new folder, or add --force.")
    notice(f"Fitting on {corpus}…")
    model = routes.fit_model(corpus, paper=paper)
    routes.save_model(model, out)
    notice(f"Saved the {model.kind} model. Use it with: procflow route follow --model {out}")
