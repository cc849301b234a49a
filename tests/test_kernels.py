"""Each compiled kernel against its NumPy twin."""

import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_procflow import kernels
from spacy_procflow.formats import read_corpus
from spacy_procflow.learning.compiled_layers import CompiledLayers
from spacy_procflow.learning.hashing import KeyIndex
from spacy_procflow.learning.layers import Layers
from spacy_procflow.learning.linear import LinearModel
from spacy_procflow.learning.storage import dequantise, quantise
from spacy_procflow.text import characters
from spacy_procflow.text.folding import FoldedText

# In CI a failed build must not pass as a skip.
pytestmark = pytest.mark.skipif(
    not kernels.compiled and not os.environ.get("CI"), reason="the kernels are not built"
)
with_networks = pytest.mark.skipif(not kernels.has("dense"), reason="they need AVX2")
seeds = st.integers(0, 2**32).map(np.random.default_rng)


def both_ways(function):
    assert kernels.compiled
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernels, "compiled", None)
        reference = function()
    return function(), reference


def stored(random, **shapes):
    return {
        name.replace("_", "."): dequantise(quantise(random.normal(size=shape).astype("f") / 4))
        for name, shape in shapes.items()
    }


@given(seeds, st.integers(0, 3000), st.integers(0, 3000))
def test_keys_are_found_as_by_a_dict(random, known, asked):
    keys = random.permutation(5000)[:known].astype(np.uint64) ** 5
    queries = random.integers(5000, size=asked).astype(np.uint64) ** 5
    rows = {key: row for row, key in enumerate(keys.tolist())}
    for found in both_ways(lambda: KeyIndex(keys)(queries)):
        assert found.tolist() == [rows.get(key, known) for key in queries.tolist()]


@given(seeds, st.integers(1, 40), st.integers(1, 20), st.integers(0, 600))
def test_linear_scores_are_equal(random, classes, templates, items):
    model = LinearModel(np.arange(50, dtype=np.uint64), random.normal(size=(50, classes)))
    keys = random.integers(70, size=(templates, items)).astype(np.uint64)
    assert np.array_equal(*both_ways(lambda: model.scores(keys)))


PIECES = "玉ねぎ タマネギ を 刻ん で 、 。 大さじ 12 ml ＭＬ ｾﾛﾘ ヴ 𠮷 ☆ \u3000 \n ん あいうえお"


# A text with a cluster goes to another kernel than one without.
@pytest.mark.parametrize("clusters", [[], ["ﾊﾞﾀｰ"]])
@given(st.data())
def test_gap_scores_are_equal(nlp, clusters, data):
    pieces = st.sampled_from(PIECES.split(" ") + clusters)
    text = "".join(data.draw(st.lists(pieces, max_size=150)))
    folded, tokenizer = FoldedText(text), nlp.tokenizer
    scores = both_ways(lambda: tokenizer.model.scores(folded, tokenizer.lexicon))
    assert np.array_equal(*scores)
    assert np.array_equal(*both_ways(lambda: tokenizer.model.cuts(text, (), tokenizer.lexicon)))


@with_networks
@given(seeds, st.integers(0, 20), st.integers(1, 900), st.integers(1, 40))
def test_a_dense_layer_is_close(random, rows, inputs, width):
    weights = stored(random, layer=(inputs, width), layer_bias=width)
    # Rows of any size, and some all zero.
    values = random.normal(size=(rows, inputs)) * random.choice([0, 1, 1e3], (rows, 1))
    found, exact = (
        kind(weights).dense("layer", values, width)[0] for kind in (CompiledLayers, Layers)
    )
    assert (abs(found - exact) <= 3e-3 * abs(values).max(axis=1, keepdims=True) + 1e-6).all()


@with_networks
def test_the_largest_sums_do_not_overflow():
    layers = CompiledLayers({"layer": np.ones((5000, 1), "f"), "layer.bias": np.zeros(1, "f")})
    assert layers.dense("layer", np.ones((1, 5000)), 1)[0] == pytest.approx(5000, rel=1e-3)


@with_networks
@given(seeds, st.lists(st.integers(1, 12), min_size=1, max_size=20), st.integers(1, 20))
def test_a_bilstm_is_close(random, lengths, width):
    shapes = {"input": (5, 8 * width), "input_bias": 8 * width, "recurrent": (2, width, 4 * width)}
    weights = stored(random, **{f"lstm_{name}": shape for name, shape in shapes.items()})
    values = random.normal(size=(sum(lengths), 5)).astype("f") * 5
    found, exact = (
        kind(weights).bilstm("lstm", values, np.array(lengths), width)[0]
        for kind in (CompiledLayers, Layers)
    )
    assert np.allclose(found, exact, atol=2e-3)


def test_the_pipeline_finds_the_same_graphs(nlp, root):
    texts = [record.text for record in read_corpus(root / "corpus/ja_recipes/heldout")]
    compiled, reference = both_ways(lambda: [doc._.flow_graph for doc in nlp.pipe(texts)])
    assert [graph.nodes for graph in compiled] == [graph.nodes for graph in reference]
    # Rounding may tip a near tie.
    differing = [set(a.arcs) ^ set(b.arcs) for a, b in zip(compiled, reference, strict=True)]
    assert sum(map(len, differing)) <= 2


def floats(*shape):
    return np.zeros(shape, "f")


LEVELS, ROWS = np.zeros((2, 64), np.int16), np.array([0, 1])
TABLES = KeyIndex(np.arange(3, dtype=np.uint64)).tables
FITTING = {
    "look_up": [ROWS.copy(), ROWS.astype(np.uint64), *TABLES],
    "sum_weights": [LEVELS.copy(), np.zeros((3, 2), np.uint64), np.tile(LEVELS, (2, 1)), *TABLES],
    "dense": [floats(2, 5), floats(2, 4), LEVELS[:1], floats(1, 4), floats(5)],
    "lstm": [floats(2, 8), floats(2, 32), ROWS, np.array([1, 1]), LEVELS, floats(2, 4)],
    "add_rows": [floats(2, 3), floats(2, 3), ROWS],
    "maxima": [floats(2, 3), floats(2, 3), ROWS],
}


def check_refusals(kernel, arrays):
    kernel(*arrays)
    for place, array in enumerate(arrays):
        wrongs = [array.astype(np.float64), array[..., :0], array[None, None]]
        if array.shape[-1] > 1:
            wrongs.append(array[..., ::-1])
        if array is ROWS:
            wrongs += [ROWS + 2, ROWS - 1]
        for wrong in wrongs:
            with pytest.raises(ValueError, match="don't fit"):
                kernel(*arrays[:place], wrong, *arrays[place + 1 :])


@pytest.mark.parametrize("name", list(filter(kernels.has, FITTING)))
def test_arrays_that_do_not_fit_are_refused(name):
    check_refusals(getattr(kernels.compiled, name), FITTING[name])


def test_gap_arrays_that_do_not_fit_are_refused(nlp):
    tables, text = nlp.tokenizer.model._tables(nlp.tokenizer.lexicon), FoldedText("卵を割る")
    check_refusals(kernels.compiled.gap_scores, [floats(4), text.codes, text.types, *tables])
    cuts = np.zeros(5, bool)
    check_refusals(kernels.compiled.word_cuts, [cuts, text.codes, *characters.TABLES, *tables])


@pytest.mark.parametrize(("value", "are_on"), [("1", b"False"), ("0", b"True")])
def test_they_can_be_switched_off(value, are_on):
    program = "from spacy_procflow import kernels; print(bool(kernels.compiled))"
    environment = {**os.environ, "PROCFLOW_NO_KERNELS": value}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment)
    assert output.strip() == are_on
