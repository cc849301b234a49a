"""Precision against a threshold on `score`, from raw text.

python benchmarks/thresholds.py GOLD [--model M]
"""

import argparse

from fitting import print_table

import spacy_procflow
from spacy_procflow.annotations import gold_graph
from spacy_procflow.formats import read_corpus
from spacy_procflow.pipeline import parse


def place(node: spacy_procflow.Node) -> tuple[int, int, str]:
    return node.start, node.end, node.tag


def key(arc: spacy_procflow.Arc) -> tuple:
    return place(arc.source), place(arc.target), arc.label


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold")
    parser.add_argument("--model")
    options = parser.parse_args()
    records = list(read_corpus(options.gold))
    nodes, arcs, whole = [], [], []
    for record, doc in zip(
        records, parse(spacy_procflow.load(options.model), records), strict=True
    ):
        graph = gold_graph(doc)
        gold = {*map(place, record.graph.nodes), *map(key, record.graph.arcs)}
        nodes += [(node.score, place(node) in gold) for node in graph.nodes]
        arcs += [(arc.score, key(arc) in gold) for arc in graph.arcs]
        whole += [(a.score * a.source.score * a.target.score, key(a) in gold) for a in graph.arcs]
    rows = []
    for threshold in ("0", "0.5", "0.8", "0.9", "0.95", "0.99"):
        rows.append([threshold])
        for items in (nodes, arcs, whole):
            kept = [is_right for score, is_right in items if score >= float(threshold)]
            rows[-1] += [len(kept) / len(items), sum(kept) / max(len(kept), 1)]
    columns = ["Nodes kept", "right", "Arcs kept", "right", "Arcs kept, by product", "right"]
    print_table(["Score at least", *columns], rows)


if __name__ == "__main__":
    main()
