import subprocess
import sys

import spacy

from spacy_procflow import project
from spacy_procflow.formats import write_corpus
from spacy_procflow.pipeline import DEFAULT_PIPELINE


def python(*arguments, cwd):
    result = subprocess.run([sys.executable, *map(str, arguments)], cwd=cwd, capture_output=True)
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout.decode()


def test_spacy_train_builds_a_pipeline_from_the_config(root, few_recipes, tmp_path):
    write_corpus(few_recipes, tmp_path / "few.spacy")
    settings = [f"--paths.{name}={tmp_path / 'few.spacy'}" for name in ("train", "dev")]
    settings += [f"--components.procflow_{name}.networks=0" for name in ("concepts", "parser")]
    python("-m", "spacy", "train", "configs/ja_procflow.cfg", "-o", tmp_path, *settings, cwd=root)
    trained = spacy.load(tmp_path / "model-best")
    assert trained.meta["performance"]["arc_f"] > 0.85
    assert trained("鍋に水を入れる。")._.flow_graph.root.lemma == "入れる"


def test_the_package_loads_by_name_in_a_process_that_imported_only_spacy(tmp_path):
    source = project.build(DEFAULT_PIPELINE, tmp_path / "packages")
    python("-m", "pip", "install", "--no-deps", "--target", "site", source, cwd=tmp_path)
    program = "import spacy; print(len(spacy.load('ja_procflow')('卵を割る。')._.flow_graph.arcs))"
    assert python("-c", program, cwd=tmp_path / "site").strip() == "1"


def test_training_without_the_extra_names_the_install_command(tmp_path):
    program = (
        "import sys; sys.modules['fugashi'] = None;"
        "from spacy_procflow.project import check_extras; check_extras()"
    )
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr == 'error: training needs fugashi. Run: pip install ".[train]"\n'
