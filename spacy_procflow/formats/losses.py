"""What a format could not hold, found by comparing records with what reads back."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from ..graph import FlowGraph
from .record import Record


def _parts(record: Record) -> tuple[Counter[object], Counter[object]]:
    """Concepts and arcs, placed without counting white space, which a format may change."""
    graph = record.graph or FlowGraph()
    places = list(accumulate((not c.isspace() for c in record.text), initial=0))
    nodes = {node: (places[node.start], places[node.end], node.tag) for node in graph.nodes}
    arcs = ((nodes[arc.source], nodes[arc.target], arc.label) for arc in graph.arcs)
    return Counter(nodes.values()), Counter(arcs)


def _labels(record: Record) -> list[object]:
    return [(word.head, word.label, word.pos, word.tag) for word in record.tree or ()]


def _losses(record: Record, back: Record) -> dict[str, int]:
    (nodes, arcs), (nodes_back, arcs_back) = _parts(record), _parts(back)
    same_words = "".join(record.text.split()) == "".join(back.text.split())
    return {
        "concepts left out or renamed": (nodes - nodes_back).total(),
        "arcs left out or renamed": (arcs - arcs_back).total(),
        "texts with changed characters": not same_words,
        "texts with changed white space": same_words and record.text != back.text,
        "ids changed": record.id is not None and str(record.id) != str(back.id),
        "titles left out or changed": bool(record.title) and record.title != back.title,
        "ingredient lists left out": bool(record.ingredients) and not back.ingredients,
        "lists of steps left out": bool(record.steps) and not back.steps,
        "lists of words left out": bool(record.tokens) and not back.tokens,
        "trees left out or changed": _labels(record) != _labels(back),
        "texts whose words were guessed": record.tokens is None and bool(back.tokens),
    }


def losses(records: Sequence[Record], read_back: Sequence[Record]) -> list[str]:
    counts: Counter[str] = Counter()
    first: dict[str, object] = {}
    for number, (record, back) in enumerate(zip(records, read_back, strict=True), 1):
        for kind, count in _losses(record, back).items():
            if count:
                counts[kind] += count
                first.setdefault(kind, f"text {number}" if record.id is None else record.id)
    return [f"{kind}: {count} (first in {first[kind]})" for kind, count in counts.items()]
