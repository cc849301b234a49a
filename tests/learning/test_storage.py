import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_procflow import ProcflowError
from spacy_procflow.learning.hashing import KeyIndex
from spacy_procflow.learning.storage import pack, unpack


def test_arrays_and_values_come_back():
    state = unpack(pack({"name": "鍋", "inner": [{"weights": np.eye(2)}]}), "it")
    assert state["name"] == "鍋"
    assert np.array_equal(state["inner"][0]["weights"], np.eye(2))


def test_a_truncated_model_is_called_damaged():
    with pytest.raises(ProcflowError, match="it is damaged.*Reinstall"):
        unpack(pack({"weights": np.arange(100)})[:-40], "it")


def test_a_later_format_asks_for_an_upgrade():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("model.json", json.dumps({"version": 99, "state": {}}))
    with pytest.raises(ProcflowError, match="version 99.*Upgrade"):
        unpack(data.getvalue(), "it")


@given(st.lists(st.integers(0, 2**64 - 1), unique=True, max_size=300))
def test_an_index_finds_its_keys_and_no_others(numbers):
    keys, half = np.array(numbers, np.uint64), len(numbers) // 2
    assert KeyIndex(keys[:half])(keys).tolist() == [*range(half), *[half] * (len(keys) - half)]
