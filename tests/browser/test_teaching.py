"""Bets, the projector, the tours, a phone, and paper."""

import nbformat
import pytest
from playwright.sync_api import expect

from ccs_core.explorer.panels.tours import load_tours

from ..driver import NOTEBOOKS, START, all_panels, dashboard, give_tour, panel, settled

GCS = NOTEBOOKS[7]
SMALLEST_TEXT = """(panel) => {
  const texts = document.createTreeWalker(panel, NodeFilter.SHOW_TEXT);
  const sizes = [];
  while (texts.nextNode()) {
    const { data, parentElement: owner } = texts.currentNode;
    if (data.trim() && owner.checkVisibility()) sizes.push(parseFloat(getComputedStyle(owner).fontSize));
  }
  return Math.min(...sizes);
}"""
OVERFLOW = """(panel) => Math.max(
  ...[panel, ...panel.querySelectorAll(".ccs-side, .ccs-main")].map(e => e.scrollHeight - e.clientHeight))"""


def test_nobody_is_held_up_by_a_bet(page, server):
    page.goto(server.page(f"{GCS}#fragile.n=50"))
    expect(panel(page, "fragile").locator(".ccs-words")).to_be_visible()
    shown = panel(page, "gcs")
    assert "work under GCS" not in shown.inner_text()
    shown.get_by_label("Edge probability r").fill("0.6")
    expect(shown.locator(".ccs-words")).to_be_visible()
    expect(shown.locator(".ccs-answer")).to_be_hidden()


def test_the_seminar_is_given_with_page_down_alone_and_reads_from_the_back(page, server):
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.goto(server.page(START))
    page.get_by_role("link", name="The seminar's ninety minutes").click()
    seen = []
    for shown in give_tour(page):
        seen.append(shown.get_attribute("data-panel"))
        assert shown.evaluate(SMALLEST_TEXT) >= 20 and shown.evaluate(OVERFLOW) <= 1, seen
    assert list(dict.fromkeys(seen)) == [stop["panel"] for stop in load_tours()["seminar"]["stops"]]


def test_present_steps_through_a_lesson_and_on_to_the_next(page, server):
    def press(key, name, step):
        page.keyboard.press(key)
        shown = page.locator(f'.presenting[data-panel="{name}"]')
        expect(shown.locator(".ccs-stage")).to_contain_text(f"Step {step} of")
        return shown

    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(server.page(NOTEBOOKS[1]))
    all_panels(page)
    shown = panel(page, "tilt")
    shown.get_by_role("button", name="Present").click()
    expect(shown.get_by_role("heading")).to_have_text("What does your effort do to my quality?")
    assert shown.bounding_box() == {"x": 0, "y": 0, "width": 1280, "height": 720}
    expect(press("PageDown", "tilt", 2).locator(".ccs-answer")).to_contain_text("Answer: It tilts")
    slider = settled(shown).get_by_label("The others' effort")
    slider.press("ArrowRight")
    expect(slider).to_have_value("0.52")
    for step in (3, 4, 5, 6):
        assert settled(press("PageDown", "tilt", step)).evaluate(OVERFLOW) <= 1
    expect(slider).to_have_value("0.5")
    expect(press("PageDown", "assumption", 1).locator(".ccs-bet")).to_be_visible()
    press("PageUp", "tilt", 6)
    for step in (1, 2, 3, 4):
        press("PageDown", "assumption", step)
    press("PageDown", "contest", 1)
    page.keyboard.press("Escape")
    expect(page.locator(".presenting")).to_have_count(0)
    assert "present" not in page.url and NOTEBOOKS[2] in page.url


def test_lesson_7_prints_whole_and_does_not_jump(page, server):
    page.goto(server.page(GCS))
    panels = all_panels(page)
    for each in panels:
        each.locator(".js-plotly-plot").first.wait_for()
    heights = [each.bounding_box()["height"] for each in panels]

    page.emulate_media(media="print")
    printed = page.locator("main").inner_text()
    assert "Creators N: 100. Edge probability r: 0.5." in printed and "57 work under GCS" in printed
    assert "Copy link" not in printed and page.locator(".ccs-figures:empty").count() == 0
    page.emulate_media(media="screen")
    assert [settled(each).bounding_box()["height"] for each in panels] == pytest.approx(heights, abs=1)


STUDENTS_CELLS = """
import ipywidgets, plotly.graph_objects as go
from ccs_core.explorer import Panel, Slider, View
mine = Panel("mine", lambda n: View([{"data": [{"y": [1, n]}]}], f"n is {n}"), {"n": Slider("Size", 3, 1, 9)})
ipywidgets.link((mine, "n"), (box := ipywidgets.IntText(description="Linked"), "value"))
ipywidgets.HBox([box, mine])
---
go.FigureWidget(go.Bar(y=[1, 2]), layout={"title": {"text": "My own figure"}})
"""


def test_a_students_own_widgets_show_on_the_dashboard(page, tmp_path):
    cells = [nbformat.v4.new_code_cell(source) for source in STUDENTS_CELLS.split("---")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / START)
    with dashboard(first=f"dashboard.notebook_folder = lambda: {str(tmp_path)!r}") as server:
        page.goto(server.link)
        shown = panel(page)
        assert shown.bounding_box()["width"] > 800
        shown.get_by_label("Size").fill("7")
        expect(page.get_by_label("Linked")).to_have_value("7")
        page.get_by_label("Linked").fill("2")
        page.get_by_label("Linked").press("Enter")
        expect(shown.locator(".ccs-words")).to_contain_text("n is 2")
        figure = page.locator(".js-plotly-plot", has_text="My own figure")
        figure.scroll_into_view_if_needed()
        expect(figure).to_be_in_viewport(ratio=0.9)
