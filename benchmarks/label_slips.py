"""Labels that a model which never saw the recipe is sure are wrong, for rereading.

python benchmarks/label_slips.py [CORPUS] [--folds K] [--above SCORE]
"""

import argparse
from collections.abc import Iterator

from fitting import fit

from spacy_procflow import Arc, FlowGraph, Node
from spacy_procflow.annotations import gold_graph
from spacy_procflow.formats import read_corpus
from spacy_procflow.pipeline import parse

LINEAR = {
    "components.procflow_concepts.networks": 0,
    "components.procflow_parser.networks": 0,
    "components.procflow_parser.predicted_share": 0.0,
}


def shown(arc: Arc) -> str:
    return f"{arc.source.text}{arc.source.id} {arc.label} {arc.target.text}{arc.target.id}"


def context(text: str, node: Node) -> str:
    return text[max(node.start - 12, 0) : node.end + 12].replace("\n", "⏎")


def disagreements(gold: FlowGraph, raw: FlowGraph, given: FlowGraph, above: float) -> Iterator[str]:
    for node in raw.nodes:
        there = [n for n in gold.nodes if n.start < node.end and n.end > node.start]
        labelled, found = [f"{n.text}|{n.tag}" for n in there], f"{node.text}|{node.tag}"
        if node.score > above and labelled != [found]:
            yield f"{context(gold.text, node)}\tlabelled {labelled}\tmodel {found}"
    for arc in given.arcs:
        if arc.score > above and arc not in gold.arcs:
            labelled = [shown(other) for other in gold.arcs if other.source == arc.source]
            yield f"{context(gold.text, arc.source)}\tlabelled {labelled}\tmodel {shown(arc)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", nargs="?", default="corpus/ja_recipes/train")
    parser.add_argument("--folds", type=int, default=2)
    parser.add_argument("--above", type=float, default=0.97)
    options = parser.parse_args()
    records = list(read_corpus(options.corpus))
    for fold in range(options.folds):
        train = [r for number, r in enumerate(records) if number % options.folds != fold]
        nlp, test = fit("configs/ja_procflow.cfg", train, LINEAR), records[fold :: options.folds]
        docs = (map(gold_graph, parse(nlp, test, keep_concepts=keep)) for keep in (False, True))
        for record, raw, given in zip(test, *docs, strict=True):
            for line in disagreements(record.graph, raw, given, options.above):
                print(f"{record.file}:{record.line}\t{line}")


if __name__ == "__main__":
    main()
