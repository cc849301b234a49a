import ast
import re
import shlex
from pathlib import Path

import pytest
import spacy

ROOT = Path(__file__).parent.parent
PAGES = [*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("corpus/**/README.md")]


def python_of(page):
    return "".join(re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.S | re.M))


def commands_of(page):
    """Those that need only the clone's files and the shipped models."""
    blocks = "".join(re.findall(r"^```sh\n(.*?)^```", page.read_text("utf-8"), re.S | re.M))
    lines = re.findall(r"^procflow (.*)", blocks.replace("\\\n", ""), re.M)
    usable = re.compile(r"search |(parse|index|evaluate|route follow) .*(examples|corpus/)")
    lines = [line for line in lines if usable.match(line) and "--model" not in line]
    return [shlex.split(line, comments=True) for line in lines]


def has_examples(page):
    return python_of(page) or commands_of(page)


def shown_value(line):
    """What a comment after an expression says that it comes to."""
    try:
        return [ast.literal_eval(line.partition("  # ")[2].strip())]
    except (SyntaxError, ValueError):
        return []


@pytest.mark.parametrize("page", sorted(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_examples_run_and_give_what_they_show(page, nlp, cli, tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "corpus").symlink_to(ROOT / "corpus")
    monkeypatch.chdir(tmp_path)
    for arguments in commands_of(page):
        assert cli(*arguments).code == 0, arguments
    # The package of that name has a test of its own.
    load = spacy.load
    monkeypatch.setattr(spacy, "load", lambda n, **k: nlp if n == "ja_procflow" else load(n, **k))
    source, names = python_of(page), {}
    for statement in ast.parse(source).body:
        code = ast.unparse(statement)
        shown = shown_value(source.splitlines()[statement.end_lineno - 1])
        if isinstance(statement, ast.Expr) and shown:
            assert [eval(code, names)] == shown, code
        else:
            exec(code, names)


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
