"""Mapping a function over a stream, in order: here, in several processes, or on a Dask cluster."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import parent_process
from typing import Any, TypeVar

from ..errors import ProcflowError
from .common import notice

A = TypeVar("A")
B = TypeVar("B")


def _in_order(
    submit: Callable[[A], Any], items: Iterable[A], workers: int
) -> Iterator[tuple[A, Any]]:
    # Only a few items are under way at once, so memory stays flat over any input.
    pending: deque[tuple[A, Any]] = deque()
    for item in items:
        pending.append((item, submit(item)))
        if len(pending) > 3 * workers:
            first, future = pending.popleft()
            yield first, future.result()
    yield from ((item, future.result()) for item, future in pending)


def _end_with_parent() -> None:
    """A pool's processes would otherwise wait for ever when the command is killed."""

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _on_cluster(job: Callable[[A], B], items: Iterable[A], address: str) -> Iterator[tuple[A, B]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError as error:
        raise ProcflowError(
            "--scheduler needs Dask. "
            'Run: pip install "spacy-procflow[dask]" (or ".[dask]" in a clone)'
        ) from error
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ProcflowError(
            f"no Dask scheduler answers at {address}. Start one with: dask scheduler"
        ) from error
    with client:
        threads = sum(client.nthreads().values())
        if not threads:
            notice(f"Waiting for a worker. Start one with: dask worker {address} --nthreads 1")
        workers = max(threads, 4)
        try:
            yield from _in_order(lambda item: client.submit(job, item, pure=False), items, workers)
        except KilledWorker as error:
            raise ProcflowError(
                "several workers died on the same texts. Give them more memory, and --resume."
            ) from error


def map_in_order(
    job: Callable[[A], B], items: Iterable[A], processes: int = 1, scheduler: str | None = None
) -> Iterator[tuple[A, B]]:
    """Each item with its result."""
    if scheduler:
        yield from _on_cluster(job, items, scheduler)
    elif processes == 1:
        yield from ((item, job(item)) for item in items)
    else:
        try:
            with ProcessPoolExecutor(processes, initializer=_end_with_parent) as pool:
                yield from _in_order(lambda item: pool.submit(job, item), items, processes)
        except BrokenProcessPool as error:
            raise ProcflowError(
                "a worker process was killed, perhaps for lack of memory. Lower -j, and run again."
            ) from error
