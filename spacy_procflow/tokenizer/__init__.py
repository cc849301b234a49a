"""Word segmentation that decides each gap between two characters on its own."""

from .pointwise import PointwiseTokenizer

__all__ = ["PointwiseTokenizer"]
