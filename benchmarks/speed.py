"""Speed and memory beside spaCy's stock Japanese tokenizer, and other peers if installed.

python benchmarks/speed.py RECIPES [--ginza PYTHON] [--stream N] [--only PART ...]

Each figure comes from a new process, on text that it has not seen. The stock tokenizer needs
`pip install sudachipy sudachidict_core`. It runs on Linux and macOS.
"""

import argparse
import hashlib
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from fitting import print_table

from spacy_procflow import kernels
from spacy_procflow.formats import read_inputs

TIMED = """
import json, sys, time
texts = json.load(sys.stdin)
{setup}
list(run(["卵を割る。\\n焼く。"]))
start = time.process_time()
for _ in run(texts):
    pass
print(time.process_time() - start)
"""
OURS = "import spacy_procflow; nlp = spacy_procflow.load(); "
NO_KERNELS = "import os; os.environ['PROCFLOW_NO_KERNELS'] = '1'; "
STOCK = "Stock tokenizer"
LINEAR = {f"components.procflow_{name}.max_networks": 0 for name in ("concepts", "parser")}
PEERS = {
    STOCK: "import spacy; run = spacy.blank('ja').pipe",
    "fugashi, no Docs": "import fugashi; tag = fugashi.Tagger(); run = lambda ts: map(tag, ts)",
    "Our tokenizer, `tokenizer.pipe`": OURS + "run = nlp.tokenizer.pipe",
    "Our tokenizer, text by text": OURS + "run = lambda texts: map(nlp.make_doc, texts)",
    "Our pipeline, `nlp.pipe`": OURS + "run = nlp.pipe",
    "The same, with no networks": f"import spacy_procflow as p; run = p.load(config={LINEAR}).pipe",
    "Our pipeline, text by text": OURS + "run = lambda texts: map(nlp, texts)",
    "No kernels: `tokenizer.pipe`": NO_KERNELS + OURS + "run = nlp.tokenizer.pipe",
    "No kernels: `nlp.pipe`": NO_KERNELS + OURS + "run = nlp.pipe",
}
# A shared machine slows down in spells, so the peers take turns, and each one's best round counts.
ROUNDS = 9
GINZA = "import spacy; run = spacy.load('ja_ginza').pipe"
STAGES = """
import json, sys, time, spacy_procflow
nlp, items = spacy_procflow.load(), json.load(sys.stdin)
nlp("卵を割る。")
seconds = dict.fromkeys(["tokenizer", *nlp.pipe_names], 0)
for first in range(0, len(items), 32):
    batch = items[first : first + 32]
    for name, stage in [("tokenizer", nlp.tokenizer), *nlp.pipeline]:
        start = time.process_time()
        batch = list(stage.pipe(batch))
        seconds[name] += time.process_time() - start
print(json.dumps(seconds))
"""


def run(program: str, texts: list[str], python: str = sys.executable):
    options = {
        "input": json.dumps(texts),
        "text": True,
        "env": {**os.environ, "OMP_NUM_THREADS": "1"},
    }
    # Elsewhere than in a clone, whose entry points a peer's spaCy would try to load.
    with tempfile.TemporaryDirectory() as folder:
        return json.loads(subprocess.check_output([python, "-c", program], cwd=folder, **options))


def command(*arguments: object) -> tuple[float, float]:
    """Seconds, and the peak in MB."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{arguments} failed")
    return time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def rates(texts: list[str], ginza: str | None) -> None:
    programs = {name: TIMED.format(setup=setup) for name, setup in PEERS.items()}
    rounds = [{name: run(p, texts) for name, p in programs.items()} for _ in range(ROUNDS)]
    rate = {name: len(texts) / min(each[name] for each in rounds) for name in PEERS}
    if ginza:
        rate["GiNZA"] = len(texts[::5]) / run(TIMED.format(setup=GINZA), texts[::5], ginza)
    rows = ([name, round(value), f"{value / rate[STOCK]:.2f}"] for name, value in rate.items())
    print_table(["", "Recipes a second", "× stock"], rows)
    seconds = run(STAGES, texts)
    print_table(
        ["Stage", "% of time"], ([n, s / sum(seconds.values())] for n, s in seconds.items())
    )


def loading() -> None:
    programs = "import spacy", OURS + "nlp('卵を割る。')"
    rounds = [[command("-c", program)[0] for program in programs] for _ in range(ROUNDS)]
    spacy, ours = map(min, zip(*rounds, strict=True))
    print(f"Loading and a first parse: {ours - spacy:.2f} s more than importing spaCy\n")


def stream(texts: list[str], count: int, jobs: int, folder: Path) -> tuple[float, float, bytes]:
    """Each copy of a recipe gets a word of its own, as a real site keeps bringing new ones."""
    source, out = folder / "in.jsonl", folder / "out.jsonl"
    with source.open("w") as file:
        for number, text in enumerate(islice(cycle(texts), count)):
            print(json.dumps({"text": f"{text}（No.{number}）"}), file=file)
    measured = command("-m", "spacy_procflow", "parse", source, "-f", "json", "-j", jobs, "-o", out)
    with out.open("rb") as file:
        # A digest, since a child's peak memory starts from its parent's.
        digest = hashlib.sha256()
        for line in file:
            digest.update(line)
    return *measured, digest.digest()


def streams(texts: list[str], count: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        runs = [stream(texts, 4000, jobs, Path(folder)) for jobs in (1, 2) * 3]
        one, two = min(runs[::2]), min(runs[1::2])
        print(f"procflow parse: {4000 / one[0]:.0f} recipes a second, with loading and writing")
        print(f"-j 2: {one[0] / two[0]:.2f} × one process; same output: {one[2] == two[2]}")
        print(f"Peak memory: {one[1]:.0f} MB over 4,000 recipes", flush=True)
        if count:
            print(f"{stream(texts, count, 1, Path(folder))[1]:.0f} MB over {count:,}")


def growth(texts: list[str]) -> None:
    program = (
        OURS
        + """import json, sys, time, tracemalloc
texts = json.load(sys.stdin); nlp(texts[0]); seconds = []
for stage in nlp.tokenizer, *(pipe for _, pipe in nlp.pipeline):
    start = time.process_time(); before, texts = texts, list(map(stage, texts))
    seconds.append(time.process_time() - start)
    if stage is nlp.get_pipe("procflow_parser"):
        tracemalloc.start(); list(map(stage, before)); peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
print(json.dumps([seconds[0], seconds[2], seconds[3], peak]))"""
    )
    usual = sorted(texts, key=len)[len(texts) // 2 - 10 : len(texts) // 2 + 10]
    long = ["\n".join((usual * 2)[first : first + 10]) for first in range(len(usual))]
    ratios = (b / a for a, b in zip(run(program, usual), run(program, long), strict=True))
    header = ["Tokenizer time", "Concepts time", "Parser time", "Parser memory"]
    print_table(["At ten times the length", *header], [["×", *(f"{r:.1f}" for r in ratios)]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipes")
    parser.add_argument("--ginza", help="a Python that has ja_ginza")
    parser.add_argument("--stream", type=int, default=0, help="also stream this many recipes")
    parser.add_argument("--only", nargs="+", default=["rates", "loading", "growth", "streams"])
    options = parser.parse_args()
    texts = [record.text for record in read_inputs(options.recipes)]
    parts = {
        "rates": lambda: rates(texts, options.ginza),
        "loading": loading,
        "growth": lambda: growth(texts),
        "streams": lambda: streams(texts, options.stream),
    }
    built = [name for name in ("word_cuts", "dense") if kernels.has(name)]
    print(f"Compiled kernels: {('none', 'all but the networks', 'all')[len(built)]}\n")
    for name in options.only:
        parts[name]()


if __name__ == "__main__":
    main()
