"""Flow graphs from procedural text, for spaCy."""

from . import factories  # noqa: F401  (registers the components)
from .errors import ProcflowError
from .graph import Arc, FlowGraph, Ingredient, Node, Value
from .lexicon import Entry
from .pipeline import add_words, load

__version__ = "0.1.0"
__all__ = [
    "Arc",
    "Entry",
    "FlowGraph",
    "Ingredient",
    "Node",
    "ProcflowError",
    "Value",
    "add_words",
    "load",
]
