"""Recipes from a saved web page, by its schema.org JSON-LD. Nothing is fetched."""

import html
import json
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from typing import Any

from ..errors import ProcflowError
from .record import Record

_LINE_BREAK = re.compile(r"<br\s*/?>|</(?:p|li|div)>", re.IGNORECASE)
# Only known tags: in a recipe, <A> and <たれ> are text.
_TAG = re.compile(r"</?(?:span|strong|em|b|i|u|p|li|ol|ul|div|img)\b[^<>]*>|<a\s[^<>]*>|</a>")
_WRAPPING = re.compile(r"^[\s/*]*(?:<!\[CDATA\[|<!--)[*/]*|[/*]*(?:\]\]>|-->)[\s*/]*$|;\s*$")


class _Scripts(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []
        self._inside = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._inside = tag == "script" and "ld+json" in (dict(attrs).get("type") or "").lower()
        if self._inside:
            self.found.append("")

    def handle_endtag(self, tag: str) -> None:
        self._inside = False

    def handle_data(self, data: str) -> None:
        if self._inside:
            self.found[-1] += data


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _recipes(data: Any) -> Iterator[dict[str, Any]]:
    for item in _as_list(data):
        if isinstance(item, list):
            yield from _recipes(item)
        elif isinstance(item, dict):
            if any(
                re.search(r"(^|[/:])Recipe$", str(kind)) for kind in _as_list(item.get("@type"))
            ):
                yield item
            else:
                yield from _recipes(list(item.values()))


def _texts(value: Any) -> Iterator[str]:
    """From a string, a HowToStep, a HowToSection, or lists of them."""
    for item in _as_list(value):
        if isinstance(item, list):
            yield from _texts(item)
        elif isinstance(item, dict):
            yield from _texts(
                next(filter(None, map(item.get, ("itemListElement", "text", "name"))), None)
            )
        elif isinstance(item, str) and (
            text := html.unescape(_TAG.sub("", _LINE_BREAK.sub("\n", item))).strip()
        ):
            yield text


def _record(recipe: dict[str, Any], id_: str, file: str) -> Record:
    instructions = recipe.get("recipeInstructions")
    steps = list(_texts(instructions))
    listed = _texts(recipe.get("recipeIngredient") or recipe.get("ingredients"))
    return Record(
        "\n".join(steps),
        id_,
        title=next(_texts(recipe.get("name")), None),
        ingredients=[line for text in listed for line in text.splitlines()],
        steps=None if isinstance(instructions, str) else steps,
        file=file,
    )


def looks_like(text: str) -> bool:
    return bool(re.match(r"\s*<(?:!doctype html|html|head|script type)", text, re.IGNORECASE))


def records_in(page: str, name: str, file: str) -> Iterator[Record]:
    scripts = _Scripts()
    scripts.feed(page)
    recipes: list[dict[str, Any]] = []
    problem = "has no schema.org Recipe with instructions"
    for script in scripts.found:
        try:
            found = _recipes(json.loads(_WRAPPING.sub("", script), strict=False))
            for recipe in found:
                if any(_texts(recipe.get("recipeInstructions"))) and recipe not in recipes:
                    recipes.append(recipe)
        except (ValueError, RecursionError):
            problem = "has JSON-LD that is not valid JSON"
    if not recipes:
        raise ProcflowError(f"{problem}. Copy the recipe's text into a .txt file")
    for number, recipe in enumerate(recipes, 1):
        yield _record(recipe, name if len(recipes) == 1 else f"{name}-{number}", file)
