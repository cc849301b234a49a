import subprocess
import sys

import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st
from spacy.vocab import Vocab

from spacy_procflow.tokenizer import PointwiseTokenizer
from spacy_procflow.tokenizer.training import Segmented


@pytest.mark.parametrize(
    "words",
    [
        "薄 く 切 っ た 大根 を 加え ま す 。",
        "180 ℃ の オーブン で 3 〜 4 分 焼 く",
        "ﾊﾞﾀｰ を 加熱 し て 、 沸 い た ら 取り出 す",
    ],
)
def test_endings_are_split_from_stems(nlp, words):
    assert [token.text for token in nlp.make_doc(words.replace(" ", ""))] == words.split()


@given(st.text("かはﾊﾞ\u3099\u309a👨\u200d👩🇯🇵\ufe0f☆a1 \r\n", max_size=20))
def test_no_cut_falls_inside_a_grapheme_cluster(nlp, text):
    doc = nlp.make_doc(text)
    assert doc.text == text
    assert {token.idx for token in doc} <= {m.start() for m in regex.finditer(r"\X", text)}


def test_it_works_before_it_is_fitted_and_learns_given_words():
    tokenizer, text = PointwiseTokenizer(Vocab(), cost=10), "すももももも"
    assert len(tokenizer(text)) == 1
    tokenizer.fit([Segmented(text, [(0, 3), (3, 4), (4, 6)])])
    loaded = PointwiseTokenizer(Vocab()).from_bytes(tokenizer.to_bytes())
    assert [token.text for token in loaded(text)] == ["すもも", "も", "もも"]


def test_parsing_imports_nothing_that_only_training_needs():
    program = (
        "import sys, spacy_procflow; spacy_procflow.load()('卵を割る。');"
        "print(*{'fugashi', 'sudachipy', 'sklearn', 'pycrfsuite', 'joblib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b""
