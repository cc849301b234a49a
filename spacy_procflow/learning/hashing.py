"""Features as 64-bit keys, made and looked up a whole array at a time."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from .arrays import Ints, Keys, running_total

# Stored weights are found by these hashes: changing a constant changes the format.
_BASE = 0x9E3779B97F4A7C15
_JOIN = np.uint64(0xD6E8FEB86659FD93)
_SPREAD = np.uint64(0xFF51AFD7ED558CCD)
_SHARED = -1


def join(first: Keys, *others: Keys) -> Keys:
    """One key for each combination of values, which may be keys, integers or flags."""
    keys = first.astype(np.uint64)
    for other in others:
        keys *= _JOIN
        np.add(keys, other, out=keys, dtype=np.uint64, casting="unsafe")
    return keys


def feature_keys(templates: Sequence[Keys] | Keys, first: int = 0) -> Keys:
    """Stack columns as (template, item), so that one value differs between templates."""
    keys = np.empty((len(templates), len(templates[0])), np.uint64)
    for row, template in zip(keys, templates, strict=True):
        row[:] = template
    keys += (np.arange(first + 1, first + len(keys) + 1, dtype=np.uint64) * _SPREAD)[:, None]
    return keys


def _powers(base: int, count: int) -> Keys:
    powers = np.full(count, base, np.uint64)
    powers[0] = 1
    return np.cumprod(powers)


@lru_cache(maxsize=6)
def _power_tables(count: int) -> tuple[Keys, Keys]:
    return _powers(_BASE, count), _powers(pow(_BASE, -1, 2**64), count)


class SpanHashes:
    """A rolling hash: equal runs of codes get equal keys, and the empty run gets 0."""

    def __init__(self, codes: Ints) -> None:
        powers, self._inverses = _power_tables(max(4096, 1 << len(codes).bit_length()))
        self._totals = running_total(codes.astype(np.uint64) * _SPREAD * powers[: len(codes)])

    def __call__(self, starts: Ints, ends: Ints) -> Keys:
        return (self._totals[ends] - self._totals[starts]) * self._inverses[starts]


class KeyIndex:
    """Maps distinct keys to their positions, and every other key to `len(index)`."""

    def __init__(self, keys: Keys) -> None:
        self.keys = keys
        self._checks = np.append(keys, np.uint64(0))
        bits = len(keys).bit_length() + 3
        self._shift = np.uint64(64 - bits)
        slots = self._slots(keys)
        positions = np.arange(len(keys), dtype=np.int32)
        self._table = np.full(1 << bits, len(keys), np.int32)
        self._table[slots] = positions
        self._table[slots[self._table[slots] != positions]] = _SHARED
        # The few keys that share a slot are found by binary search instead.
        shared = np.flatnonzero(self._table[slots] == _SHARED)
        self._shared_rows = shared[np.argsort(keys[shared])]
        self._shared_keys = keys[self._shared_rows]

    def __len__(self) -> int:
        return len(self.keys)

    def _slots(self, keys: Keys) -> Ints:
        return ((keys * _BASE) >> self._shift).view(np.int64)

    def __call__(self, keys: Keys) -> Ints:
        flat = keys.ravel()
        rows = self._table.take(self._slots(flat)).astype(np.intp)
        shared = np.flatnonzero(rows == _SHARED)
        if len(shared):
            places = np.searchsorted(self._shared_keys, flat[shared])
            rows[shared] = self._shared_rows.take(places, mode="clip")
        np.putmask(rows, self._checks.take(rows) != flat, len(self))
        return rows.reshape(keys.shape)

    @classmethod
    def of_frequent(cls, keys: Keys, min_count: int) -> "KeyIndex":
        distinct, counts = np.unique(keys, return_counts=True)
        return cls(distinct[counts >= min_count])
