"""Scenes, the projector, the tours, and paper."""

import shutil

import nbformat
from playwright.sync_api import expect

from ..driver import NOTEBOOKS, PROJECTOR, ROOT, START, dashboard, panel, serious_faults, settled, slide
from .tours import (
    OUR_TOURS,
    OVERFLOW,
    SCREENS,
    follow_released_links,
    play_both_games,
    unfit_scenes,
)

GCS = NOTEBOOKS[7]


def place(page):
    shown = slide(page)
    return shown.get_attribute("data-scene"), int(shown.get_attribute("data-beat"))


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    return place(page)


def test_the_tours_by_keyboard_on_every_projector(page, server):
    """All on one page, so that each scene is computed once. test_export.py gives each at 1366 × 768."""
    unfit, only = [], {"reviewer": [(1920, 1080)], "proofs": [(1024, 768)]}
    for name in OUR_TOURS:
        for screen in only.get(name, [each for each in SCREENS if each != (1366, 768)]):
            unfit += unfit_scenes(page, server.page(START), name, screen)
    page.set_viewport_size(PROJECTOR)
    follow_released_links(page)
    play_both_games(page)
    assert not unfit, "; ".join(unfit)


def test_the_speaker_keeps_her_place(page, server):
    page.goto(server.page(f"{START}#tour=seminar-short&lesson={NOTEBOOKS[3]}&scene=price&beat=2"))
    assert place(page) == ("price", 2)
    slider = slide(page).get_by_label("Creator 2's share")
    slider.focus()
    assert press(page, "ArrowRight", "Space") == ("price", 2) and slider.input_value() == "0.45"
    assert press(page, "PageDown") == ("settles", 1)
    slide(page).get_by_role("button", name="2", exact=True).click()
    assert press(page, "Space", "ArrowRight") == ("settles", 4)
    expect(slide(page)).to_contain_text("You said 2 Answer: 3")

    page.keyboard.press("s")
    sandbox = settled(page.locator('.presenting[data-panel="pra"]'))
    sandbox.get_by_label("Share p₃").fill("0.2")
    expect(sandbox.locator(".ccs-words")).to_contain_text("Both starts reach the same")
    assert sandbox.evaluate(OVERFLOW) <= 1
    assert press(page, "s") == ("settles", 4)

    page.keyboard.press("Escape")
    expect(page.locator("html")).not_to_have_class("ccs-presenting")
    page.locator(".ccs-deck").get_by_role("button", name="Present").click()
    assert place(page) == ("settles", 4)
    page.reload()
    assert place(page) == ("settles", 4)

    page.keyboard.press("l")
    expect(slide(page).get_by_role("button", name="Test the promise on two creators")).to_be_visible()
    assert serious_faults(page) == [] and slide(page).locator(".ccs-overlay").evaluate(OVERFLOW) <= 1
    slide(page).get_by_role("button", name="The verdict on the paper").click()
    slide(page).get_by_role("button", name="Theorem 9").click()
    expect(page.get_by_role("dialog")).to_contain_text("q = 0.5")
    assert press(page, "PageDown") == ("verdict", 1)
    page.go_back()
    expect(slide(page)).to_have_attribute("data-scene", "settles")
    assert place(page) == ("settles", 4)


def test_released_links_to_tours_and_to_the_projector_open_at_the_same_content(page, server):
    page.goto(server.page(f"{GCS}#tour=seminar&stop=12"))
    expect(page.locator(".presenting")).to_have_attribute("data-scene", "how_near")
    page.goto(server.page(f"{GCS}#fragile.margin=0.04&tour=seminar&stop=13"))
    expect(page.locator('.presenting[data-panel="fragile"] .ccs-words')).to_contain_text("margin of 4%")
    page.goto(server.page(f"{GCS}#present=1"))
    shown = settled(page.locator('.presenting[data-panel="gcs"]'))
    assert shown.bounding_box() == {"x": 0, "y": 0, **page.viewport_size}
    page.keyboard.press("PageDown")
    expect(shown.get_by_role("button", name="Small enough to see")).to_have_attribute("aria-pressed", "true")
    page.keyboard.press("Escape")
    expect(page.locator(".presenting")).to_have_count(0)
    assert "present" not in page.url


def test_released_copies_still_give_their_tours_with_their_bets(page, tmp_path):
    shutil.copytree(ROOT / "tests/data/notebooks-6df00bb", tmp_path, dirs_exist_ok=True)
    with dashboard("--dir", str(tmp_path)) as server:
        page.goto(server.page(f"{NOTEBOOKS[1]}#tour=seminar&stop=3"))
        shown = page.locator('.presenting[data-panel="assumption"]')
        expect(shown.locator(".ccs-bet")).to_be_visible()
        page.keyboard.press("PageDown")
        expect(shown.locator(".ccs-answer")).to_contain_text("Answer: Where I work more than you")
        for _ in range(3):
            settled(shown).press("PageDown")
        shown = page.locator('.presenting[data-panel="contest"]')
        shown.get_by_role("button", name="None at all").click()
        expect(shown.locator(".ccs-answer")).to_contain_text("✓ You said None at all")
        expect(shown.locator(".ccs-words")).to_contain_text("finds no equilibrium")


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
    with dashboard("--dir", str(tmp_path)) as server:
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
