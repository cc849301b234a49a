"""What the accuracy benchmarks share: fitting a config's pipeline, and printing tables."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.util import load_config, load_model_from_config

from spacy_procflow.formats import Record
from spacy_procflow.formats.docs import to_reference


def examples(nlp: Language, records: Iterable[Record]) -> list[Example]:
    return [Example(nlp.make_doc(r.text), to_reference(r, nlp.vocab)) for r in records]


def fit(config: str | Path, records: Sequence[Record], overrides: dict[str, Any]) -> Language:
    """As `spacy train` does."""
    nlp = load_model_from_config(load_config(config, overrides), auto_fill=True)
    nlp.initialize(lambda: examples(nlp, records))
    return nlp


def spread(records: Sequence[Record], count: int | None) -> list[Record]:
    """That many, evenly from all of a corpus."""
    count = min(count or len(records), len(records))
    return [records[number * len(records) // count] for number in range(count)]


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """In Markdown, with shares as percentages."""
    for row in [header, ["---"] * len(header), *rows]:
        cells = (f"{100 * cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
    print()
