"""Parsing a stream of records, in order, in one process or several."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from ..errors import ProcflowError
from ..formats import Fault, Record
from ..pipeline import make_doc, parse
from .common import load_model
from .views import VIEWS, Format

_CHUNK_SIZE = 32
Result = str | Fault
# Each process loads a model once; one that is forked has its parent's already.
cached_model = lru_cache(maxsize=1)(load_model)


@dataclass(frozen=True)
class Job:
    model: str | None
    format: Format
    keep_concepts: bool

    def __call__(self, records: Sequence[Record]) -> list[Result]:
        nlp = cached_model(self.model)
        try:
            if self.format is Format.tokens:
                docs = [
                    make_doc(nlp, record, keep_concepts=self.keep_concepts) for record in records
                ]
            else:
                docs = parse(nlp, records, keep_concepts=self.keep_concepts)
        except ProcflowError as error:
            if len(records) == 1:
                return [Fault(records[0].file, records[0].line, str(error))]
            return [result for record in records for result in self([record])]
        return list(map(VIEWS[self.format], records, docs))


def run(job: Job, records: Iterable[Record], processes: int) -> Iterator[Result]:
    stream = iter(records)
    chunks = iter(lambda: list(islice(stream, _CHUNK_SIZE)), [])
    if processes == 1:
        for chunk in chunks:
            yield from job(chunk)
        return
    with ProcessPoolExecutor(processes) as pool:
        # Only a few chunks are under way at once, so memory stays flat over any input.
        pending: deque[Future[list[Result]]] = deque()
        for chunk in chunks:
            pending.append(pool.submit(job, chunk))
            if len(pending) > 2 * processes:
                yield from pending.popleft().result()
        for future in pending:
            yield from future.result()
