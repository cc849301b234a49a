"""Adapting to a domain: finding what is worth labelling, and making labels of the answers."""

from .answers import Answer, to_records
from .choosing import suggest
from .spots import KINDS, Spot

__all__ = ["KINDS", "Answer", "Spot", "suggest", "to_records"]
