"""The dashboard's pages, used as a reader would use them."""

import json
import re
from contextlib import suppress

import pytest
from playwright.sync_api import Error, expect

import ccs_core as ccs
from ccs_core.cli import main

from ..driver import NOTEBOOKS, all_panels, panel, plotted, serious_faults, settled
from ..hand import LAPTOP, Hand
from .tours import play_by_hand

ALL_IN_SIGHT = "nav => nav.scrollWidth <= nav.clientWidth && nav.scrollHeight < 55"


def nudge(shown):
    """Move the first slider, or the seed, by keyboard."""
    control = shown.locator("input[type=range]:visible, button:text('New draw')").first
    keys = ["Enter"] if control.get_attribute("type") == "button" else ["PageDown", "PageDown"]
    if keys != ["Enter"] and control.input_value() == control.get_attribute("min"):
        keys = ["PageUp"]
    for key in keys:
        control.press(key)
    return settled(shown)


def click_at(shown, figure, x, y, redraws=True):
    plot = shown.locator(".js-plotly-plot").nth(figure)
    place = plot.evaluate(
        "(p, [x, y]) => { const {xaxis: a, yaxis: b} = p._fullLayout; "
        "return {x: a._offset + a.l2p(x), y: b._offset + b.l2p(y)} }",
        [x, y],
    )
    plot.scroll_into_view_if_needed()
    box = plot.bounding_box()
    # plotly.js clicks the point that it last labelled, so an earlier label must go first.
    shown.page.mouse.move(0, 0)
    expect(plot.locator(".hovertext")).to_have_count(0)
    shown.page.mouse.move(box["x"] + place["x"], box["y"] + place["y"])
    plot.locator(".hovertext").wait_for()
    drawn = shown.get_attribute("data-drawn")
    shown.page.mouse.down()
    shown.page.mouse.up()
    if redraws:
        expect(shown).not_to_have_attribute("data-drawn", drawn)
        return settled(shown)


def download(shown, name):
    with shown.page.expect_download() as started:
        shown.get_by_role("button", name=name).first.click()
    return started.value.path()


def results(shown):
    return plotted(shown) + shown.locator(".ccs-table").inner_text()


@pytest.mark.parametrize("device", [LAPTOP])
@pytest.mark.parametrize("notebook", NOTEBOOKS)
def test_a_lesson_on_a_laptop_and_on_a_phone(page, server, notebook, device):
    page.goto(server.page(notebook))
    hand, deck, first = Hand(page), page.locator(".ccs-deck"), page.locator(".ccs-panel").first
    for _ in play_by_hand(hand, deck):
        assert page.evaluate("scrollY") == 0
    assert page.locator("nav a").count() == len(NOTEBOOKS)
    assert page.locator("nav").evaluate(ALL_IN_SIGHT)
    assert not re.search(r"\$|import ccs|In code", page.locator("main").inner_text())
    hand.read_through()
    hand.click(deck.locator(".ccs-next"))
    assert any(0 <= hand.look(each)["top"] < 100 for each in page.locator(".ccs-panel").all())
    for place, shown in enumerate(all_panels(page)):
        if place and "streams" in shown.get_attribute("class"):
            # These take many seconds to finish, and test_state_travels_in_the_link uses one.
            shown.locator(".js-plotly-plot").first.wait_for()
            continue
        before = results(settled(shown))
        assert results(nudge(shown)) != before
        assert shown.locator(".ccs-notice").is_hidden()
        words = shown.locator(".ccs-words").bounding_box()
        assert words["y"] + words["height"] - shown.bounding_box()["y"] < LAPTOP["viewport"]["height"]
    assert serious_faults(page) == []

    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("[...document.querySelectorAll('.main-svg')].every(svg => svg.clientWidth < 375)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    link = page.locator("nav [aria-current]").bounding_box()
    assert 0 <= link["x"] <= 375 - link["width"]
    hand.reach(first.locator(".ccs-side input:visible").last)
    assert hand.sees(first.locator("figure").first)
    words, side = (first.locator(part).bounding_box() for part in (".ccs-words", ".ccs-side"))
    assert words["y"] + words["height"] <= side["y"]
    for part in page.locator(".ccs-table:visible, .ccs-slide").all():
        assert part.evaluate("e => e.scrollWidth - e.clientWidth") <= 1


def test_state_travels_in_the_link(page, server):
    page.goto(server.page("07_gcs_vs_equal.ipynb#gcs.n=50&gcs.r=7"))
    shown = panel(page, "gcs")
    expect(shown.locator(".ccs-notice")).to_contain_text("at most 1, not 7")
    shown.get_by_label("Chance of help r").fill("0.8")
    expect(page).to_have_url(re.compile(r"gcs\.n=50&gcs\.r=0\.8"))
    settled(shown).get_by_role("button", name="Copy link").click()
    expect(shown.get_by_role("button", name="Copied")).to_be_visible()
    link = page.evaluate("navigator.clipboard.readText()")
    page.goto("about:blank")
    page.goto(link)
    active = ccs.gcs(ccs.random_game(50, 0.8)).equilibrium.active
    expect(panel(page, "gcs").locator(".ccs-words")).to_contain_text(f"{active} work under GCS")
    drawing = download(shown, "Download as SVG").read_bytes()
    assert b"Who is paid what" in drawing and b"Chance of help r: 0." in drawing
    assert download(shown, "Download as PNG").read_bytes().startswith(b"\x89PNG")

    sweep = panel(page, "figures")
    sweep.get_by_role("button", name="Figure 1 in full").click()
    expect(sweep.locator(".ccs-words")).to_contain_text("of 1,000 games")
    sweep.get_by_role("button", name="Stop").click()
    expect(sweep.locator(".ccs-notice")).to_contain_text("Stopped")
    trials = int(download(settled(sweep), "Download results.csv").read_text().splitlines()[1].split(",")[4])
    assert f"{trials} of 1,000" in sweep.locator(".ccs-words").inner_text()


def test_a_move_made_before_the_kernel_is_connected_is_kept(page, server):
    held = []
    page.route("**/voila/labextensions/anywidget/**/remoteEntry*", lambda route: held.append(route))
    page.goto(server.page("00_start.ipynb#ring.strength=0"))
    page.locator(".js-plotly-plot").first.wait_for()
    page.get_by_label("Spillover strength").fill("0.3")
    assert page.locator("[data-connected]").count() == 0
    page.unroute_all()
    for route in held:
        with suppress(Error):
            route.continue_()
    expect(panel(page).locator(".ccs-words")).to_contain_text("6 of the 6 work")
    assert page.locator(".ccs-panel").count() == 1


def test_clicking_a_profile_and_playing(page, server):
    page.goto(server.page("02_instability.ipynb"))
    expect(click_at(panel(page), 0, -0.09, 0.2).locator(".ccs-words")).to_contain_text("At (0, 0.2)")
    shown = click_at(panel(page), 0, 0.3, 0.7)
    expect(shown.locator(".ccs-words")).to_contain_text("At (0.3, 0.7)")
    shown.get_by_label("Use PRA instead").check()
    settled(shown).get_by_role("button", name="Play").click()
    expect(shown.locator(".ccs-words")).to_contain_text("At (1, 1), creator 1 stays, and creator 2 stays")


def test_clicking_players_and_edges(page, server):
    page.goto(server.page("04_hardness.ipynb#clique.graph=petersen&clique.picked=2+3"))
    shown = click_at(panel(page), 0, 0, 1)
    expect(shown.locator(".ccs-words")).to_contain_text("Over budget")
    expect(click_at(shown, 2, 3, 1).locator(".ccs-words")).to_contain_text("A clique of 3")


def test_uploads_stay_text_and_come_back(page, server):
    def upload(name, content):
        files = {"name": name, "mimeType": "text/plain", "buffer": content}
        shown.get_by_label("Your network or saved game", exact=True).set_input_files(files)

    page.goto(server.page("08_your_network.ipynb"))
    shown = panel(page)
    upload("<i>net.csv", b"from,to\n<b>x</b>,=1+1\n=1+1,$a$\n$a$,<b>x</b>\n" + b"\n" * 1_500_000)
    expect(shown.locator(".ccs-words")).to_contain_text("Read 3 players")
    expect(settled(shown).locator(".ccs-table")).to_contain_text("<b>x</b> → =1+1")
    assert {"<b>x</b>", "=1+1", "$a$"} <= set(shown.locator(".textpoint text").all_text_contents())
    assert shown.locator("b, i").count() == 0
    assert "\n'=1+1," in download(shown, "Download allocation.csv").read_text("utf-8-sig")
    game, before = download(shown, "Download game.json").read_bytes(), plotted(shown)
    assert json.loads(game)["labels"][0] == "<b>x</b>"

    upload("bad.csv", b"from,to,weight\na,b,lots\n")
    expect(shown.locator(".ccs-notice")).to_contain_text("bad.csv: line 2")
    assert plotted(settled(shown)) == before
    upload("game.json", game)
    expect(shown.locator(".ccs-words")).to_contain_text("saved game")
    assert json.loads(plotted(settled(shown)))[0] == json.loads(before)[0]
    expect(shown.get_by_label("Spillover strength")).to_be_hidden()

    page.wait_for_function("location.hash.includes('yours.file=1')")
    page.reload()
    expect(shown.locator(".ccs-notice")).to_contain_text("keeps no file")
    expect(shown.locator(".ccs-words")).to_contain_text("karate club")


def test_an_ambiguous_upload_shows_its_choices_and_outlives_presets(page, server):
    page.goto(server.page("08_your_network.ipynb"))
    shown, content = panel(page), b"year,exporter,importer,value\n2020,A,B,2\n2020,B,C,3\n2021,C,D,4\n"
    words, files = shown.locator(".ccs-words"), {"name": "t.csv", "mimeType": "text/csv", "buffer": content}
    shown.get_by_label("Your network or saved game", exact=True).set_input_files(files)
    expect(shown.locator(".ccs-notice")).to_contain_text("“Source column”")
    shown.get_by_role("button", name="from 'exporter' to 'importer'").click()
    expect(words).to_contain_text("Read 4 players")
    expect(shown.get_by_label("Role of column 4")).to_have_value("weight")
    assert serious_faults(page) == []
    shown.get_by_label("Role of column 1").select_option("source")
    expect(words).to_contain_text("Read 5 players")
    for name, text in (
        ("No spillovers", "At strength 0"),
        ("Reset", "Read 5 players"),
        ("Florentine", "15 players"),
    ):
        shown.get_by_role("button", name=name).click()
        expect(settled(shown).locator(".ccs-words")).to_contain_text(text)
    expect(shown.get_by_label("Network", exact=True)).to_be_visible()
    shown.get_by_label("Use my file").check()
    expect(shown.get_by_label("Network", exact=True)).to_be_hidden()
    expect(words).to_contain_text("Read 5 players")


def test_the_report_stands_alone(page, tmp_path):
    main(["reproduce", "--out", str(tmp_path), "--trials", "2"])
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.locator(".js-plotly-plot")).to_have_count(6)
    assert "2 independent trials" in page.inner_text("body")
