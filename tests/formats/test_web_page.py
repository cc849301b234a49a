import json

import pytest

from spacy_procflow.errors import ProcflowError
from spacy_procflow.formats.web_page import records_in

STEPS = ["卵を割る。", "<A>を混ぜる。"]
HOW_TO = [{"@type": "HowToStep", "name": "手順", "text": step} for step in STEPS]
RECIPE = {
    "@type": "Recipe",
    "name": "卵&amp;ご飯",
    "recipeIngredient": ["卵 1個"],
    "recipeInstructions": HOW_TO,
}


def read(*scripts):
    page = "".join(f'<script type="application/ld+json">{script}</script>' for script in scripts)
    return list(records_in(page, "egg", "egg.html"))


@pytest.mark.parametrize(
    "data",
    [
        RECIPE,
        [{"@type": "WebSite"}, RECIPE, RECIPE],
        {"@graph": [{"@type": "WebPage", "mainEntity": RECIPE}]},
        RECIPE | {"@type": ["NewsArticle", "Recipe"], "recipeInstructions": STEPS},
        RECIPE | {"recipeInstructions": [{"@type": "HowToSection", "itemListElement": HOW_TO}]},
        RECIPE | {"recipeInstructions": "<p><b>卵</b>を割る。<br>&lt;A&gt;を混ぜる。</p>"},
    ],
)
def test_the_shapes_of_json_ld(data):
    (record,) = read(json.dumps(data))
    assert (record.id, record.title, record.ingredients) == ("egg", "卵&ご飯", ["卵 1個"])
    assert record.text == "\n".join(STEPS)


def test_a_wrapped_script_after_a_broken_one():
    (record,) = read("{broken", f"//<![CDATA[\n{json.dumps(RECIPE)}\n//]]>")
    assert record.steps == STEPS


def test_each_recipe_of_a_page_has_an_id():
    records = read(json.dumps(RECIPE), json.dumps(RECIPE | {"name": "別"}))
    assert [record.id for record in records] == ["egg-1", "egg-2"]


@pytest.mark.parametrize(("script", "cause"), [("{}", "no schema.org Recipe"), ("{", "not valid")])
def test_a_page_without_a_recipe(script, cause):
    with pytest.raises(ProcflowError, match=cause):
        read(script)
