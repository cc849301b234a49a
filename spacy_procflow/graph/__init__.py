"""The flow graph, and what is done with one."""

from .model import Arc, FlowGraph, Node

__all__ = ["Arc", "FlowGraph", "Node"]
