"""The HTML page in a real browser."""

import os
import shutil

import pytest

from spacy_procflow.graph import Arc, FlowGraph, Node

playwright = pytest.importorskip("playwright.sync_api")
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")


@pytest.fixture(scope="module")
def tab():
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--no-sandbox"] * is_root
        )
        yield browser.new_page(viewport={"width": 1100, "height": 700})
        browser.close()


@pytest.fixture
def show(tab, tmp_path):
    """Opens a page, which may neither fail nor fetch anything."""
    file, events = tmp_path / "page.html", []
    tab.on("pageerror", lambda error: events.append(str(error)))
    tab.on("request", lambda request: events.append(request.url))

    def open_page(html):
        file.write_text(html, encoding="utf-8")
        tab.goto(file.as_uri())
        return tab

    yield open_page
    assert events == [file.as_uri()]


def boiled(food="芋", before=""):
    words = [(food, "F", "を"), ("5分", "D", ""), ("煮", "Ac", "る。")]
    text, nodes = before, []
    for word, tag, after in words:
        nodes.append(Node(len(nodes), len(text), len(text + word), word, tag))
        text += word + after
    arcs = [Arc(nodes[0], nodes[2], "Targ", 0.5), Arc(nodes[1], nodes[2], "other-mod", 1.0)]
    return FlowGraph(text, nodes, arcs)


def test_pointing_at_either_side_lights_the_other(show):
    page = show(boiled().to_html())
    page.hover("mark:text('芋')")
    assert page.locator(".box.lit:visible").all_text_contents() == ["芋"]
    page.hover(".cook .box:has-text('煮')")
    assert page.locator("mark.lit").all_text_contents() == ["5分", "煮"]


def test_switching_views(show):
    page = show(boiled().to_html())
    assert page.locator(".box:visible").all_text_contents() == ["芋", "煮5分"]
    page.get_by_label("Full graph").check()
    assert page.locator(".box:visible").all_text_contents() == ["芋", "5分", "煮"]
    dashes = "paths => paths.map(path => getComputedStyle(path).strokeDasharray != 'none')"
    assert page.eval_on_selector_all(".full .link path", dashes) == [True, False]


def test_text_stays_text(show):
    text = "</script><b>\"'--><!-- sections -->=1+1"
    graph = boiled(text)
    page = show(graph.to_html(title=text))
    assert page.title() == page.text_content("h2") == page.text_content(".cook .box") == text
    assert page.text_content(".text") == graph.text
    assert (page.locator("b").count(), page.locator("script").count()) == (0, 1)


def test_a_long_page_opens_at_its_steps_with_its_title_once(show):
    page = show(boiled(before="# 煮物\n" + "塩 少々\n" * 60).to_html("煮物"))
    assert page.inner_text("section").count("煮物") == 1
    playwright.expect(page.locator("mark").first).to_be_in_viewport()
    assert "塩" not in page.inner_text(".text")
    page.click("summary")
    assert "塩" in page.inner_text(".text")
    playwright.expect(page.locator(".legend")).to_be_in_viewport(ratio=1)
    assert page.text_content(".legend") == "food (F) duration (D) action (Ac)"


def test_in_a_notebook(show):
    frame = show('<meta charset="utf-8">' + boiled()._repr_html_()).frame_locator("iframe")
    frame.locator("mark").first.hover()
    playwright.expect(frame.locator(".cook .box.lit")).to_have_text("芋")
