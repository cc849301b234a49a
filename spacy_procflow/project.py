"""The steps of project.yml that are no spaCy command: `python -m spacy_procflow.project`."""

import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import srsly
import typer
from spacy.cli.package import package
from spacy.util import load_config

from . import __version__

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
_TRAINING_MODULES = "fugashi joblib pycrfsuite scipy sklearn spacy_lookups_data unidic_lite".split()


@app.command()
def check_extras() -> None:
    """Stop unless all that training needs is installed."""
    if missing := [name for name in _TRAINING_MODULES if find_spec(name) is None]:
        sys.exit(f'error: training needs {", ".join(missing)}. Run: pip install ".[train]"')


def _trained(pipeline: Path) -> Path:
    if not (pipeline / "meta.json").is_file():
        sys.exit(f"error: {pipeline} is no pipeline. Train one with: spacy project run train")
    return pipeline


@app.command()
def ship(pipeline: Path, destination: Path, description: str = "") -> None:
    """Copy a pipeline into this package's data, without what is only true of one machine."""
    meta = srsly.read_json(_trained(pipeline) / "meta.json")
    shutil.rmtree(destination, ignore_errors=True)
    shutil.copytree(pipeline, destination)
    config = load_config(destination / "config.cfg")
    config["paths"] |= {"train": None, "dev": None}
    config.to_disk(destination / "config.cfg", interpolate=False)
    meta["performance"].pop("speed", None)
    name = destination.name.removeprefix(f"{meta['lang']}_")
    meta |= {"name": name, "version": __version__, "license": "MIT", "description": description}
    srsly.write_json(destination / "meta.json", meta)


@app.command()
def build(pipeline: Path, folder: Path, name: str = "procflow") -> Path:
    """Run `spacy package`, and print the folder that pip can install."""
    meta = srsly.read_json(_trained(pipeline) / "meta.json")
    # spaCy says MIT where no licence is named, which may not be true of someone's corpus.
    meta["license"] = meta.get("license") or "The terms of the training corpus"
    meta |= {"name": name, "version": __version__, "requirements": ["spacy-procflow"]}
    folder.mkdir(parents=True, exist_ok=True)
    srsly.write_json(folder / "meta.json", meta)
    package(pipeline, folder, meta_path=folder / "meta.json", create_sdist=False, force=True)
    source = folder.resolve() / f"{meta['lang']}_{name}-{__version__}"
    print(source)
    return source


@app.command()
def install(pipeline: Path, folder: Path, name: str = "procflow") -> None:
    """Package a pipeline and install it, so that `spacy.load` finds it by name."""
    source = build(pipeline, folder, name)
    # spaCy requires setuptools, so the build needs no network.
    options = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--force-reinstall"]
    pip = [sys.executable, "-m", "pip", "install"]
    failed = subprocess.run([*pip, *options, source], capture_output=True).returncode
    # An older setuptools can't build a wheel by itself; pip then fetches a newer one.
    if failed and subprocess.run([*pip, "--no-deps", "--force-reinstall", source]).returncode:
        sys.exit(f"error: pip failed. Install the folder with your own tool: {source}")
    print(f'Installed. Load it with: spacy.load("{source.name.rpartition("-")[0]}")')


if __name__ == "__main__":
    app()
