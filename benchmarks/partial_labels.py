"""Concept F from full and partial labels, after the table of Sasada et al. (2015).

python benchmarks/partial_labels.py configs/en_procflow.cfg TRAIN DEV [--features rich] [--texts N]
"""

import argparse
import random
from collections import Counter
from dataclasses import replace

from spacy.training import Example
from spacy.util import load_config, load_model_from_config, registry

import spacy_procflow
from spacy_procflow.annotations import entity_graph
from spacy_procflow.concepts import ConceptRecognizer
from spacy_procflow.formats import Record, read_corpus
from spacy_procflow.formats.docs import to_reference
from spacy_procflow.graph import FlowGraph
from spacy_procflow.graph.scoring import score_concepts
from spacy_procflow.partial import Partial
from spacy_procflow.pipeline import parse


def new_concepts_only(records: list[Record], seen: list[Record]) -> list[Record]:
    """As a person would label: only concepts that are new, up to three times each."""
    times = Counter({(node.text, node.tag): 3 for record in seen for node in record.graph.nodes})
    partial = []
    for record in records:
        nodes = []
        for node in record.graph.nodes:
            times[node.text, node.tag] += 1
            nodes += [node] * (times[node.text, node.tag] <= 3)
        known = Partial(concepts=[(node.start, node.end) for node in nodes])
        partial.append(replace(record, graph=FlowGraph(record.text, nodes), partial=known))
    return partial


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("config", "train", "dev"):
        parser.add_argument(name)
    parser.add_argument("--features", default="characters")
    parser.add_argument("--texts", type=int, help="train on a sample of this many")
    parser.add_argument("--row", type=int, choices=[1, 2, 3], help="only this one")
    options = parser.parse_args()
    config = load_config(options.config, interpolate=True)
    lexicon = registry.resolve(config["initialize"]["components"]["procflow_concepts"])["lexicon"]
    config["nlp"]["pipeline"] = ["procflow_steps"]
    config["components"] = {"procflow_steps": config["components"]["procflow_steps"]}
    nlp = load_model_from_config(config, auto_fill=True)
    if nlp.lang == "ja":
        nlp.tokenizer = spacy_procflow.load(vocab=nlp.vocab).tokenizer
    train, dev = list(read_corpus(options.train)), list(read_corpus(options.dev))
    train = random.Random(0).sample(train, options.texts or len(train))
    half, rest = train[: len(train) // 2], train[len(train) // 2 :]
    partial = new_concepts_only(rest, half)

    def score() -> str:
        graphs = zip(
            (record.graph for record in dev), map(entity_graph, parse(nlp, dev)), strict=True
        )
        return f"{100 * score_concepts(graphs)['concept_f']:.1f}"

    def fitted(method: str, examples: list[Example]) -> ConceptRecognizer:
        if "procflow_concepts" in nlp.pipe_names:
            nlp.remove_pipe("procflow_concepts")
        settings = {"features": options.features, "method": method}
        recognizer = nlp.add_pipe("procflow_concepts", config=settings)
        recognizer.initialize(lambda: examples, nlp=nlp, lexicon=lexicon)
        return recognizer

    print("| Training data | Concepts labelled | CRF | LR | LR + search | LR + CRF |")
    rows = {"half, full": half, "that, and the other half partial": half + partial, "all": train}
    for number, (name, records) in enumerate(rows.items(), 1):
        if options.row not in (None, number):
            continue
        examples = [Example(nlp.make_doc(r.text), to_reference(r, nlp.vocab)) for r in records]
        scores = {"crf": "–"}
        if not any(record.partial for record in records):
            fitted("crf", examples)
            scores["crf"] = score()
        # One fit serves three columns, as they differ only in what follows the regression.
        recognizer = fitted("lr+crf", examples)
        scores["lr+crf"] = score()
        recognizer.model.crf = None
        for method in ("lr", "lr+search"):
            recognizer.settings = replace(recognizer.settings, method=method)
            scores[method] = score()
        count = sum(len(record.graph.nodes) for record in records)
        cells = (scores[method] for method in ("crf", "lr", "lr+search", "lr+crf"))
        print(f"| {name} | {count:,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
