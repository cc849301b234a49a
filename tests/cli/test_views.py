import pytest

from spacy_procflow.cli.views import Format, Renderer, View, parsed
from spacy_procflow.formats import Record, jsonl, read_inputs
from spacy_procflow.pipeline import parse


@pytest.mark.parametrize("keep_concepts", [False, True])
def test_json_from_the_stored_graph_is_that_of_the_record(nlp, root, few_recipes, keep_concepts):
    others = [] if keep_concepts else [*read_inputs(root / "examples"), Record("")]
    records, render = few_recipes + others, Renderer(Format.json, View.full)
    for record, doc in zip(records, parse(nlp, records, keep_concepts=keep_concepts), strict=True):
        assert render(record, doc) == jsonl.to_line(parsed(record, doc))
