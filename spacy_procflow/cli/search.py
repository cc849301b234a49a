import json
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer
from spacy.tokens import Doc

from .. import pipeline
from ..annotations import gold_graph
from ..errors import ProcflowError
from ..formats import Fault, Record
from ..formats.overwriting import refuse_overwriting
from ..graph.showing import printable
from ..search.index import RecipeIndex
from ..search.stored import StoredRecipe, identify
from .batch import Job, cached_model, run
from .common import (
    Encoding,
    Faults,
    Jobs,
    Model,
    Overrides,
    TextColumn,
    load_model,
    notice,
    read_all,
)
from .views import parsed

_RECIPES_IN_A_COMMIT = 200


def _entry(record: Record, doc: Doc) -> StoredRecipe:
    return StoredRecipe.of(parsed(record, doc), record)


def _not_yet_stored(
    records: Iterable[Record], stored: RecipeIndex, faults: Faults
) -> Iterator[Record]:
    first_with: dict[str, int] = {}
    for record in records:
        id_ = str(identify(record))
        is_new = id_ not in first_with
        if first_with.setdefault(id_, hash(record.text)) != hash(record.text):
            message = f"the id {record.id!r} is taken by an earlier text. Give each its own"
            faults(Fault(record.file, record.line, message))
        elif is_new and not stored.holds(record):
            yield record


def index(
    recipes: Annotated[list[Path], typer.Argument(help="Files or folders, as for `parse`.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The index to make or add to.")],
    model: Model = None,
    jobs: Jobs = 1,
    encoding: Encoding = None,
    text_column: TextColumn = None,
    overrides: Overrides = None,
) -> None:
    """Parse recipes into a search index. Those that it holds already are skipped."""
    refuse_overwriting(output, recipes)
    cached_model(model, tuple(overrides or ()))
    faults, added = Faults(), 0
    with RecipeIndex(output, create=True) as stored:
        before = len(stored)
        records = _not_yet_stored(read_all(recipes, encoding, text_column, faults), stored, faults)
        entries = run(Job(model, _entry, overrides=tuple(overrides or ())), records, jobs, faults)
        while batch := list(islice(entries, _RECIPES_IN_A_COMMIT)):
            stored.add(batch)
            added += len(batch)
        new = len(stored) - before
        replaced = f", replaced {added - new} with the same id" * (added > new)
        notice(f"Added {new}{replaced}; {output} holds {len(stored)}")
    faults.exit_if_any()


def search(
    index: Annotated[Path, typer.Argument(help="A file that `index` made.")],
    query: Annotated[str | None, typer.Argument(help="Such as 玉ねぎを炒めてから煮る")] = None,
    like: Annotated[
        str | None, typer.Option(help="Find procedures like the one with this id.")
    ] = None,
    limit: Annotated[int, typer.Option("--limit", "-n", min=1, help="How many to show.")] = 10,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
    model: Model = None,
) -> None:
    """Find recipes by what they do, best first."""
    if (query is None) == (like is None):
        raise ProcflowError("give either a query, such as 玉ねぎを炒めてから煮る, or --like ID.")
    with RecipeIndex(index) as stored:
        if query is None:
            hits = stored.like(like or "", limit)
        else:
            graph = gold_graph(pipeline.parse(load_model(model), [Record(query, steps=[query])])[0])
            hits = stored.search(graph, limit)
            if not graph.nodes and not hits:
                raise ProcflowError(
                    "the query names no food, tool or action. Try one like 玉ねぎを炒める"
                )
    if not hits:
        notice(
            "No recipe matches. Search goes by what the steps do, as in 玉ねぎを炒める, "
            "or by a part of a title."
        )
    for hit in hits:
        if as_json:
            print(json.dumps(hit._asdict(), ensure_ascii=False))
        else:
            name = printable(f"{hit.id} {hit.title or ''}")
            print(f"{hit.score:.2f}  {name}\n      {printable(hit.passage)}".rstrip())
