import pytest

from spacy_procflow.text.steps import find_steps


def steps(text):
    return [(step.number, text[step.start : step.end]) for step in find_steps(text)]


@pytest.mark.parametrize(
    "style",
    [
        "{}. ",
        "{}.",
        "{}．",
        "{})",
        "{}、",
        "{}　",
        "({})",
        "【{}】",
        "STEP{}\n",
        "{}\n",
        "**{}.** ",
        "手順{}：",
    ],
)
def test_numbers_are_no_part_of_a_step(style):
    lines = ["芋を洗う。", "1をゆでる。", "5cmに切る。"]
    text = "\n".join(style.format(number) + line for number, line in enumerate(lines, 1))
    assert steps(text) == list(enumerate(lines, 1))


@pytest.mark.parametrize("bullet", ["", "・", "- ", "* ", "- [ ] ", "● ", "■", "　　", "1. "])
def test_bullets_count_from_one(bullet):
    assert steps(f"{bullet}洗う。\r\n\r\n{bullet}切る。") == [(1, "洗う。"), (2, "切る。")]


@pytest.mark.parametrize(
    "lines",
    [
        ["芋を洗う。", "①をゆでる。", "②と塩を混ぜる。"],
        ["芋を洗う。", "2.5cmに切る。", "3、4分ゆでる。"],
        ["●を混ぜる。", "●の半量をかける。"],
        ["芋は薄切り", "肉を焼く（焦がさないよう気をつけながら）", "盛る。"],
    ],
)
def test_references_amounts_and_marks_stay_in_their_lines(lines):
    assert steps("\n".join(lines)) == list(enumerate(lines, 1))


def test_several_steps_on_one_line():
    assert steps("①洗う。②①を切る。③煮る。") == [(1, "洗う。"), (2, "①を切る。"), (3, "煮る。")]


def test_an_unnumbered_line_continues_a_numbered_step():
    assert steps("1. 洗う。\n2.5cmに切る。\n2. 煮る。") == [
        (1, "洗う。\n2.5cmに切る。"),
        (2, "煮る。"),
    ]


@pytest.mark.parametrize(
    "step",
    ["芋を洗い、\n切る。", "芋を\n切る。", "鍋に水とじゃがいもを入れて中火で柔\nらかく煮る。"],
)
def test_a_line_that_breaks_off_goes_on(step):
    assert steps(f"{step}\n盛る。") == [(1, step), (2, "盛る。")]
