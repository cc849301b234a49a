"""Features as 64-bit keys, made and looked up a whole array at a time."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from .. import kernels
from .arrays import Ints, Keys, running_total

# Stored weights are found by these hashes: changing a constant changes the format.
_BASE = 0x9E3779B97F4A7C15
_JOIN = np.uint64(0xD6E8FEB86659FD93)
_SPREAD = np.uint64(0xFF51AFD7ED558CCD)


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
        bits = len(keys).bit_length() + 2
        self._shift = np.uint64(64 - bits)
        # Each slot has a chain of the rows whose keys fall in it, which ends at the unknown row.
        firsts = np.full(1 << bits, len(keys), np.int32)
        nexts = np.full(len(keys) + 1, len(keys), np.int32)
        rows, slots = np.arange(len(keys)), self._slots(keys)
        while len(rows):
            nexts[rows] = firsts[slots]
            firsts[slots] = rows
            displaced = firsts[slots] != rows
            rows, slots = rows[displaced], slots[displaced]
        self.tables = firsts, nexts, np.append(keys, np.uint64(0))

    def __len__(self) -> int:
        return len(self.keys)

    def _slots(self, keys: Keys) -> Ints:
        return ((keys * _BASE) >> self._shift).view(np.int64)

    def __call__(self, keys: Keys) -> Ints:
        flat = keys.ravel()
        if kernels.compiled:
            rows = np.empty(len(flat), np.int64)
            kernels.compiled.look_up(rows, flat, *self.tables)
            return rows.reshape(keys.shape)
        firsts, nexts, checks = self.tables
        rows = firsts.take(self._slots(flat)).astype(np.int64)
        wrong = np.flatnonzero((checks.take(rows) != flat) & (rows < len(self)))
        while len(wrong):
            rows[wrong] = further = nexts[rows[wrong]]
            wrong = wrong[(checks[further] != flat[wrong]) & (further < len(self))]
        return rows.reshape(keys.shape)

    @classmethod
    def of_frequent(cls, keys: Keys, min_count: int) -> "KeyIndex":
        distinct, counts = np.unique(keys, return_counts=True)
        return cls(distinct[counts >= min_count])
