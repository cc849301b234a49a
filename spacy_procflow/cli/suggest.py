import sys
from pathlib import Path
from typing import Annotated

import typer

from .. import adapting
from ..adapting import terminal
from ..adapting.sheet import PLACES, QUESTIONS, Row, Sheet
from ..concepts import ConceptRecognizer
from ..errors import ProcflowError
from ..formats import Fault, Record, read_corpus, write_corpus
from ..formats.detection import is_companion, listed_reader
from ..formats.docs import to_record
from ..formats.sources import files_under
from ..pipeline import parse
from .common import Encoding, Faults, Model, TextColumn, load_model, notice, read_all


def _rows(sheet: Sheet) -> list[Row]:
    faults, items = Faults(), list(sheet.rows())
    for item in items:
        if isinstance(item, Fault):
            faults(item)
    faults.exit_if_any()
    return [item for item in items if isinstance(item, Row)]


def _next_key() -> str:
    if not sys.stdin.isatty():
        while (key := sys.stdin.read(1)).isspace():
            pass
        return key
    try:
        return typer.getchar()
    except (KeyboardInterrupt, EOFError):
        return ""


def _add_questions(
    sheet: Sheet,
    records: list[Record],
    model: str | None,
    count: int,
    kinds: list[str],
    tags: list[str],
) -> None:
    nlp = load_model(model)
    pipes = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, ConceptRecognizer)]
    sheet.tags = list(dict.fromkeys([*sheet.tags, *(t for p in pipes for t in p.labels), *tags]))
    docs = parse(nlp, records)
    asked = {(s.kind, sheet.texts[s.text].text, s.start, s.end) for s in sheet.spots}
    if questions := adapting.suggest(nlp, docs, count, kinds=kinds, asked=asked):
        sheet.add(questions, [to_record(doc) for doc in docs])
    else:
        notice("The pipeline has no doubts of these kinds left. Give it more text.")


def suggest(
    raw: Annotated[
        list[Path] | None,
        typer.Argument(help="Texts, as `parse` takes them. Leave them out to resume."),
    ] = None,
    out: Annotated[
        Path, typer.Option("--output", "-o", help="The folder for questions and answers.")
    ] = Path("answers"),
    count: Annotated[int, typer.Option("--count", "-n", min=1, help="How many questions.")] = 40,
    kind: Annotated[
        list[str] | None, typer.Option(help=f"Only this kind: {', '.join(adapting.KINDS)}.")
    ] = None,
    new_tag: Annotated[
        list[str] | None, typer.Option(help="Offer a concept tag that the pipeline lacks.")
    ] = None,
    more: Annotated[
        bool, typer.Option("--more", help="Add questions even though some are still open.")
    ] = False,
    ask: Annotated[
        bool | None, typer.Option(help="Ask one key at a time. Default: at a terminal.")
    ] = None,
    model: Model = None,
    encoding: Encoding = None,
    text_column: TextColumn = None,
) -> None:
    """Find what is most worth labelling in raw text, and ask about it.

    Answer at the terminal, or edit questions.txt in the folder. Run it again to resume.
    """
    if unknown := [name for name in kind or () if name not in adapting.KINDS]:
        raise ProcflowError(
            f"--kind {unknown[0]} is unknown. Choose from {', '.join(adapting.KINDS)}"
        )
    if odd := [tag for tag in new_tag or () if not (tag[:1].isupper() and tag.isidentifier())]:
        raise ProcflowError(f"--new-tag {odd[0]!r} could pass for a key. Write it like Part")
    sheet = Sheet(out)
    if not raw and not sheet.spots:
        raise ProcflowError(f"{out} has no questions to resume. Name some raw text.")
    if raw and (more or all(row.key for row in _rows(sheet))):
        faults = Faults()
        records = list(read_all(raw, encoding, text_column, faults))
        faults.exit_if_any()
        kinds = list(dict.fromkeys(kind or adapting.KINDS))
        _add_questions(sheet, records, model, count, kinds, new_tag or [])
    elif raw:
        notice("Resuming the open questions. To add new ones as well, give --more.")
    if not (rows := _rows(sheet)):
        return
    if sys.stdin.isatty() and sys.stdout.isatty() if ask is None else ask:
        terminal.ask(sheet, rows, _next_key)
    else:
        print("\n".join(sheet.lines).strip())
    notice(
        f"{sum(bool(row.key) for row in rows)} of {len(rows)} places are answered in {sheet.file}. "
        f"Retrain with: spacy project run adapt . --vars.answers {out}"
    )


def answers(
    source: Annotated[
        Path, typer.Argument(help="A folder from `suggest`. Corpus files in it are read too.")
    ],
    out: Annotated[Path, typer.Argument(help="Ends in .spacy, .jsonl or .kytea.")],
) -> None:
    """Turn the answers to `suggest` into records with partial labels, to train on."""
    faults, records = Faults(), []
    for file in files_under(source):
        if file.name == QUESTIONS:
            sheet = Sheet(file.parent)
            given = list(filter(None, map(sheet.answer, _rows(sheet))))
            records += adapting.to_records(sheet.texts, given)
        elif file.resolve() == out.resolve() or file.name == PLACES:
            continue
        elif file == source or listed_reader(file, None):
            records += read_corpus(file, report=faults)
        elif not is_companion(file):
            faults(Fault(str(file), None, "holds no labels. Skipped", loses_data=False))
    faults.exit_if_any()
    if not records:
        raise ProcflowError(
            f"{source} holds no answers yet. Give some with: procflow suggest -o {source}"
        )
    for loss in write_corpus(records, out):
        notice(f"notice: {out} can't hold everything: {loss}")
    notice(f"Wrote {len(records)} labelled texts to {out}")
