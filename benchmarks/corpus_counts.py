"""What the corpus holds, and how far its second labelling agrees with it.

python benchmarks/corpus_counts.py
"""

from collections import Counter
from pathlib import Path

from spacy_procflow.formats import read_corpus
from spacy_procflow.graph.scoring import score_arcs, score_concepts


def main() -> None:
    records = list(read_corpus("corpus/ja_recipes/train"))
    home = sum(Path(record.file).name.startswith("home-") for record in records)
    steps = [len(record.steps) for record in records]
    print(f"{len(records)} recipes, {home} by home cooks, of {min(steps)} to {max(steps)} steps")
    print(f"Characters: {sum(len(record.text) for record in records) / len(records):.0f}")
    tags = Counter(node.tag for record in records for node in record.graph.nodes)
    labels = Counter(arc.label for record in records for arc in record.graph.arcs)
    for name, counts in (("Concepts", tags), ("Arcs", labels)):
        each = ", ".join(f"{key} {n / len(records):.1f}" for key, n in counts.most_common())
        print(f"{name}: {counts.total() / len(records):.1f}; {each}")
    first = {record.id: record.graph for record in records}
    pairs = [(first[record.id], record.graph) for record in read_corpus("corpus/ja_recipes_second")]
    concepts, arcs = score_concepts(pairs)["concept_f"], score_arcs(pairs)["arc_f"]
    print(f"Agreement on {len(pairs)} recipes: concept F {concepts:.1%}, arc F {arcs:.1%}")


if __name__ == "__main__":
    main()
