"""Concept recognition: foods, tools, actions, or whatever tags the corpus has."""

from .recognizer import ConceptRecognizer

__all__ = ["ConceptRecognizer"]
