"""Oversized input, in a process whose caps stop only a runaway, far above any usual run."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from spacy_procflow.pipeline import DEFAULT_PIPELINE

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
resource.setrlimit(resource.RLIMIT_DATA, (1500 << 20, 1500 << 20))
from spacy_procflow.cli import main
main()
"""
GOOD = json.dumps({"text": "卵を割る。"})


@pytest.fixture
def parse_capped(tmp_path):
    pytest.importorskip("resource")

    def run(lines, *options):
        (tmp_path / "in.jsonl").write_text("".join(f"{line}\n" for line in lines))
        command = [sys.executable, "-c", CAPPED, "parse", "in.jsonl", "-f", "json", *options]
        # Each idle BLAS thread would count against the cap.
        environment = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
        )

    return run


def test_oversized_records_are_refused_while_the_rest_go_on(parse_capped):
    faults = {
        json.dumps({"text": "あ" * 3_500_000}): "procflow_steps.max_characters",
        json.dumps({"text": "玉ねぎ、" * 100_000}): "procflow_steps.max_characters",
        json.dumps({"text": "卵を割る。" * 1100}): "procflow_parser.max_concepts",
        "[" * 100_000: "nested too deeply",
    }
    result = parse_capped([GOOD, *faults, GOOD])
    assert (result.returncode, len(result.stdout.splitlines())) == (1, 2)
    errors = sorted(line for line in result.stderr.splitlines() if line.startswith("error"))
    for number, (error, fault) in enumerate(zip(errors, faults.values(), strict=True), 2):
        assert f"in.jsonl:{number}: " in error
        assert fault in error


def test_texts_at_the_limits_are_parsed(parse_capped):
    texts = "卵を割る。" * 1000, "玉ねぎ、" * 1999 + "切る", "あ" * 50_000
    result = parse_capped(json.dumps({"text": text}) for text in texts)
    assert result.returncode == 0, result.stderr
    *full, _ = map(json.loads, result.stdout.splitlines())
    for record in full:
        assert len(record["nodes"]) == 2000
        assert len({arc["source"] for arc in record["arcs"]}) == 1999


def test_a_truncated_model_is_refused(parse_capped, tmp_path):
    model = shutil.copytree(DEFAULT_PIPELINE, tmp_path / "model")
    os.truncate(model / "procflow_parser/model.zip", 1_000_000)
    result = parse_capped([GOOD], "--model", "model")
    assert (result.returncode, result.stdout) == (1, "")
    assert "procflow_parser/model.zip is damaged" in result.stderr


def test_the_named_setting_moves_the_limit(cli):
    setting = "components.procflow_steps.max_characters"
    assert setting in cli("parse", "--set", f"{setting}=4", input="卵を割る。").err
    assert cli("parse", "--set", f"{setting}=5", input="卵を割る。").code == 0
    assert "no use for --set" in cli("parse", "--set", "components.x.y=1", input="卵").err
