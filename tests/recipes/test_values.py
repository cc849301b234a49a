from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_procflow.graph.values import Value
from spacy_procflow.recipes.values import read_value

VALUES = """
Q 大さじ1と1/2 quantity 3/2 3/2 大さじ
Q 大さじ１・１／２ quantity 3/2 3/2 大さじ
Q 小1 quantity 1 1 小さじ
Q 小2個 quantity 2 2 個
Q ２個 quantity 2 2 個
Q 2個半 quantity 5/2 5/2 個
Q 1½カップ quantity 3/2 3/2 カップ
Q 1-1/2カップ quantity 3/2 3/2 カップ
Q .5カップ quantity 1/2 1/2 カップ
Q 小さじ⅓ quantity 1/3 1/3 小さじ
Q 1/3〜1/2本 quantity 1/3 1/2 本
Q 1,000cc quantity 1000 1000 ml
Q 500g〜1kg quantity 500 1000 g
Q 100〜150g quantity 100 150 g
Q 小さじ1〜大さじ1 quantity 1 3 小さじ
Q ひとつまみ quantity 1 1 つまみ
Q 三分の一 quantity 1/3 1/3 -
Q 八分目 quantity 4/5 4/5 -
Q 適量 quantity - - -
Q 少々 quantity - - -
D 二〜三分 duration 120 180 s
D 二三分 duration 120 180 s
D 2、3分 duration 120 180 s
D 1時間半 duration 5400 5400 s
D 1分30秒 duration 90 90 s
D 30秒〜1分 duration 30 60 s
D 5分以上 duration 300 - s
D 一晩 duration - - s
St 180度 temperature 180 180 °C
St 170〜180℃ temperature 170 180 °C
St -18℃ temperature -18 -18 °C
St 350°F temperature 350 350 °F
St 600W power 600 600 W
Sf 1.5cm幅 length 3/2 3/2 cm
"""


@pytest.mark.parametrize("row", VALUES.strip().splitlines())
def test_values(row):
    tag, text, *expected = row.split()
    value = read_value(text, tag)
    found = value.type, value.min, value.max, value.unit
    assert ["-" if part is None else str(part) for part in found] == expected


def test_approximation_is_kept():
    assert [read_value(t, "D").approximate for t in ("10分", "約10分", "10分ほど")] == [0, 1, 1]


@pytest.mark.parametrize(
    ("text", "tag"), [("強火", "St"), ("一口大", "Sf"), ("一度", "St"), ("1/0個", "Q")]
)
def test_no_value(text, tag):
    assert read_value(text, tag) is None


@given(st.integers(1, 99), st.integers(1, 8), st.integers(2, 9))
def test_fractions_stay_exact_through_json(whole, above, below):
    value = read_value(f"大さじ{whole}と{above}/{below}", "Q")
    assert Value.from_dict(value.to_dict()).min == whole + Fraction(above, below)


@given(
    st.text("012½三十半分のと/.,〜-大さじ個時間度kg ", max_size=12),
    st.sampled_from(["Q", "D", "St"]),
)
def test_bounds_are_in_order_for_any_text(text, tag):
    value = read_value(text, tag)
    assert not value or None in (value.min, value.max) or value.min <= value.max
