"""Features written as strings, and their keys."""

from collections.abc import Sequence
from functools import lru_cache
from hashlib import blake2b

import numpy as np

from ..learning.arrays import Keys


@lru_cache(maxsize=1 << 16)
def key_of(feature: str) -> int:
    data = feature.encode("utf-8", "replace")
    return int.from_bytes(blake2b(data, digest_size=8).digest(), "little")


def as_keys(features: Sequence[Sequence[str]]) -> Keys:
    """From each word's features to keys as (template, word), where 0 pads the shorter lists."""
    keys = np.zeros((max(map(len, features)), len(features)), np.uint64)
    for word, own in enumerate(features):
        keys[: len(own), word] = [key_of(feature) for feature in own]
    return keys
