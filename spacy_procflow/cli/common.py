"""Options, loading and reporting that several commands share."""

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Annotated

import typer
from spacy.language import Language

from ..errors import ProcflowError
from ..formats import Fault, Record, read_inputs
from ..graph.showing import printable
from ..parser import FlowParser
from ..pipeline import load


def _known_encoding(name: str | None) -> str | None:
    try:
        "a".encode(name or "utf-8")
    except LookupError:
        raise ProcflowError(f"--encoding {name} is unknown. Try utf-8, cp932 or euc-jp.") from None
    return name


Model = Annotated[
    str | None,
    typer.Option("--model", "-m", help="A pipeline's name or folder. Default: Japanese recipes."),
]
Encoding = Annotated[
    str | None,
    typer.Option(help="The input's encoding. Default: detected.", callback=_known_encoding),
]
Jobs = Annotated[int, typer.Option("--jobs", "-j", min=1, help="How many processes to use.")]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Change a setting of the model, as a limit."),
]
TextColumn = Annotated[str | None, typer.Option(help="The column of a CSV or TSV file to parse.")]


def notice(message: str) -> None:
    print(printable(message), file=sys.stderr)


class Faults:
    """Reports each fault as it comes, and remembers whether any lost data."""

    def __init__(self) -> None:
        self.losses = 0

    def __call__(self, fault: Fault) -> None:
        self.losses += fault.loses_data
        notice(f"{'error' if fault.loses_data else 'notice'}: {fault}")

    def exit_if_any(self) -> None:
        if self.losses:
            raise typer.Exit(1)


def _is_text(argument: Path) -> bool:
    """Whether a sentence stands where a file's name should."""
    name = str(argument)
    is_wordy = " " in name or not name.isascii()
    # Path.exists raises for a name as long as a recipe.
    return is_wordy and not re.search(r"\.[A-Za-z]+$", name) and not os.path.exists(name)


def read_all(
    paths: Iterable[Path], encoding: str | None, text_column: str | None, faults: Faults
) -> Iterator[Record]:
    for path in paths:
        if _is_text(path):
            remedy = 'To parse text itself, pipe it to stdin: echo "卵を焼く。" | procflow parse'
            faults(Fault(str(path), None, f"no such file or folder. {remedy}"))
        else:
            yield from read_inputs(path, encoding=encoding, text_column=text_column, report=faults)


def _setting(override: str) -> tuple[str, object]:
    name, _, value = override.partition("=")
    try:
        return name, json.loads(value)
    except ValueError:
        raise ProcflowError(f"can't read --set {override}. Write NAME=VALUE, in JSON.") from None


def load_model(name: str | None, overrides: Sequence[str] = ()) -> Language:
    """A pipeline that is known to be able to parse."""
    config = dict(map(_setting, overrides))
    try:
        nlp = load(name, config=config)
    except ProcflowError:
        raise
    except Exception as error:  # spaCy raises many kinds for a folder that is no pipeline
        cause = str(error).strip().partition("\n")[0].partition(". ")[0] or type(error).__name__
        if config:
            load_model(name)
            raise ProcflowError(
                f"the model has no use for --set {' '.join(overrides)}. Its config.cfg lists "
                "its settings."
            ) from error
        raise ProcflowError(
            f"can't load the model {name or 'in this package'} ({cause}). Give --model a trained "
            "pipeline's folder or package name, or leave it out for the default."
        ) from error
    if not any(isinstance(component, FlowParser) for _, component in nlp.pipeline):
        raise ProcflowError(
            f"the model {name} has no procflow_parser. Leave --model out for the default, or "
            "train one with: spacy project run train"
        )
    nlp("")  # an untrained component says so here, and not once for each record
    return nlp
