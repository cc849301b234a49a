"""Parsing a stream of records, in order, in one process or several."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Generic, TypeVar

from spacy.language import Language
from spacy.tokens import Doc

from ..errors import ProcflowError
from ..formats import Fault, Record
from ..formats.faults import Report
from ..pipeline import make_docs, parse
from ..text.characters import lacks_japanese
from .common import load_model, notice
from .workers import map_in_order

T = TypeVar("T")
_CHUNK_SIZE = 32
_SECONDS_BETWEEN_NOTICES = 5
# spaCy keeps every word that it meets. Past this many, a chunk's new words are forgotten with it.
_MOST_KEPT_WORDS = 30_000
# A Dask worker may have several threads, and forgetting is safe for only one.
_ONE_AT_A_TIME = threading.Lock()
# Each process loads a model once; one that is forked has its parent's already.
cached_model = lru_cache(maxsize=1)(load_model)


@dataclass(frozen=True)
class Job(Generic[T]):
    """What to do with each chunk of records. It goes to other processes, so it holds no model."""

    model: str | None
    render: Callable[[Record, Doc], T]
    keep_concepts: bool = False
    words_only: bool = False
    overrides: tuple[str, ...] = ()

    def __call__(self, records: Sequence[Record]) -> list[T | Fault]:
        with _ONE_AT_A_TIME:
            nlp = cached_model(self.model, self.overrides)
            with nlp.memory_zone() if len(nlp.vocab) > _MOST_KEPT_WORDS else nullcontext():
                return self._results(nlp, records)

    def _results(self, nlp: Language, records: Sequence[Record]) -> list[T | Fault]:
        try:
            if self.words_only:
                docs = make_docs(nlp, records, keep_concepts=self.keep_concepts)
            else:
                docs = parse(nlp, records, keep_concepts=self.keep_concepts)
        except ProcflowError as error:
            if len(records) == 1:
                return [Fault(records[0].file, records[0].line, str(error))]
            return [result for record in records for result in self._results(nlp, [record])]
        results: list[T | Fault] = []
        for record, doc in zip(records, docs, strict=True):
            if nlp.lang == "ja" and lacks_japanese(record.text):
                message = (
                    "the text doesn't look Japanese, and this model reads Japanese. See --model"
                )
                results.append(Fault(record.file, record.line, message, loses_data=False))
            results.append(self.render(record, doc))
        return results


def run_in_chunks(
    job: Job[T],
    records: Iterable[Record],
    processes: int,
    report: Report,
    scheduler: str | None = None,
) -> Iterator[tuple[list[Record], list[T]]]:
    """Some records at a time, with the results of those that didn't fail."""
    stream, count = iter(records), 0
    chunks = iter(lambda: list(islice(stream, _CHUNK_SIZE)), [])
    began = shown = time.monotonic()
    for chunk, results in map_in_order(job, chunks, processes, scheduler):
        for result in results:
            if isinstance(result, Fault):
                report(result)
        yield chunk, [result for result in results if not isinstance(result, Fault)]
        count, now = count + len(chunk), time.monotonic()
        if now - shown > _SECONDS_BETWEEN_NOTICES:
            notice(f"progress: {count:,} texts, {count / (now - began):,.0f} a second")
            shown = now


def run(job: Job[T], records: Iterable[Record], processes: int, report: Report) -> Iterator[T]:
    for _, results in run_in_chunks(job, records, processes, report):
        yield from results
