"""Printing through Chromium's own dialog. Playwright's `pdf()` takes another path, which hides faults."""

import json
import os
import subprocess

import pytest
from playwright.sync_api import expect

from ccs_core.explorer.course.tours import load_tours

from ..driver import NOTEBOOKS, PATIENCE, QUIET, ROOT, START, chromium_path, give_tour, ready, wait_for
from ..hand import Hand

TO_PDF = {
    "version": 2,
    "selectedDestinationId": "Save as PDF",
    "recentDestinations": [{"id": "Save as PDF", "origin": "local", "account": ""}],
}


@pytest.fixture
def window(browser, screen, tmp_path):
    """Its dialog accepts by itself, and saves to `tmp_path`."""
    settings = {
        "printing": {"print_preview_sticky_settings": {"appState": json.dumps(TO_PDF)}},
        "savefile": {"default_directory": str(tmp_path)},
    }
    (tmp_path / "profile/Default").mkdir(parents=True)
    (tmp_path / "profile/Default/Preferences").write_text(json.dumps(settings))
    with browser.browser_type.launch_persistent_context(
        tmp_path / "profile",
        executable_path=chromium_path(browser.browser_type),
        headless=False,
        no_viewport=True,
        args=[*QUIET, "--disable-gpu", "--kiosk-printing", "--window-size=1366,768", "--ozone-platform=x11"],
        env=os.environ | {"DISPLAY": screen},
    ) as context:
        context.set_default_timeout(PATIENCE * 1000)
        yield context.pages[0]
        context.pages[0].goto("about:blank")


def printed(folder):
    """The words on each page of the PDF that is on its way."""
    file = wait_for(lambda: next((f for f in folder.glob("*.pdf") if b"%%EOF" in f.read_bytes()[-9:]), None))
    text = subprocess.check_output(["pdftotext", "-raw", file, "-"], encoding="utf-8")
    file.unlink()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def handout(folder):
    front, _, back = " \f ".join(printed(folder)).partition(" Answers ")
    assert not any(
        words in front + back for words in ("Sandbox:", "Computing", "being computed", "Unfinished")
    )
    return front, back


def test_a_handout_prints_whole_with_its_answers_last(window, server, tmp_path):
    window.goto(server.page(NOTEBOOKS[7]))
    ready(window.locator(".ccs-deck"))
    window.keyboard.press("Control+p")
    front, back = handout(tmp_path)
    assert "Answer: Almost none" in back and "Answer: All, or nearly all" in back
    assert not any(
        "How many work in the end?" in page and "Allocation kept" in page for page in front.split("\f")
    )
    assert all(words in front for words in ("How many work in the end?", "most that fit is 57", "Exercises"))
    assert "creators hired" in front, "a chart's axis"
    assert all(words in back and words not in front for words in ("1 is left", "by about 8", "Exercise 3."))
    expect(window.locator(".ccs-handout")).to_have_count(0)

    window.goto(server.page(NOTEBOOKS[9]))
    Hand(window).press(window.locator(".ccs-deck"), "Print")
    front, _ = handout(tmp_path)
    assert "Counterexample: Theorem 9" in front and "What no computation can test" in front

    # The browser's own menu, which the page cannot keep waiting.
    window.goto(server.page(NOTEBOOKS[5]))
    window.locator(".ccs-deck[data-prepared]").wait_for()
    window.evaluate("setTimeout(print)")
    front, back = handout(tmp_path)
    assert "Why NSR has no ratio" in front and "Why NSR" not in back and "Exercise 2." in back


def test_a_tour_prints_a_page_for_each_press_of_the_clicker(window, server, tmp_path):
    window.goto(server.page(f"{START}#tour=reviewer"))
    deck = ready(window.locator(".ccs-deck.presenting"))
    Hand(window).press(deck, "Print")
    expect(window.get_by_role("status").get_by_role("progressbar")).to_be_visible()
    pages = printed(tmp_path)
    # Each screen's title, its chapter, and the titles of its chart's axes.
    words = "h2:visible, .ccs-chapter, .xtitle:visible, .ytitle:visible"
    screens = [shown.locator(words).all_text_contents() for shown in give_tour(window)]
    assert len(pages) == len(screens) > len(load_tours(ROOT / "notebooks")["reviewer"]["stops"])
    assert any(len(screen) > 2 for screen in screens), "a chart"
    for screen, page in zip(screens, pages, strict=True):
        assert all(each in page for each in screen) and "being computed" not in page, (screen, page)
