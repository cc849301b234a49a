import json
import select
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from spacy_procflow.cli import batch, resuming

COUNT = 200


@pytest.fixture
def recipes(tmp_path):
    lines = (json.dumps({"id": n, "text": f"卵を{n}個割る。\n1を焼く。"}) for n in range(COUNT))
    (tmp_path / "in.jsonl").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return tmp_path / "in.jsonl"


@pytest.fixture
def killed(recipes):
    """The arguments of a run that was killed after a checkpoint, with more written after that."""
    arguments = ["parse", str(recipes), "-f", "json", "-o", str(recipes.with_name("out.jsonl"))]
    program = f"""
import os, sys
from spacy_procflow.cli import main, resuming
write = resuming.ResumableOutput.write
def write_then_die(self, *piece):
    resuming._SECONDS_BETWEEN_CHECKPOINTS = 1e9 if self.done.records >= 64 else -1
    write(self, *piece)
    if self.done.records >= 128:
        os._exit(9)
resuming.ResumableOutput.write = write_then_die
sys.argv[1:] = {arguments!r}
main()
"""
    assert subprocess.run([sys.executable, "-c", program]).returncode == 9
    return arguments


def names(folder):
    return sorted(file.name for file in folder.iterdir())


def test_resuming_loses_and_doubles_nothing(cli, recipes, killed):
    out, text = recipes.with_name("out.jsonl"), recipes.read_text()
    assert not out.exists()
    assert "other options" in cli(*killed, "--keep-concepts", "--resume").err
    linear = "components.procflow_parser.max_networks=0"
    refusal = cli(*killed, "--set", linear, "--resume").err
    assert "other options" in refusal and f"--set {linear}" in refusal
    recipes.write_text(text.replace('"id": 3,', '"id": "three",'))
    assert "the input has changed" in cli(*killed, "--resume").err
    recipes.write_text(text)
    result = cli(*killed, "--resume")
    assert (result.code, result.err) == (0, "Resuming after 64 texts.\n")
    assert out.read_text(encoding="utf-8") == cli("parse", recipes, "-f", "json").out
    assert names(out.parent) == ["in.jsonl", "out.jsonl"]


def test_without_resume_a_run_starts_again_and_clears_up(cli, recipes, killed):
    assert cli(*killed).code == 0
    assert len(recipes.with_name("out.jsonl").read_bytes().splitlines()) == COUNT
    assert names(recipes.parent) == ["in.jsonl", "out.jsonl"]


def test_a_batch_shows_progress_and_forgets_new_words(cli, recipes, monkeypatch):
    monkeypatch.setattr(batch, "_SECONDS_BETWEEN_NOTICES", -1)
    monkeypatch.setattr(batch, "_MOST_KEPT_WORDS", 0)
    monkeypatch.setattr(resuming, "_SECONDS_BETWEEN_CHECKPOINTS", -1)
    batch.cached_model.cache_clear()
    result = cli("parse", recipes, "-f", "json", "-o", recipes.with_name("out.jsonl"))
    assert f"progress: {COUNT} texts" in result.err
    assert "199" not in batch.cached_model(None, ()).vocab
    assert names(recipes.parent) == ["in.jsonl", "out.jsonl"]


@contextmanager
def local_cluster(recipes, workers):
    """A cluster, and the command that parses on it."""
    distributed = pytest.importorskip("distributed")
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=workers, **options) as cluster:
        arguments = ["parse", recipes, "-f", "json", "--scheduler", cluster.scheduler_address]
        yield cluster, [sys.executable, "-m", "spacy_procflow", *arguments]


def test_a_cluster_with_no_worker_says_so_and_waits_for_one(recipes):
    with (
        local_cluster(recipes, workers=0) as (cluster, command),
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run,
    ):
        select.select([run.stderr], [], [], 60)
        cluster.scale(1)
        out, err = run.communicate()
    assert b"Waiting for a worker" in err
    assert len(out.splitlines()) == COUNT


def test_a_cluster_finishes_although_a_worker_is_killed(cli, recipes):
    recipes.write_text(recipes.read_text() * 2)
    with local_cluster(recipes, workers=2) as (cluster, command):
        with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as run:
            # The full pipe holds the run back, so most of its work is still to come.
            first = run.stdout.read(1)
            worker = next(iter(cluster.workers.values()))
            victim = worker.pid
            pytest.importorskip("psutil").Process(victim).kill()
            out = first + run.stdout.read()
        deadline = time.monotonic() + 30
        while worker.pid == victim and time.monotonic() < deadline:
            time.sleep(0.1)
        assert worker.pid != victim
    assert run.returncode == 0
    assert out.decode().splitlines() == cli("parse", recipes, "-f", "json").out.splitlines()
