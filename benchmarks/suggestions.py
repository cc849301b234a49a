"""Learning curves of suggested against random labels, with gold labels answering.

python benchmarks/suggestions.py concept|arc|boundary TRAIN DEV -o curves.json
python benchmarks/suggestions.py plot curves.json -o curves.png
"""

import argparse
import json
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import spacy
from spacy.training import Example

from spacy_procflow.adapting import Answer, Spot, suggest, to_records
from spacy_procflow.adapting.asking import window
from spacy_procflow.adapting.choosing import find_spots
from spacy_procflow.annotations import gold_graph
from spacy_procflow.formats import Record, read_corpus
from spacy_procflow.formats.docs import to_record, to_reference
from spacy_procflow.graph.scoring import score_arcs, score_concepts
from spacy_procflow.pipeline import parse
from spacy_procflow.resources import create_lexicon
from spacy_procflow.tokenizer import PointwiseTokenizer

# Texts with full labels at the start, texts to ask about, and the answers after each round.
PLANS = {
    "boundary": (100, 1500, [125, 250, 500, 1000]),
    "concept": (10, 150, [125, 250, 500, 1000]),
    "arc": (10, 100, [125, 250, 500, 1000]),
}


def gold_answer(spot: Spot, gold: Record) -> Answer | None:
    """What a person could answer. They may move the brackets or change a label."""
    if spot.kind == "boundary":
        return Answer(spot, any(spot.start in token for token in gold.tokens))
    if spot.kind == "arc":
        arcs = [arc for arc in gold.graph.arcs if arc.source.start == spot.start]
        right = {arc.target.start: arc.label for arc in arcs}
        chosen = [o._replace(label=right[o.start]) for o in spot.options if o.start in right]
        return Answer(spot, options=chosen) if chosen or not arcs else None
    first, last = window(gold.text, spot.start, spot.end)
    for node in gold.graph.nodes:
        if node.start < spot.end and spot.start < node.end:
            moved = spot._replace(start=node.start, end=node.end)
            return Answer(moved, tag=node.tag) if first <= node.start < node.end <= last else None
    return Answer(spot, tag="")


class Stage:
    """One stage alone, with linear models. Arcs are found between gold concepts."""

    def __init__(self, kind: str, dev: list[Record]) -> None:
        self.kind, self.dev = kind, dev
        if kind == "boundary":
            self.nlp = spacy.blank("xx")
            self.part = self.nlp.tokenizer = PointwiseTokenizer(self.nlp.vocab)
        else:
            self.nlp = spacy.blank("en")
            self.nlp.add_pipe("procflow_steps")
            self.part = self.nlp.add_pipe(
                "procflow_parser" if kind == "arc" else "procflow_concepts"
            )
        self.lexicon = create_lexicon(dictionary="unidic" if kind == "boundary" else "english")

    def examples(self, records: list[Record]) -> list[Example]:
        return [
            Example(self.nlp.make_doc(r.text), to_reference(r, self.nlp.vocab)) for r in records
        ]

    def parse(self, records: list[Record]) -> list:
        return parse(self.nlp, records, keep_concepts=self.kind == "arc")

    def fit(self, records: list[Record]) -> float:
        """Returns F on the development texts."""
        self.part.initialize(lambda: self.examples(records), nlp=self.nlp, lexicon=self.lexicon)
        if self.kind == "boundary":
            return 100 * self.part.score(self.examples(self.dev))["token_f"]
        graphs = zip(
            (r.graph for r in self.dev), map(gold_graph, self.parse(self.dev)), strict=True
        )
        return (
            100 * (score_arcs if self.kind == "arc" else score_concepts)(graphs)[f"{self.kind}_f"]
        )


def curve(stage: Stage, train: list[Record], seed: int, suggested: bool) -> list[float]:
    """Each place that is asked about costs one, whether or not it can be answered."""
    full, raw, totals = PLANS[stage.kind]
    chance = random.Random(seed)
    texts = chance.sample(train, full + raw)
    start, pool = texts[:full], texts[full:]
    scores, answers, asked, cost, docs = [stage.fit(start)], [], set(), 0, []
    for total in totals:
        if suggested or not docs:
            docs = stage.parse(pool)
            parses = [to_record(doc) for doc in docs]
        if suggested:
            questions = suggest(stage.nlp, docs, total - cost, kinds=[stage.kind], asked=asked)
            spots = [spot for question in questions for spot in question]
        else:
            spots = list(find_spots(stage.nlp, docs, stage.kind))
            spots = [s for s in spots if (s.kind, pool[s.text].text, s.start, s.end) not in asked]
            chance.shuffle(spots)
        spots, cost = spots[: total - cost], total
        asked |= {(s.kind, pool[s.text].text, s.start, s.end) for s in spots}
        answers += filter(None, (gold_answer(spot, pool[spot.text]) for spot in spots))
        scores.append(stage.fit(start + to_records(parses, answers)))
    return scores


def plot(curves: dict, out: Path) -> None:
    from matplotlib import pyplot

    titles = {"boundary": "Words (UD Japanese GSD)", "concept": "Concepts (English r-FG)"}
    figure, axes = pyplot.subplots(1, len(curves), figsize=(11, 3.4), squeeze=False)
    for panel, (kind, runs) in zip(axes[0], curves.items(), strict=True):
        costs = [0, *PLANS[kind][2]]
        for name, scores in runs.items():
            panel.plot(
                costs, np.mean(scores, axis=0), "o-" if name == "suggested" else "s--", label=name
            )
            panel.fill_between(costs, np.min(scores, axis=0), np.max(scores, axis=0), alpha=0.15)
        panel.axhline(np.mean(runs["random"], axis=0)[-1], color="grey", linewidth=0.7)
        panel.set(
            title=titles.get(kind, "Arcs (English r-FG)"), xlabel="Places asked about", ylabel="F"
        )
        panel.legend(loc="upper left")
    figure.tight_layout()
    figure.savefig(out, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=[*PLANS, "plot"])
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    if options.kind == "plot":
        return plot(json.loads(options.files[0].read_text()), options.output)
    train, dev = ([replace(r, tree=None) for r in read_corpus(file)] for file in options.files)
    stage, runs = Stage(options.kind, dev), {}
    for name in ("suggested", "random"):
        runs[name] = [
            curve(stage, train, seed, name == "suggested") for seed in range(options.runs)
        ]
        print(options.kind, name, np.mean(runs[name], axis=0).round(1), flush=True)
    curves = json.loads(options.output.read_text()) if options.output.exists() else {}
    options.output.write_text(json.dumps({**curves, options.kind: runs}))


if __name__ == "__main__":
    main()
