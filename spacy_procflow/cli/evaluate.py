import json
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from .. import evaluation
from ..errors import ProcflowError
from ..formats import read_corpus
from ..formats.files import replacing
from ..formats.overwriting import refuse_overwriting
from .common import Encoding, Faults, Model, Overrides, load_model

_STAGES = {
    "words": ("Words", "token"),
    "concepts": ("Concepts", "concept"),
    "arcs_on_gold_concepts": ("Arcs, on gold concepts", "arc"),
    "end_to_end": ("Arcs, from raw text", "arc"),
}
_RECALLS = {
    "within_sentence_r": "within a sentence",
    "cross_sentence_r": "across sentences",
    "coreference_r": "coreference",
}


def _row(name: str, *values: float | None) -> str:
    return f"{name:<24}" + "".join(" " * 7 if v is None else f"{100 * v:7.1f}" for v in values)


def _table(scores: dict[str, dict[str, Any]], per_type: bool) -> Iterator[str]:
    yield f"{'':<24}{'P':>7}{'R':>7}{'F':>7}"
    for stage, values in scores.items():
        title, prefix = _STAGES[stage]
        yield _row(title, *(values[f"{prefix}_{measure}"] for measure in "prf"))
        yield from (
            _row(f"  {name}", None, values[k]) for k, name in _RECALLS.items() if k in values
        )
        for name, each in values.get(f"{prefix}_per_type", {}).items() if per_type else ():
            yield _row(f"  {name}", *each.values())


def evaluate(
    gold: Annotated[Path, typer.Argument(help="A labelled corpus, in any format of `convert`.")],
    model: Model = None,
    per_type: Annotated[bool, typer.Option("--per-type", help="Show each tag and label.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, not a table.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Also write JSON here.")
    ] = None,
    encoding: Encoding = None,
    overrides: Overrides = None,
) -> None:
    """Score each stage, and the whole pipeline from raw text."""
    refuse_overwriting(output, [gold], is_corpus=True)
    faults = Faults()
    records = list(read_corpus(gold, encoding=encoding, report=faults))
    faults.exit_if_any()
    scores = evaluation.evaluate(load_model(model, overrides or ()), records)
    if not scores:
        raise ProcflowError(f'{gold} has no labels to score against. Give its records "nodes".')
    text = json.dumps(scores, ensure_ascii=False, indent=2)
    print(text if as_json else "\n".join(_table(scores, per_type)))
    if output:
        with replacing(output) as file:
            file.write(text + "\n")
