"""Search: precision beside bags of words, and the time of a query in a large index.

python benchmarks/search.py precision [GOLD]
python benchmarks/search.py speed [--size 100000]
"""

import argparse
import math
import random
import statistics
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations, islice
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc

import spacy_procflow
from spacy_procflow.formats import Record, read_corpus
from spacy_procflow.graph import Arc, FlowGraph
from spacy_procflow.graph.facts import terms
from spacy_procflow.pipeline import parse
from spacy_procflow.search import RecipeIndex
from spacy_procflow.search.stored import StoredRecipe

CORPUS = Path(__file__).parent.parent / "corpus/ja_recipes"
# The verbs that queries use, each with its te-form.
VERBS = {
    "切る": "切って", "刻む": "刻んで", "洗う": "洗って", "混ぜる": "混ぜて", "炒める": "炒めて",
    "煮る": "煮て", "焼く": "焼いて", "茹でる": "茹でて", "蒸す": "蒸して", "揚げる": "揚げて",
    "冷やす": "冷やして", "漬ける": "漬けて",
}  # fmt: skip
Query = tuple[str, ...]  # a food, and one action or two


def wording(query: Query) -> str:
    food, *first, last = query
    return f"{food}を{''.join(VERBS[verb] + 'から' for verb in first)}{last}"


def parsed(nlp: Language, gold: Sequence[Record]) -> tuple[list[Record], list[Doc]]:
    docs = parse(nlp, [replace(record, graph=None) for record in gold])
    return [replace(r, graph=doc._.flow_graph) for r, doc in zip(gold, docs, strict=True)], docs


def answers(nlp: Language, gold: Sequence[Record]) -> dict[Query, set[int]]:
    """By gold nodes and arcs. Only dictionary forms and usual names are the pipeline's."""
    found, asked = defaultdict(set), set()
    for number, doc in enumerate(parse(nlp, gold, keep_concepts=True)):
        named = {node.start: node for node in doc._.flow_graph.nodes}
        arcs = [
            Arc(named[a.source.start], named[a.target.start], a.label)
            for a in gold[number].graph.arcs
        ]
        graph = FlowGraph(doc.text, list(named.values()), arcs)
        for food in (node for node in graph.nodes if node.tag == "F"):
            verbs = [(a, v) for a in graph.history(food) for v in terms(a) if v in VERBS]
            done = [(verb,) for _, verb in verbs] + [
                (first, second)
                for (a, first), (b, second) in combinations(verbs, 2)
                if first != second and b in graph.history(a)
            ]
            for query in ((name, *each) for name in terms(food) for each in done):
                found[query].add(number)
            # Only what the word list has under a broader term is asked for: no ① or 全体.
            if food.broader and not any(arc.target == food for arc in arcs):
                asked.update((terms(food)[0], *each) for each in done)
    return {query: found[query] for query in sorted(asked)}


def words(doc: Doc) -> list[str]:
    return [token.text for token in doc if token.is_alpha]


def names(doc: Doc) -> list[str]:
    return [name for node in doc._.flow_graph.nodes for name in terms(node)]


def bm25(docs: Sequence[Doc], bag: Callable[[Doc], list[str]]) -> Callable[[Doc], list[int]]:
    counts = [Counter(bag(doc)) for doc in docs]
    mean = statistics.mean(count.total() for count in counts)
    spread = Counter(word for count in counts for word in count)
    rarity = {w: math.log(1 + (len(docs) - n + 0.5) / (n + 0.5)) for w, n in spread.items()}

    def score(count: Counter[str], query: set[str]) -> float:
        damping = 1.2 * (0.25 + 0.75 * count.total() / mean)
        return sum(rarity[w] * count[w] * 2.2 / (count[w] + damping) for w in query if w in count)

    return lambda query: sorted(range(len(docs)), key=lambda n: -score(counts[n], set(bag(query))))


def precision(nlp: Language, path: Path, folder: Path) -> None:
    gold = [replace(record, id=number) for number, record in enumerate(read_corpus(path))]
    records, docs = parsed(nlp, gold)
    right = answers(nlp, gold)
    bags = [set(names(doc)) for doc in docs]
    # Where a wrong recipe has all the query's words too, only the flow can tell.
    tricky = [
        q for q in right if any(b >= set(q) and n not in right[q] for n, b in enumerate(bags))
    ]
    queries = dict(zip(right, nlp.pipe(map(wording, right)), strict=True))
    with RecipeIndex(folder / "index", create=True) as index:
        index.add(records)
        methods = {
            "BM25, words": bm25(docs, words),
            "BM25, usual names": bm25(docs, names),
            "flow": lambda doc: [hit.id for hit in index.search(doc._.flow_graph, 20)],
        }
        print(f"{len(gold)} recipes, {len(right)} queries, {len(tricky)} of them tricky")
        print(f"{'':20}{'P@1':>8}{'R-prec.':>8}   tricky:{'P@1':>6}{'R-prec.':>8}")
        for name, method in methods.items():
            ranks = {query: method(doc) for query, doc in queries.items()}
            figures = [
                statistics.mean(len(right[q].intersection(ranks[q][: k(q)])) / k(q) for q in chosen)
                for chosen in (right, tricky)
                for k in (lambda _: 1, lambda q: len(right[q]))
            ]
            print(f"{name:20}" + "{:8.1%}{:8.1%}{:16.1%}{:8.1%}".format(*figures))


def report(name: str, calls: Sequence[Callable[[], object]]) -> None:
    times, used = [], time.process_time()
    for call in calls:
        start = time.perf_counter()
        call()
        times.append(1000 * (time.perf_counter() - start))
    times.sort()
    middle, high = statistics.median(times), times[len(times) * 95 // 100]
    print(f"{name}: median {middle:.0f}, 95% {high:.0f}, most {times[-1]:.0f} ms of {len(times)}")
    print(f"  processor time: mean {1000 * (time.process_time() - used) / len(times):.0f} ms")


def speed(nlp: Language, size: int, folder: Path) -> None:
    """The index repeats the corpus's recipes under new ids, so it has few distinct facts."""
    gold = list(islice(read_corpus(CORPUS / "train"), 500))
    entries = [StoredRecipe.of(record) for record in parsed(nlp, gold)[0]]
    path, start = folder / "index", time.perf_counter()
    with RecipeIndex(path, create=True) as index:
        for first in range(0, size, 5000):
            numbers = range(first, min(first + 5000, size))
            index.add(entries[n % len(entries)]._replace(id=str(n)) for n in numbers)
        seconds, megabytes = time.perf_counter() - start, path.stat().st_size / 1e6
        print(
            f"{len(index)} recipes ({len(entries)} distinct): {seconds:.0f} s, {megabytes:.0f} MB"
        )

    def search(text: str) -> object:
        with RecipeIndex(path) as index:
            return index.search(nlp(text)._.flow_graph)

    def like(id_: int) -> object:
        with RecipeIndex(path) as index:
            return index.like(id_)

    texts = random.Random(0).sample([wording(query) for query in answers(nlp, gold[:100])], 99)
    report("query", [lambda t=text: search(t) for text in ["玉ねぎを炒めてから煮る", *texts]])
    report("--like", [lambda n=number: like(n) for number in range(min(size, 20))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=["precision", "speed"])
    parser.add_argument("gold", nargs="?", type=Path, default=CORPUS / "heldout")
    parser.add_argument("--size", type=int, default=100_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.measure == "precision":
            precision(spacy_procflow.load(), arguments.gold, Path(folder))
        else:
            speed(spacy_procflow.load(), arguments.size, Path(folder))


if __name__ == "__main__":
    main()
