"""What our spaCy components share: saving, loading, batching and a lexicon."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from spacy.pipeline import Pipe
from spacy.tokens import Doc

from .errors import ProcflowError
from .learning.storage import State, pack, unpack
from .learning.threads import one_thread
from .learning.training import logger

T = TypeVar("T", Doc, str)
S = TypeVar("S", bound="Stored")
# Larger batches only fall out of the processor's cache.
_WORDS_IN_A_BATCH, _DOCS_IN_A_BATCH = 5000, 32


def in_batches(stream: Iterable[T]) -> Iterator[list[T]]:
    batch, words = [], 0
    for doc in stream:
        batch.append(doc)
        words += len(doc) + 1
        if words >= _WORDS_IN_A_BATCH or len(batch) == _DOCS_IN_A_BATCH:
            yield batch
            batch, words = [], 0
    if batch:
        yield batch


class Stored:
    """spaCy's serialisation methods, for an object that can give and take its state."""

    name: str

    def to_state(self) -> State:
        raise NotImplementedError

    def restore(self, state: State) -> None:
        raise NotImplementedError

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return pack(self.to_state())

    def from_bytes(self: S, data: bytes, *, exclude: Iterable[str] = ()) -> S:
        self.restore(unpack(data, f"The model of {self.name}"))
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        (Path(path) / "model.zip").write_bytes(self.to_bytes())

    def from_disk(self: S, path: str | Path, *, exclude: Iterable[str] = ()) -> S:
        file = Path(path) / "model.zip"
        if not file.is_file():
            raise ProcflowError(f"{file} is missing. Reinstall the pipeline, or train it again.")
        self.restore(unpack(file.read_bytes(), str(file)))
        return self


class BatchPipe(Stored, Pipe):
    """A component that is fitted whole in `initialize`, and predicts for batches of Docs."""

    def predict(self, docs: Sequence[Doc]) -> list[Any]:
        raise NotImplementedError

    def set_annotations(self, docs: Sequence[Doc], predictions: list[Any]) -> None:
        raise NotImplementedError

    @one_thread()
    def _annotate(self, docs: Sequence[Doc]) -> None:
        self.set_annotations(docs, self.predict(docs))

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        for docs in in_batches(stream):
            try:
                self._annotate(docs)
            except Exception:
                # One by one, so that spaCy's error handler gets only the Docs that fail.
                yield from super().pipe(docs)
            else:
                yield from docs

    def untrained(self) -> ProcflowError:
        return ProcflowError(
            f"The component {self.name} is not trained. Load a trained pipeline, or train one "
            "with: spacy project run train"
        )


def show_progress() -> None:
    """Fitting takes minutes inside `initialize`, where `spacy train` prints nothing itself."""
    if logger.level == logging.NOTSET and not logger.hasHandlers():
        handler = logging.StreamHandler()
        handler.setFormatter(logging.Formatter("[%(asctime)s] %(message)s", "%H:%M:%S"))
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
