import json
import subprocess
import sys
import time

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
    assert "other options" in cli(*killed, "--set", linear, "--resume").err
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


def test_a_cluster_finishes_although_a_worker_is_killed(cli, recipes):
    distributed = pytest.importorskip("distributed")
    recipes.write_text(recipes.read_text() * 2)
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        arguments = ["parse", recipes, "-f", "json", "--scheduler", cluster.scheduler_address]
        command = [sys.executable, "-m", "spacy_procflow", *arguments]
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


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        (json.dumps({"text": "あ" * 3_500_000}), "procflow_steps.max_characters"),
        (json.dumps({"text": "玉ねぎ、" * 100_000}), "procflow_steps.max_characters"),
        (json.dumps({"text": "卵を割る。" * 1100}), "procflow_parser.max_concepts"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["10 MB line", "repeats", "concepts", "nesting"],
)
def test_an_oversized_record_is_refused_while_the_rest_go_on(cli, tmp_path, line, fault):
    good = json.dumps({"text": "卵を割る。"})
    (tmp_path / "in.jsonl").write_text(f"{good}\n{line}\n{good}\n")
    result = cli("parse", tmp_path / "in.jsonl", "-f", "json")
    assert (result.code, len(result.out.splitlines())) == (1, 2)
    assert "in.jsonl:2: " in result.err
    assert fault in result.err


def test_the_named_setting_moves_the_limit(cli):
    setting = "components.procflow_steps.max_characters"
    assert setting in cli("parse", "--set", f"{setting}=4", input="卵を割る。").err
    assert cli("parse", "--set", f"{setting}=5", input="卵を割る。").code == 0
    assert "no use for --set" in cli("parse", "--set", "components.x.y=1", input="卵").err
