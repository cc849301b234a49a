"""What the fitted models share: folds, parallel fits, progress, and gradient descent."""

import logging
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from .arrays import Floats, Ints
from .layers import Layers
from .threads import one_thread

logger = logging.getLogger("spacy_procflow")
T = TypeVar("T")


def folds(count: int, parts: int) -> list[Ints]:
    """Runs of neighbours, so that one author's texts mostly fall in one fold."""
    return np.array_split(np.arange(count), min(parts, count))


def in_parallel(jobs: Sequence[Callable[[], T]], workers: int = 2) -> list[T]:
    """Run fits side by side, each on one thread, so that results don't depend on the cores."""
    from joblib import Parallel, cpu_count, delayed

    workers = max(1, min(workers, cpu_count(), len(jobs)))
    return list(Parallel(workers, max_nbytes=None)(delayed(_on_one_thread)(job) for job in jobs))


def _on_one_thread(job: Callable[[], T]) -> T:
    with one_thread():
        return job()


def descend(
    add_gradients: Callable[[Layers, Ints], None],
    sizes: Ints,
    *,
    epochs: int,
    batch_size: int,
    seed: int,
    rate: float = 6e-3,
    decay: float = 0.2,
) -> dict[str, Floats]:
    """Fit a network by AdamW, on batches of documents of about the same size."""
    random = np.random.default_rng(seed)
    layers = Layers({}, random)
    batch_count = max(len(sizes) // batch_size, min(len(sizes), 8))
    steps = epochs * batch_count
    moments: dict[str, tuple[Floats, Floats]] = {}
    step = 0
    for _ in range(epochs):
        by_size = np.argsort(sizes * random.uniform(0.7, 1.4, len(sizes)))
        batches = np.array_split(by_size, batch_count)
        for number in random.permutation(batch_count):
            add_gradients(layers, batches[number])
            step += 1
            pace = rate * min(step / (0.05 * steps), 1 - (step - 1) / steps)
            corrected = pace * (1 - 0.98**step) ** 0.5 / (1 - 0.9**step)
            for name, gradient in layers.gradients.items():
                if name not in moments:
                    moments[name] = np.zeros_like(gradient), np.zeros_like(gradient)
                mean, square = moments[name]
                # The offsets keep idle weights' moments out of slow subnormal numbers.
                mean += 0.1 * (gradient - mean + 1e-20)
                square += 0.02 * (gradient * gradient - square + 1e-20)
                layers.weights[name] *= 1 - pace * decay
                layers.weights[name] -= corrected * mean / (np.sqrt(square) + 1e-4)
    return layers.weights
