"""Finding the arcs between concepts."""

from .parser import FlowParser

__all__ = ["FlowParser"]
