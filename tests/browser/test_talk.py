"""Slips of the finger, proofs on the side, links to a moment of a talk, and a kernel that stops."""

import re

import pytest
from playwright.sync_api import expect

import ccs_core as ccs

from ..driver import NOTEBOOKS, dashboard, kernel_of, kill, ready, settled, slide
from ..hand import PHONE, Hand
from ..teacher import write_notebook
from .test_teaching import place, press
from .tours import STATE, go

CROWDS = NOTEBOOKS[7]
SLOW = """import pathlib, time
from ccs_core.explorer import Beat, Card, Scene, Slider, Story
@Scene("First", controls={"n": Slider("N", 2, 1, 9)})
def first(n):
    yield Beat([Card("Card", evidence={"Why": ["Because."]})], f"The square is {n * n}.")
@Scene("Slow")
def slow():
    while not pathlib.Path(".go").exists():
        time.sleep(0.05)
    yield from (Beat(None, str(k)) for k in range(3))
@Scene("Bets")
def bets():
    for k in 0, 1:
        yield Beat(None, f"Bet {k}?", guesses=[0, 1])
        yield Beat(None, f"It is {k}.", answer=k)
        yield Beat(None, "More.")
Story(first, slow, bets)"""


def test_a_proof_and_a_sandbox_open_on_her_scene_and_a_link_keeps_it_all(page, server):
    page.goto(server.page(f"{CROWDS}#tour=seminar&lesson={CROWDS}&scene=drag"))
    slide(page).get_by_label("Chance of help r").fill("0.75")
    slide(page).get_by_label("Creators N").press("ArrowRight")
    hired = ccs.gcs(ccs.random_game(200, 0.75)).equilibrium.active
    expect(page).to_have_url(re.compile("set-r=0.75&set-n=200"))
    page.reload()
    expect(slide(page)).to_contain_text(f"GCS hires {hired}")
    page.keyboard.press("s")
    expect(settled(page.locator(".presenting[data-panel]"))).to_contain_text(f"{hired} work under GCS")

    go(page, tour="seminar", lesson=NOTEBOOKS[3], scene="settles", beat=2)
    assert press(page, "p") == ("proof_existence", 1) and press(page, "Space") == ("proof_existence", 2)
    slide(page).get_by_label("Hypotheses").select_option("assumption")
    expect(slide(page).locator("[aria-current]")).to_contain_text("false here")
    expect(page).to_have_url(re.compile("set-drop=assumption"))
    page.reload()
    expect(page.locator(".presenting [aria-current]")).to_contain_text("false here")
    assert press(page, "p") == ("settles", 2) and press(page, "p", "Escape") == ("settles", 2)
    page.keyboard.press("p")
    assert [press(page, "PageDown") for _ in range(12)][-2:] == [("settles", 2), ("settles", 3)]

    with page.expect_popup() as opened:
        page.keyboard.press("n")
    notes = opened.value
    notes.keyboard.press("l")
    assert slide(page).locator(".ccs-overlay").is_hidden()
    notes.get_by_role("button", name="Every creator has a price").click()
    assert place(page) == ("price", 1)
    notes.get_by_role("button", name="Set the clock").click()
    clock = page.evaluate("ccsSpeaker.clock")
    page.go_back()
    page.reload()
    slide(page)
    assert page.evaluate("ccsSpeaker.clock") == clock


def test_presses_wait_for_a_scene_and_nothing_old_passes_for_new(page, tmp_path):
    write_notebook(tmp_path / "a.ipynb", SLOW)
    with dashboard("--dir", str(tmp_path)) as server:
        page.goto(server.page("a.ipynb#scene=first&present=scenes"))
        deck = ready(slide(page))
        deck.get_by_role("button", name="Why").click()
        page.reload()
        expect(page.get_by_role("dialog")).to_contain_text("Because.")
        page.evaluate(
            "document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key: 'נ', code: 'KeyB'}))"
        )
        expect(page.locator("html")).to_have_class(re.compile("ccs-blank"))
        for _ in ("the black screen", "the evidence", "the scene", "a press too early", "another"):
            page.keyboard.press("PageDown")
        expect(deck).to_contain_text("Computing…")
        (tmp_path / ".go").touch()
        assert place(page) == ("slow", 1)

        go(page, scene="bets", present="scenes").get_by_role("button", name="1", exact=True).click()
        expect(deck).to_contain_text("You said 1 Answer: 0")
        for paper in ".ccs-slides", ".ccs-handout":
            page.evaluate("dispatchEvent(new Event('beforeprint'))")
            words = page.locator(paper).last.text_content()
            assert re.search("Bet 0.*Answer: 0.*Bet 1.*Answer: 1", words) and "You said" not in words
            page.evaluate("dispatchEvent(new Event('afterprint'))")
            page.keyboard.press("Escape")
        assert press(page, "PageDown") == ("bets", 3), "Esc was only a slip"

        go(page, scene="first", present="scenes")
        kernel = kernel_of(page, server)[1]
        kernel.suspend()
        deck.get_by_label("N", exact=True).fill("5")
        expect(deck.locator(".ccs-caption")).to_have_css("opacity", "0.2")
        kill([kernel, server.process])
        expect(deck.get_by_role("alert")).to_contain_text("Python has stopped")
        assert Hand(page).sees(deck.get_by_role("alert")) and "The square is 4." in deck.inner_text()
        expect(deck.locator("input")).to_have_value("2")
        assert press(page, "PageDown") == ("slow", 1)


@pytest.mark.parametrize("device", [PHONE])
def test_on_a_phone_a_scene_opens_at_its_top_and_stays_legible_sideways(page, server, device):
    page.goto(server.page("15_proofs.ipynb#scene=proof_winner&beat=5&present=scenes"))
    hand, deck = Hand(page), slide(page)
    hand.reach(deck.get_by_label("Hypotheses"))
    assert deck.evaluate("deck => deck.scrollTop") > 50
    hand.press(deck, "Next")
    assert place(page) == ("proof_tullock", 1) and hand.sees(deck.locator("h2:visible"))
    page.evaluate("document.exitFullscreen()")
    page.set_viewport_size({"width": 750, "height": 340})
    for lesson, scene in (15, "proof_tullock"), (3, "price"), (4, "hire"), (6, "tables_up"):
        state = go(page, tour="seminar", lesson=NOTEBOOKS[lesson], scene=scene).evaluate(STATE)
        assert state["smallest"] >= 10.5 and deck.evaluate("e => e.scrollWidth <= e.clientWidth"), state
