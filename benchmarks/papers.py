"""The experiments of Maeta et al. (2015, 2016), by k-fold cross-validation.

python benchmarks/papers.py CONFIG CORPUS [--folds K] [--texts N] [--set NAME=VALUE ...]
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import srsly
from fitting import examples, fit, print_table, spread
from next_action import NextAction
from spacy.language import Language

from spacy_procflow import FlowGraph
from spacy_procflow.annotations import gold_graph
from spacy_procflow.formats import Record, read_corpus
from spacy_procflow.graph.scoring import COREFERENCE, arc_keys, score_arcs, score_concepts
from spacy_procflow.learning.training import folds
from spacy_procflow.pipeline import parse

ARGUMENTS = {"Targ", "Dest", "Agent", "F-comp", "T-comp"}
BEST = "Our default"
# The papers' methods find their concepts as method A does.
METHODS = {
    "A, no function words": "paper_without_function_words",
    "A": "paper",
    "B, two stages": "two_stage",
    "Our first pass alone": "rich",
}
# Each text's graph on gold concepts, and from raw text.
Found = tuple[list[FlowGraph], list[FlowGraph]]


def graphs(nlp: Language, records: Sequence[Record]) -> Found:
    given, raw = (parse(nlp, records, keep_concepts=keep) for keep in (True, False))
    return list(map(gold_graph, given)), list(map(gold_graph, raw))


def refit(nlp: Language, name: str, train: Sequence[Record], features: str) -> None:
    lexicon = nlp.get_pipe(name).lexicon
    component = nlp.replace_pipe(name, name, config={"features": features})
    component.initialize(lambda: examples(nlp, train), nlp=nlp, lexicon=lexicon)


def run_fold(nlp: Language, train: list[Record], test: list[Record]) -> Iterator[tuple[str, Found]]:
    best = graphs(nlp, test)
    actions = nlp.get_pipe("procflow_parser").model.scheme.action_tags
    baseline = NextAction((record.graph for record in train), actions)
    refit(nlp, "procflow_concepts", train, "paper")
    given, raw = graphs(nlp, test)
    yield "Next action", (list(map(baseline, given)), list(map(baseline, raw)))
    for name, features in METHODS.items():
        refit(nlp, "procflow_parser", train, features)
        model = nlp.get_pipe("procflow_parser").model
        for add_arcs in (False, True) if name.startswith("A") else (True,):
            model.settings = replace(model.settings, add_arcs=add_arcs)
            yield name + ", no arc addition" * (not add_arcs), graphs(nlp, test)
    yield BEST, best


def recall_by_kind(golds: list[FlowGraph], found: list[FlowGraph]) -> list[float]:
    gold, got = (
        {arc for n, graph in enumerate(side) for arc in arc_keys(n, graph)}
        for side in (golds, found)
    )
    kinds = [{arc for arc in gold if arc.label in labels} for labels in (ARGUMENTS, COREFERENCE)]
    kinds.append(gold.difference(*kinds))
    return [len(kind & got) / max(len(kind), 1) for kind in kinds]


def report(golds: list[FlowGraph], results: dict[str, Found]) -> None:
    rows, by_label = [], {}
    for name, (given, raw) in results.items():
        arcs = score_arcs(zip(golds, given, strict=True))
        concepts = score_concepts(zip(golds, raw, strict=True))["concept_f"]
        end_to_end = score_arcs(zip(golds, raw, strict=True))["arc_f"]
        recalls = *recall_by_kind(golds, given), arcs["within_sentence_r"], arcs["cross_sentence_r"]
        rows.append([name, concepts, arcs["arc_f"], arcs["unlabelled_arc_f"], *recalls, end_to_end])
        by_label[name] = arcs["arc_per_type"]
    kinds = ["Arguments", "Coreference", "Other", "Within", "Across"]
    print_table(["Method", "Concept F", "Arc F", "Unlabelled F", *kinds, "End to end"], rows)
    shown = ["Next action", "A", "B, two stages", BEST]
    labels = sorted({arc.label for graph in golds for arc in graph.arcs})
    recalls = ([label, *(by_label[name][label]["r"] for name in shown)] for label in labels)
    print_table(["Recall of", *shown], recalls)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("config")
    parser.add_argument("corpus")
    parser.add_argument("--folds", type=int, default=3)
    parser.add_argument("--texts", type=int, help="use only this many")
    parser.add_argument("--set", nargs="*", default=[], help="config overrides; values are JSON")
    options = parser.parse_args()
    overrides = {name: srsly.json_loads(v) for name, v in (s.split("=") for s in options.set)}
    records = spread(list(read_corpus(options.corpus)), options.texts)
    results: dict[str, Found] = defaultdict(lambda: ([], []))
    for fold in folds(len(records), options.folds):
        train, test = records[: fold[0]] + records[fold[-1] + 1 :], records[fold[0] : fold[-1] + 1]
        for name, found in run_fold(fit(options.config, train, overrides), train, test):
            for side, more in zip(results[name], found, strict=True):
                side += more
    report([record.graph for record in records], results)


if __name__ == "__main__":
    main()
