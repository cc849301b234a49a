"""Array types, and small operations that NumPy lacks."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Keys are uint64 hashes; the other names say what an array holds, at any width.
Keys = NDArray[Any]
Ints = NDArray[Any]
Floats = NDArray[Any]
Flags = NDArray[Any]

IMPOSSIBLE = -1e4


def running_total(values: NDArray[Any]) -> NDArray[Any]:
    """Sums of the first 0, 1, 2… values, so that a range's sum is one subtraction."""
    totals = np.zeros(len(values) + 1, np.uint64 if values.dtype == np.uint64 else np.int64)
    np.cumsum(values, out=totals[1:])
    return totals


def padded(values: NDArray[Any], width: int, fill: int = 0) -> NDArray[Any]:
    result = np.full(len(values) + 2 * width, fill, values.dtype)
    result[width : width + len(values)] = values
    return result


def window(values: NDArray[Any], reach: int, fill: int = 0) -> dict[int, NDArray[Any]]:
    """For each offset within `reach`, the value that far from each position."""
    wide = padded(values, reach, fill)
    return {n: wide[reach + n : reach + n + len(values)] for n in range(-reach, reach + 1)}


def around(values: Keys, groups: Ints, reach: int) -> dict[int, Keys]:
    """For each offset, the value that far away, or 0 if that lies in another group."""
    offsets = np.arange(-reach, reach + 1)
    places = np.arange(len(values)) + offsets[:, None]
    inside = (places >= 0) & (places < len(values)) & (groups.take(places, mode="clip") == groups)
    return dict(zip(offsets.tolist(), values.take(places, mode="clip") * inside, strict=True))


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """`arange(start, start + length)` for each pair, joined."""
    totals = running_total(lengths)
    return np.repeat(starts - totals[:-1], lengths) + np.arange(totals[-1])


def run_starts(values: NDArray[Any]) -> Ints:
    """Where each run of equal values begins."""
    changes = np.ones(len(values), bool)
    changes[1:] = values[1:] != values[:-1]
    return np.flatnonzero(changes)


def ranks_in_groups(scores: Floats, groups: Ints) -> Ints:
    """Each score's rank in its group, from 0 for the highest. The groups must be sorted."""
    starts = run_starts(groups)
    firsts = np.repeat(starts, np.diff(starts, append=len(groups)))
    ranks = np.empty(len(groups), np.int64)
    ranks[np.lexsort((-scores, groups))] = np.arange(len(groups)) - firsts
    return ranks


def next_marked(marked: Flags) -> Ints:
    """The nearest marked position after each one, or the length where there is none."""
    places = np.append(np.flatnonzero(marked), len(marked))
    return places[np.cumsum(marked)]


def previous_marked(marked: Flags) -> Ints:
    """The nearest marked position before each one, or -1."""
    places = np.append(-1, np.flatnonzero(marked))
    return places[np.cumsum(marked) - marked]


def at_least(values: Floats, floor: float, out: Floats | None = None) -> Floats:
    """Four times as quick as `np.maximum` with one number."""
    return np.clip(values, floor, np.inf, out=out)


def log_softmax(scores: Floats, starts: Ints | None = None) -> Floats:
    """Normalise each row, or each whole group of rows if `starts` says where groups begin."""
    if starts is None:
        shifted = scores - scores.max(axis=1, keepdims=True)
        return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))
    flat, edges = scores.ravel(), starts * scores.shape[1]
    sizes = np.diff(edges, append=len(flat))
    shifted = flat - np.repeat(np.maximum.reduceat(flat, edges), sizes)
    # The floor keeps exp() out of subnormal numbers, which are very slow.
    totals = np.add.reduceat(np.exp(at_least(shifted, -40)), edges)
    return (shifted - np.repeat(np.log(totals), sizes)).reshape(scores.shape)


def probabilities(log_values: Floats) -> Floats:
    return np.exp(at_least(log_values, -30))


def sigmoid(log_odds: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(0.5 * log_odds)
