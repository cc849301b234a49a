"""Accuracy by the number of training recipes.

python benchmarks/learning_curve.py GOLD... [--sizes N ...]
"""

import argparse

from fitting import fit, print_table, spread

from spacy_procflow.evaluation import evaluate
from spacy_procflow.formats import read_corpus


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", nargs="+")
    parser.add_argument("--sizes", type=int, nargs="+", default=[50, 150, 400])
    options = parser.parse_args()
    corpus = list(read_corpus("corpus/ja_recipes/train"))
    tests = {path: list(read_corpus(path)) for path in options.gold}
    rows = []
    for size in options.sizes:
        nlp = fit("configs/ja_procflow.cfg", spread(corpus, size), {})
        for path, records in tests.items():
            concepts, arcs, raw = list(evaluate(nlp, records).values())[-3:]
            scores = concepts["concept_f"], arcs["arc_f"], arcs["cross_sentence_r"], raw["arc_f"]
            rows.append([path, size, *scores])
    print_table(["Test", "Recipes", "Concept F", "Arc F", "Across", "End to end"], sorted(rows))


if __name__ == "__main__":
    main()
