"""Loading a pipeline, teaching it words, and running it over records."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from .aligning import as_given, with_concepts
from .annotations import get_graph, set_graph
from .concepts import ConceptRecognizer
from .errors import ProcflowError
from .formats.docs import add_details
from .formats.record import Record
from .lexicon import Entry, Lexicon, read_entries
from .steps import StepFinder

DEFAULT_PIPELINE = Path(__file__).parent / "data" / "ja_procflow"


def load(name: str | Path | None = None, **options: Any) -> Language:
    """This package's Japanese recipe pipeline, or the one named. Options go to `spacy.load`."""
    return spacy.load(DEFAULT_PIPELINE if name is None else name, **options)


def add_words(nlp: Language, words: Iterable[Entry] | str | Path) -> None:
    """Add entries, or a word list's file, to every component. `nlp.to_disk` keeps them."""
    entries = read_entries(Path(words)) if isinstance(words, str | Path) else list(words)
    parts: list[Any] = [nlp.tokenizer, *(component for _, component in nlp.components)]
    tags = {tag for part in parts if isinstance(part, ConceptRecognizer) for tag in part.labels}
    for entry in entries:
        if not entry.name.strip() or (tags and entry.tag not in tags):
            raise ProcflowError(
                f"Can't add {entry.name!r} with the tag {entry.tag!r}. A word needs a name, and "
                f"one of these tags: {', '.join(sorted(tags))}"
            )
    extended: dict[int, Lexicon] = {}
    for part in parts:
        if isinstance(old := getattr(part, "lexicon", None), Lexicon):
            if id(old) not in extended:
                extended[id(old)] = Lexicon(old.dictionary, old.word_list.with_added(entries))
            part.lexicon = extended[id(old)]


def make_docs(
    nlp: Language, records: Sequence[Record], *, keep_concepts: bool = False
) -> list[Doc]:
    """The records as input for the components, perhaps with their nodes as entities."""
    finders = [pipe for _, pipe in nlp.pipeline if isinstance(pipe, StepFinder)]
    for record in records:
        for finder in finders:
            finder.check_length(record.text)
        if keep_concepts and record.graph is None:
            raise ProcflowError(
                'There are no concepts to keep. Give the record "nodes", in a .jsonl file.'
            )
    texts, batched = (record.text for record in records), getattr(nlp.tokenizer, "pipe", None)
    docs = batched(texts) if batched else map(nlp.tokenizer, texts)
    return [
        add_details(with_concepts(doc, r.graph.nodes) if keep_concepts and r.graph else doc, r)
        for doc, r in zip(docs, records, strict=True)
    ]


def make_doc(nlp: Language, record: Record, *, keep_concepts: bool = False) -> Doc:
    return make_docs(nlp, [record], keep_concepts=keep_concepts)[0]


def parse(nlp: Language, records: Sequence[Record], *, keep_concepts: bool = False) -> list[Doc]:
    """With `keep_concepts`, each record's nodes are taken as given, and only arcs are found."""
    docs = make_docs(nlp, records, keep_concepts=keep_concepts)
    for _, component in nlp.pipeline:
        if keep_concepts and isinstance(component, ConceptRecognizer):
            continue
        batched = getattr(component, "pipe", None)
        docs = list(batched(docs) if batched else map(component, docs))
    for doc, record in zip(docs, records, strict=True):
        if keep_concepts and record.graph and (graph := get_graph(doc)):
            set_graph(doc, as_given(graph, record.graph.nodes))
    return docs
