"""The flow graph, and what is done with one."""

from .model import FlowGraph
from .parts import Arc, Node
from .values import Ingredient, Value

__all__ = ["Arc", "FlowGraph", "Ingredient", "Node", "Value"]
