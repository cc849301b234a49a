"""Parsing a stream of records, in order, in one process or several."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Generic, TypeVar

from spacy.tokens import Doc

from ..errors import ProcflowError
from ..formats import Fault, Record
from ..formats.faults import Report
from ..pipeline import make_doc, parse
from ..text.characters import lacks_japanese
from .common import load_model

T = TypeVar("T")
_CHUNK_SIZE = 32
# Each process loads a model once; one that is forked has its parent's already.
cached_model = lru_cache(maxsize=1)(load_model)


@dataclass(frozen=True)
class Job(Generic[T]):
    """What to do with each chunk of records. It goes to other processes, so it holds no model."""

    model: str | None
    render: Callable[[Record, Doc], T]
    keep_concepts: bool = False
    words_only: bool = False

    def __call__(self, records: Sequence[Record]) -> list[T | Fault]:
        nlp = cached_model(self.model)
        try:
            if self.words_only:
                docs = [make_doc(nlp, r, keep_concepts=self.keep_concepts) for r in records]
            else:
                docs = parse(nlp, records, keep_concepts=self.keep_concepts)
        except ProcflowError as error:
            if len(records) == 1:
                return [Fault(records[0].file, records[0].line, str(error))]
            return [result for record in records for result in self([record])]
        results: list[T | Fault] = []
        for record, doc in zip(records, docs, strict=True):
            if nlp.lang == "ja" and lacks_japanese(record.text):
                message = (
                    "the text doesn't look Japanese, and this model reads Japanese. See --model"
                )
                results.append(Fault(record.file, record.line, message, loses_data=False))
            results.append(self.render(record, doc))
        return results


def _results(
    job: Job[T], chunks: Iterable[list[Record]], processes: int
) -> Iterator[list[T | Fault]]:
    if processes == 1:
        yield from map(job, chunks)
        return
    with ProcessPoolExecutor(processes) as pool:
        # Only a few chunks are under way at once, so memory stays flat over any input.
        pending: deque[Future[list[T | Fault]]] = deque()
        for chunk in chunks:
            pending.append(pool.submit(job, chunk))
            if len(pending) > 2 * processes:
                yield pending.popleft().result()
        yield from (future.result() for future in pending)


def run(job: Job[T], records: Iterable[Record], processes: int, report: Report) -> Iterator[T]:
    stream = iter(records)
    for results in _results(job, iter(lambda: list(islice(stream, _CHUNK_SIZE)), []), processes):
        for result in results:
            if isinstance(result, Fault):
                report(result)
            else:
                yield result
