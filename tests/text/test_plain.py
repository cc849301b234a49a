import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_procflow.text.plain import PlainText


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("**弱火**で`5分`煮る", "弱火で5分煮る"),
        ("鍋に **油** を熱する", "鍋に油を熱する"),
        ("*火を止める*", "火を止める"),
        ("[**だし**](https://example.com/a_(b))を注ぐ![鍋](img/1.png)", "だしを注ぐ"),
        ("ﾊﾞﾀｰとﾊﾟﾝ", "バターとパン"),
        (unicodedata.normalize("NFD", "ごぼうをゆでる"), "ごぼうをゆでる"),
    ],
)
def test_how_a_text_reads(text, plain):
    assert PlainText(text).string == plain


@pytest.mark.parametrize(
    "text", ["*を加え、*を足す", "2*3cmと4*5cm", "[A](醤油)", "[1](1/2量)", "1½ ②"]
)
def test_what_only_looks_like_markdown_stays(text):
    assert PlainText(text).string == text


@given(
    st.lists(st.sampled_from(["**", "*", "油", "ﾊ", "ﾞ", "か", "\u3099", " ", "[", "](/a)", "\n"]))
)
def test_each_character_leads_back_to_its_source(pieces):
    plain = PlainText("".join(pieces))
    for place, character in enumerate(plain.string):
        assert plain.reading_of(*plain.original(place, place + 1)) == character
