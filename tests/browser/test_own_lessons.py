"""A teacher's own lesson, with all that a notebook ordinarily shows. test_hosts.py opens it on Binder."""

import io
import re
import shlex
import subprocess
from urllib.parse import quote

import pytest
from PIL import Image
from playwright.sync_api import expect

from .. import teacher
from ..driver import (
    CCS,
    dashboard,
    free_port,
    give_tour,
    not_on_windows,
    panel,
    running,
    serious_faults,
    slide,
)
from ..hand import Hand
from .tours import go

pytestmark = not_on_windows
NOTES = {
    "../private.png": "outside the lesson's folder",
    "figures/link.png": "outside the lesson's folder",
    "marks.csv": "is no image",
    "gone.png cannot": "be read",
    "attachment:gone.png": "is not attached",
    "elsewhere.invalid": "another host",
    "application/x-unheard-of": "only JupyterLab",
}


@pytest.fixture
def folder(tmp_path):
    return teacher.write_lessons(tmp_path / "Her lessons (é) 100%")


def contents(folder):
    return {path: path.stat().st_mtime_ns for path in [folder, *folder.rglob("*")]}


def assert_all_is_shown(page, *, live):
    def plot(title):
        return page.locator(".js-plotly-plot", has=page.locator(".gtitle", has_text=title))

    for title in ("Shown", "Value </script>", "Interact 2", "Widget"):
        expect(plot(title).locator(".point")).not_to_have_count(0)
    assert plot("Shown").locator(".xtitle").text_content().replace("\u200b", "") == "αi2"
    expect(page.locator("mjx-container" if live else "math")).to_have_count(4)
    text = page.locator("main").inner_text()
    assert "It costs $5 or $6" in text and "$code$" in text and "\\" not in text
    in_order = [text.index(words) for words in ("first <b>", "0.125", "second", "third", "42", "3 players")]
    assert in_order == sorted(in_order)

    images = page.locator(".ccs-prose img")
    *widths, drawn = images.evaluate_all("all => all.map(each => each.naturalWidth)")
    assert widths == [teacher.WIDE, teacher.TAGGED, teacher.PASTED, teacher.DISPLAYED] and drawn > 200
    assert images.first.bounding_box()["width"] < page.viewport_size["width"]
    for what, why in NOTES.items():
        expect(page.get_by_role("note").filter(has_text=what)).to_contain_text(why)
    assert page.locator(".ccs-failed code").count() == 0
    Hand(page).read_through()

    for name in ("displayed", "boxed"):
        panel(page, name).get_by_label("Side").press("End")
        expect(panel(page, name)).to_contain_text(f"{name} 9")
    if not live:
        return expect(page.get_by_text("This widget needs Python")).to_have_count(2)
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(page.get_by_text("4 players")).to_be_visible()
    page.locator(".noUi-handle").last.press("ArrowRight")
    expect(plot("Interact 3").last).to_be_visible()
    remark = "plot => getComputedStyle(plot.closest('.ccs-output'), '::after').content"
    assert "cannot draw TeX" in plot("Widget").evaluate(remark)


def assert_her_tour_is_given(page):
    expect(page.locator(".ccs-failed")).to_have_text(re.compile("stop 2 of mine .* 'gone.ipynb'"))
    page.get_by_role("link", name="Her tour").click()
    screens = [" ".join(shown.inner_text().split()) for shown in give_tour(page)]
    wanted = [
        "Her <talk> Her name",
        "Outline 1 Begin 2 min 2 End 1.5 min",
        "First caption .* Chapter 1: Begin",
        "Second caption .* Chapter 2: End",
    ]
    assert all(re.search(*pair) for pair in zip(wanted, screens, strict=True)), screens
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    sheets = page.locator(".ccs-slides > .ccs-screen")
    expect(sheets).to_contain_text(
        ["Her <talk>Her name", "1Begin2 min", "Chapter 1: Begin", "Chapter 2: End"]
    )
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    page.keyboard.press("l")
    expect(page.get_by_role("dialog")).to_contain_text(re.compile("Begin 2 minFirst sceneEnd 1.5 minSecond"))
    page.get_by_role("button", name="Her <talk>").click()
    assert slide(page).locator(".ccs-join:visible").count() == 0 and serious_faults(page) == []
    assert_her_notes_follow(page)

    go(page, tour="mine", lesson=teacher.SECOND, scene="aside")
    expect(slide(page)).to_contain_text(re.compile("Third caption.*An aside"))
    page.keyboard.press("PageDown")
    expect(slide(page)).to_have_attribute("data-scene", "two")
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Her next lesson").click()
    expect(page.get_by_text("Second caption").first).to_be_visible()


def assert_her_notes_follow(page):
    """From her title screen."""
    deck = slide(page)
    with page.expect_popup() as opened:
        page.keyboard.press("n")
    notes = opened.value
    header, coming = notes.locator("header"), notes.locator(".ccs-coming")
    expect(coming).to_contain_text("Outline")
    notes.get_by_role("button", name="Set the clock").click()
    expect(header).to_contain_text("0:00Starts with the first scene")
    notes.keyboard.press("PageDown")
    expect(deck).to_have_attribute("data-scene", "outline")
    page.keyboard.press("PageDown")
    expect(notes.locator(".ccs-notes")).to_have_text("First <notes>")
    expect(coming).to_contain_text("Second caption")
    expect(header).to_contain_text("On timeThis scene: 0:00 to 2:00, of 3:30")
    assert coming.locator(".ccs-screen").bounding_box()["width"] == pytest.approx(
        coming.bounding_box()["width"], abs=3
    )
    page.evaluate("() => { const { now } = Date; Date.now = () => now() + 5 * 60_000 }")
    expect(header).to_contain_text(re.compile(r"5:\d\d3 min behind"))

    for window, key in (page, "b"), (notes, "."):
        window.keyboard.press(key)
        assert Image.open(io.BytesIO(page.screenshot())).convert("L").getextrema() == (0, 0)
        window.keyboard.press("PageDown")
        expect(deck.locator(".ccs-slide")).to_have_css("opacity", "1")
        assert slide(page).get_attribute("data-scene") == "one"
    notes.keyboard.press("?")
    expect(page.get_by_role("dialog")).to_contain_text("J: how phones join, with ccs --room")
    for _ in ("the keys", "the scene"):
        notes.get_by_role("button", name="Next").click()
    expect(notes.locator("main")).to_contain_text(re.compile("Second <notes>This is the last beat"))
    notes.close()


def test_the_dashboard(page, folder):
    before = contents(folder)
    with dashboard("--dir", str(folder)) as server:
        page.goto(server.link)
        assert_all_is_shown(page, live=True)
        assert page.locator("nav a").all_inner_texts() == ["1 Café & crème, 50% #2?", teacher.SECOND[:-6]]
        assert_her_tour_is_given(page)
        assert server.complaints() == []
    assert contents(folder) == before


def test_jupyterlabs_own_voila(page, folder):
    with running(*CCS, "lab", "--dir", str(folder), "--no-browser", f"--port={free_port()}") as server:
        page.goto(server.page(f"{quote(teacher.LESSON)}?{server.query}"))
        assert_all_is_shown(page, live=True)
        page.goto("about:blank")
        assert server.complaints() == []
        server.process.terminate()
        assert server.process.wait(30) == 0
        assert shlex.join(["ccs", "--dir", str(folder)]) in server.log.read_text()


def test_the_export(page, folder, tmp_path):
    before = contents(folder)
    subprocess.run([*CCS, "export", "--dir", folder, "--out", tmp_path / "site"], check=True)
    assert contents(folder) == before
    page.goto((tmp_path / "site/index.html").as_uri())
    assert_all_is_shown(page, live=False)
    assert_her_tour_is_given(page)
    page.locator("a[rel=prev]").click()
    page.locator("a[rel=next]").click()
    expect(page.get_by_text("Second caption").first).to_be_visible()
