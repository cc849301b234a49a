import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_procflow.formats import Record, docs, read_corpus

values = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 9) | st.floats() | st.text("aF卵1/", max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text("id", max_size=2), inner),
    max_leaves=5,
)


@pytest.fixture(scope="module")
def graph(nlp):
    return nlp("材料\n卵 1個\n作り方\n卵を1分焼く。")._.flow_graph


def places(data):
    for key in range(len(data)) if isinstance(data, list) else data:
        yield data, key
        if isinstance(data[key], list | dict):
            yield from places(data[key])


def outcomes(path):
    faults = []
    return list(read_corpus(path, report=faults.append)), faults


@settings(max_examples=400)
@given(st.data())
def test_a_mangled_record_is_read_or_reported(graph, tmp_path, data):
    record = Record(graph.text, "egg", graph, "卵", ["卵 1個"], tokens=[(0, 2)]).to_dict()
    holder, key = data.draw(st.sampled_from(list(places(record))))
    holder[key] = data.draw(values)
    (tmp_path / "a.jsonl").write_text(json.dumps(record))
    records, faults = outcomes(tmp_path / "a.jsonl")
    assert len(records) + len(faults) == 1
    assert all(Record.from_dict(each.to_dict()).text == each.text for each in records)


@settings(max_examples=60)
@given(st.integers(0, 400), st.binary(max_size=3), st.booleans())
def test_a_mangled_docbin_is_read_or_reported(few_recipes, tmp_path, place, junk, is_cut):
    whole = docs.to_bytes(few_recipes[:1])
    (tmp_path / "a.spacy").write_bytes(whole[:place] + junk + whole[place:] * (not is_cut))
    records, faults = outcomes(tmp_path / "a.spacy")
    assert len(records) + len(faults) == 1
