"""The journeys of our three readers, with nothing but a hand, on a small laptop and on a phone."""

import csv
import re

import nbformat
import pytest
from playwright.sync_api import expect

import ccs_core as ccs
from ccs_core.explorer.course.tours import load_tours

from ..driver import NOTEBOOKS, ROOT, START, dashboard, ready
from ..hand import LAPTOP, PHONE, Hand, OutOfReach
from .tours import play_by_hand, screens_of

on_both = pytest.mark.parametrize("device", [LAPTOP, PHONE], ids=["laptop", "phone"])
# test_pages.py and test_teaching.py make these journeys with a mouse.
on_phone = pytest.mark.parametrize("device", [PHONE], ids=["phone"])
# What an iPhone with Safari 16 lacks.
OLD_SAFARI = """for (const name of ["checkVisibility", "requestFullscreen"]) delete Element.prototype[name];
for (const name of ["popover", "showPopover"]) delete HTMLElement.prototype[name];"""


def open_lesson(hand, number):
    with hand.page.expect_navigation():
        hand.click(hand.page.locator(f'nav a[href="{NOTEBOOKS[number]}"]'))
    return ready(hand.page.locator(".ccs-deck"))


@on_both
def test_the_hand_reaches_only_what_a_reader_can(page, device):
    page.set_content(
        '<meta name="viewport" content="width=device-width"><button style="margin-top: 2000px">Far'
    )
    hand, far = Hand(page), page.get_by_role("button")
    for fault in ("html { overflow: hidden }", "body::after { content: ''; position: fixed; inset: 0 }"):
        style = page.add_style_tag(content=fault)
        with pytest.raises(OutOfReach):
            hand.click(far)
        style.evaluate("style => style.remove()")
    hand.click(far)
    expect(far).to_be_focused()


@on_both
def test_the_teacher_plays_lesson_7_and_drags_its_sliders(page, server, device):
    page.goto(server.link)
    hand = Hand(page)
    deck = open_lesson(hand, 7)
    hand.press(deck, "Almost none")
    expect(deck).to_have_attribute("data-beat", "2")
    hand.press(deck, "Present")
    for shown in play_by_hand(hand, deck):
        if shown.get_attribute("data-scene") == "drag":
            hand.drag(shown.get_by_label("Chance of help r"), 1)
            expect(shown).to_contain_text(f"GCS hires {ccs.gcs(ccs.random_game(100, 1)).equilibrium.active}")
            break
    hand.press(deck, "Leave (Esc)")
    page.wait_for_function("!document.fullscreenElement")

    sandbox = page.locator('[data-panel="gcs"]')
    for label, part in ("Creators N", 0.7), ("Chance of help r", 0.8), ("Top skill q*", 0.6):
        hand.drag(sandbox.get_by_label(label), part)
    n, r, q_star = (
        float(each.replace(",", "")) for each in sandbox.locator(".ccs-value").all_inner_texts()[:3]
    )
    assert n > 100 and r > 0.7 and q_star < 0.7
    active = ccs.gcs(ccs.random_game(int(n), r, q_star)).equilibrium.active
    expect(sandbox.locator(".ccs-words")).to_contain_text(f"{active} work under GCS")
    assert hand.scroll_over(sandbox.locator(".ccs-plot").last) > 50

    answer = page.locator(".ccs-prose details").first
    hand.click(answer.locator("summary"))
    hand.reach(answer.locator("p").first)
    hand.reach(page.locator("footer"))


@on_phone
def test_the_student_hires_a_team_and_brings_her_network(page, server, device, tmp_path):
    page.goto(server.page(NOTEBOOKS[4]))
    hand, deck = Hand(page), ready(page.locator(".ccs-deck"))
    for creator in (3, 4, 5):
        hand.click(deck.get_by_role("button", name=f"Hire creator {creator}").locator(".name"))
    expect(deck).to_contain_text("You have found the best team")
    sandbox = page.locator('[data-panel="clique"]')
    hand.press(deck, "Sandbox")
    hand.press(ready(sandbox), "The optimum")
    hand.press(ready(sandbox), "Copy link")
    expect(sandbox.get_by_role("button", name="Copied")).to_be_visible()
    link, words = page.evaluate("navigator.clipboard.readText()"), sandbox.locator(".ccs-words").inner_text()

    open_lesson(hand, 8)
    shown, file = page.locator(".ccs-panel"), tmp_path / "friends.csv"
    file.write_text("from,to\nAda,Bo\nBo,Cy\nCy,Ada\n")
    hand.upload(shown.get_by_label("Your network or saved game", exact=True), file)
    expect(shown.locator(".ccs-words")).to_contain_text("Read 3 players")
    with page.expect_download() as started:
        hand.press(ready(shown), "Download allocation.csv")
    rows = csv.reader(started.value.path().read_text("utf-8-sig").splitlines()[1:])
    assert {row[0] for row in rows} == {"Ada", "Bo", "Cy"}

    for arrive in (page.go_back, lambda: (page.goto("about:blank"), page.goto(link))):
        arrive()
        hand.reach(sandbox.locator(".ccs-words"))
        expect(sandbox.locator(".ccs-words")).to_have_text(words, use_inner_text=True)


@on_phone
def test_the_reviewer_takes_her_tour_and_checks_a_claim(page, server, device):
    page.add_init_script(OLD_SAFARI)
    page.goto(server.link)
    hand, deck = Hand(page), ready(page.locator(".ccs-deck"))
    tour = load_tours(ROOT / "notebooks")["reviewer"]
    hand.click(page.get_by_role("link", name=tour["title"]))
    expect(deck).to_have_class(re.compile("presenting"))
    seen = [shown.get_attribute("data-scene") for shown in play_by_hand(hand, deck)]
    assert list(dict.fromkeys(seen)) == screens_of(tour)
    hand.press(deck, "Leave (Esc)")
    page.wait_for_function("!document.fullscreenElement")

    deck = open_lesson(hand, 9)
    hand.press(deck, "Theorem 9")
    expect(page.get_by_role("dialog")).to_contain_text("q = 0.5")
    hand.press(deck, "Back to the scene")
    # The checks finish although their sandbox is out of sight.
    checks = ready(page.locator(".ccs-panel"))
    expect(checks.locator(".ccs-words")).to_contain_text("Counterexample: Theorem 9")
    hand.click(checks.get_by_role("link", name="Theorem 9"))
    words = page.locator('[data-panel="nsr"] .ccs-words')
    expect(words).to_contain_text("45% of the optimum")
    hand.reach(words)


OWN_FIGURES = """import plotly.graph_objects as go
from ccs_core.explorer import Panel, View
display(Panel("mine", lambda: View([{"data": [{"y": [1, 3]}]}], "Mine"), {}))
go.Figure(go.Scatter(y=[1, 2])).show(config={"scrollZoom": True})"""


@on_both
def test_a_figure_of_her_own_does_not_keep_the_wheel_or_the_finger(page, device, tmp_path):
    cells = [nbformat.v4.new_markdown_cell("Words.\n\n" * 30), nbformat.v4.new_code_cell(OWN_FIGURES)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / START)
    with dashboard("--dir", str(tmp_path)) as server:
        page.goto(server.link)
        hand, figures = Hand(page), page.locator(".js-plotly-plot")
        hand.reach(page.locator("footer"))
        expect(figures).to_have_count(2)
        assert min(hand.scroll_over(figure) for figure in figures.all()) > 50
