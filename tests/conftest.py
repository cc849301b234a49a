import io
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import spacy
from hypothesis import HealthCheck, settings
from spacy.training import Example

import spacy_procflow
from spacy_procflow.cli import main
from spacy_procflow.formats import read_corpus
from spacy_procflow.formats.docs import to_reference

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture(scope="session")
def nlp():
    return spacy_procflow.load()


@pytest.fixture(scope="session")
def few_recipes(root):
    return list(read_corpus(root / "corpus/ja_recipes/train/site-everyday.txt"))[:5]


@pytest.fixture(scope="session")
def train(nlp):
    """Fits new components on some records, behind the shipped tokenizer."""

    def fit(records, **configs):
        tokenizer = {"nlp": {"tokenizer": nlp.config["nlp"]["tokenizer"]}}
        fresh = spacy.blank("ja", vocab=nlp.vocab, config=tokenizer)
        fresh.tokenizer = lambda text: nlp.tokenizer(text)  # hides `initialize`
        fresh.add_pipe("procflow_steps")
        for name, config in configs.items():
            fresh.add_pipe(f"procflow_{name}", config=config)
        references = [to_reference(record, nlp.vocab) for record in records]
        fresh.initialize(lambda: [Example(fresh.make_doc(doc.text), doc) for doc in references])
        return fresh

    return fit


@pytest.fixture
def cli(monkeypatch, capsys):
    """Runs `procflow` in this process."""

    def run(*arguments, input=None):
        data = input.encode() if isinstance(input, str) else input or b""
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data), "utf-8"))
        monkeypatch.setattr(sys, "argv", ["procflow", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(code=stopped.value.code or 0, out=out, err=err)

    return run
