"""Word dependencies on UD Japanese GSD, and predicate-argument structure on recipes.

python benchmarks/syntax.py GSD_FOLDER RECIPES.jsonl [--model PIPELINE] [--ginza PYTHON]
"""

import argparse
import json
import subprocess
import time
from pathlib import Path

import spacy
from spacy.tokens import Doc
from spacy.training import Example

import spacy_procflow
from spacy_procflow.formats import read_corpus
from spacy_procflow.formats.docs import to_reference
from spacy_procflow.lexicon import Lexicon
from spacy_procflow.pipeline import make_doc, parse
from spacy_procflow.syntax.predicates import from_graph, from_tree
from spacy_procflow.syntax.scoring import score_predicates, score_trees
from spacy_procflow.tokenizer import PointwiseTokenizer
from spacy_procflow.tokenizer.training import Segmented
from spacy_procflow.tree import TreeWord, get_tree, join_endings

CORPUS = Path(__file__).parent.parent / "corpus/ja_recipes/train"
PARSER = "procflow_dependencies"
TOKENIZER = {"@tokenizers": "spacy_procflow.PointwiseTokenizer.v1"}
# GiNZA reads Sudachi's normal forms, so each given word gets the one that Sudachi has for it.
GINZA = """
import json, sys, spacy
nlp = spacy.load("ja_ginza", enable=["tok2vec", "parser", "morphologizer"])
for line in sys.stdin:
    doc = spacy.tokens.Doc(nlp.vocab, **json.loads(line))
    norms = {(t.idx, t.text): t.norm_ for t in nlp.make_doc(doc.text)}
    for t in doc:
        t.norm_ = norms.get((t.idx, t.text)) or "".join(p.norm_ for p in nlp.make_doc(t.text))
    rows = [[t.idx, t.idx + len(t), t.head.i, t.dep_.lower(), t.pos_] for t in nlp(doc)]
    print(json.dumps([[*row[:3], row[3].removesuffix("_bunsetu"), row[4]] for row in rows]))
"""


def show(name, scores):
    print(f"| {name} | " + " | ".join(f"{100 * v:.1f}" for v in scores.values()) + " |", flush=True)


def as_one_sentence(text, tree):
    return {
        "words": [text[word.start : word.end] for word in tree],
        "spaces": [text[word.end : word.end + 1] == " " for word in tree],
        "sent_starts": [not place for place in range(len(tree))],
    }


def score_treebank(name, parser, vocab, records):
    for words, units in (("GSD's", join_endings), ("endings split", list)):
        docs = [Doc(vocab, **as_one_sentence(r.text, units(r.tree))) for r in records]
        trees = [get_tree(doc) for doc in parser.pipe(docs)]
        show(f"{name} | {words}", score_trees(zip((r.tree for r in records), trees, strict=True)))


def score_ginza(python, records):
    lines = "\n".join(json.dumps(as_one_sentence(r.text, join_endings(r.tree))) for r in records)
    out = subprocess.check_output([python, "-c", GINZA], input=lines, text=True)
    trees = [[TreeWord(*word) for word in json.loads(line)] for line in out.splitlines()]
    show("GiNZA | GSD's", score_trees(zip((r.tree for r in records), trees, strict=True)))


def treebank_parser(records, lexicon, features):
    parser = spacy.blank("xx").add_pipe(PARSER, config={"features": features})
    parser.lexicon = lexicon
    parser.fit([(record.text, record.tree) for record in records])
    return parser


def cascade(base, tokenizer, recipes, lexicon):
    """Words and steps, then concepts by logistic regression alone."""
    nlp = spacy.blank("ja", vocab=base.vocab, config={"nlp": {"tokenizer": TOKENIZER}})
    nlp.tokenizer = tokenizer
    nlp.add_pipe("procflow_steps", source=base)
    examples = [Example(nlp.make_doc(r.text), to_reference(r, nlp.vocab)) for r in recipes]
    nlp.add_pipe("procflow_concepts").initialize(lambda: examples, nlp=nlp, lexicon=lexicon)
    return nlp


def score_recipes(nlp, general, plain, treebank, records):
    given = [make_doc(nlp, record, keep_concepts=True) for record in records]
    golds = [from_graph(doc, record.graph) for doc, record in zip(given, records, strict=True)]

    def score(name, predicates):
        show(name, score_predicates(zip(golds, predicates, strict=True)))

    print("\n| Concepts | Read from | P | R | F |\n|---|---|---|---|---|")
    for concepts, keep in (("found", False), ("gold", True)):
        docs = parse(nlp, records, keep_concepts=keep)
        score(f"{concepts} | the flow graph", map(from_graph, docs))
        score(f"{concepts} | the tree", map(from_tree, docs))

    words = PointwiseTokenizer(nlp.vocab)
    words.lexicon = plain
    words.fit([Segmented(record.text, record.tokens) for record in treebank])
    recipes = list(read_corpus(CORPUS))
    full = cascade(nlp, nlp.tokenizer, recipes, nlp.tokenizer.lexicon)
    stages = {
        "nothing": (cascade(nlp, words, recipes[::10], plain), general),
        "words": (cascade(nlp, nlp.tokenizer, recipes[::10], plain), general),
        "words and concepts": (full, general),
        "all three": (full, nlp.get_pipe(PARSER)),
    }
    print(f"\n| Adapted, from {len(recipes)} recipes | P | R | F |\n|---|---|---|---|")
    for name, (front, parser) in stages.items():
        score(name, map(from_tree, parser.pipe(parse(front, records))))


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank", type=Path, help="holds train.conllu and dev.conllu")
    arguments.add_argument("recipes", type=Path, help="records with flow graphs")
    arguments.add_argument("--model", default="training/syntax/model-best")
    arguments.add_argument("--ginza", help="the Python of an environment that has ja_ginza")
    options = arguments.parse_args()
    train, dev = (list(read_corpus(options.treebank / f"{n}.conllu")) for n in ("train", "dev"))
    nlp = spacy_procflow.load(options.model)
    plain = Lexicon(nlp.tokenizer.lexicon.dictionary)  # without the lists of cooking words

    print("| Parser | Words | UAS | LAS | POS |\n|---|---|---|---|---|")
    if options.ginza:
        score_ginza(options.ginza, dev)
    score_treebank("GSD and recipes", nlp.get_pipe(PARSER), nlp.vocab, dev)
    general = treebank_parser(train, plain, "rich")
    score_treebank("GSD alone", general, nlp.vocab, dev)
    score_treebank("GSD alone, `paper`", treebank_parser(train, plain, "paper"), nlp.vocab, dev)
    records = list(read_corpus(options.recipes))
    score_recipes(nlp, general, plain, train, records)

    docs = list(nlp.pipe((record.text for record in records), disable=[PARSER]))
    started = time.process_time()
    words = sum(map(len, nlp.get_pipe(PARSER).pipe(docs)))
    print(f"\nTagging and parsing: {words / (time.process_time() - started):,.0f} words a second")


if __name__ == "__main__":
    main()
