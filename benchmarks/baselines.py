"""A trained pipeline beside the next-action baseline and, if given, a pipeline with spaCy's `ner`.

python benchmarks/baselines.py MODEL TRAIN DEV [--ner MODEL]
"""

import argparse

import spacy
from fitting import print_table
from next_action import NextAction
from papers import graphs

from spacy_procflow.annotations import entity_graph
from spacy_procflow.formats import read_corpus
from spacy_procflow.graph.scoring import score_arcs, score_concepts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("model", "train", "dev", "--ner"):
        parser.add_argument(name)
    options = parser.parse_args()
    nlp, dev = spacy.load(options.model), list(read_corpus(options.dev))
    actions = nlp.get_pipe("procflow_parser").model.scheme.action_tags
    baseline = NextAction((record.graph for record in read_corpus(options.train)), actions)
    given, raw = graphs(nlp, dev)

    def against_gold(found: list) -> zip:
        return zip((record.graph for record in dev), found, strict=True)

    def arc_scores(given: list, raw: list) -> list[float]:
        arcs = score_arcs(against_gold(given))
        return [arcs["arc_f"], arcs["cross_sentence_r"], score_arcs(against_gold(raw))["arc_f"]]

    rows = [
        ["Ours", score_concepts(against_gold(raw))["concept_f"], *arc_scores(given, raw)],
        ["Next action", "", *arc_scores(list(map(baseline, given)), list(map(baseline, raw)))],
    ]
    if options.ner:
        found = map(entity_graph, spacy.load(options.ner).pipe(record.text for record in dev))
        rows.append(["spaCy's `ner`", score_concepts(against_gold(list(found)))["concept_f"]])
    print_table(["", "Concept F", "Arc F, gold concepts", "Across", "End to end"], rows)


if __name__ == "__main__":
    main()
