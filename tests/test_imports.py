"""Imports point one way. Those inside a function, or only for types, count too."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "spacy_procflow"
# Each part may import only from the lines below its own, so there can be no cycle.
LAYERS = [
    "__main__",
    "cli project",
    "__init__",
    "adapting evaluation factories search",
    "pipeline resources",
    "parser recipes routes syntax",
    "concepts tokenizer",
    "examples",
    "steps",
    "component",
    "formats",
    "aligning batches",
    "boundaries partial tree",
    "annotations",
    "english graph japanese words",
    "lexicon",
    "text",
    "learning",
    "errors kernels",
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer.split()}


def part_of(file):
    return file.relative_to(PACKAGE).parts[0].removesuffix(".py")


def imports_of(part):
    """Each file of a part, with the dotted name of each thing that it imports."""
    for file in (file for file in PACKAGE.rglob("*.py") if part_of(file) == part):
        package = ".".join(file.relative_to(PACKAGE.parent).parent.parts)
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((file, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), package)
                yield from ((file, f"{module}.{alias.name}") for alias in node.names)


def test_every_part_has_a_layer():
    assert set(map(part_of, PACKAGE.rglob("*.py"))) == set(DEPTH)


@pytest.mark.parametrize("part", DEPTH)
def test_imports_point_down(part):
    for file, name in imports_of(part):
        top, target, *_ = *name.split("."), "__init__"
        if top == PACKAGE.name and target != part:
            # What is no part, such as `__version__`, comes from the package's own `__init__`.
            depth = DEPTH.get(target, DEPTH["__init__"])
            assert depth > DEPTH[part], f"{file} imports {name}, which is not in a lower layer"


def test_learning_knows_no_spacy():
    assert [name for _, name in imports_of("learning") if name.split(".")[0] == "spacy"] == []
