"""`ccs export` from an installed package, used from files and offline. Run with `pytest --install`."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import ccs_core as ccs
from ccs_core.experiments.claims import CLAIMS

from ..driver import (
    NOTEBOOKS,
    all_panels,
    assert_live,
    free_port,
    give_tour,
    panel,
    running,
    serious_faults,
    settled,
    wait_for,
)
from . import firefox
from .test_pages import click_at
from .tours import OUR_TOURS, follow_numbered_links, play_both_games, unfit_scenes

pytestmark = pytest.mark.install
PAGES = [name.replace(".ipynb", ".html") for name in NOTEBOOKS]


@pytest.fixture(scope="module")
def site(browser, installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("web")
    subprocess.run([*installed["wheel"], "export", "--out", "my course"], cwd=folder, check=True)
    return folder / "my course"


@pytest.fixture
def offline(page):
    page.context.set_offline(True)
    return page


def test_every_page_has_its_text_formulas_figures_and_presets(offline, site):
    assert {path.name for path in site.glob("*.html")} == {"index.html", *PAGES}
    assert sum(path.stat().st_size for path in site.rglob("*")) < 30e6
    for notebook, name in zip(NOTEBOOKS, PAGES, strict=True):
        offline.goto((site / name).as_uri())
        assert "$" not in offline.locator("main").inner_text()
        assert offline.locator('a[href*=".ipynb"]').count() == 0
        for shown in all_panels(offline):
            for preset in shown.locator(".ccs-presets button").all()[-2:]:
                preset.click()
                expect(preset).to_have_attribute("aria-pressed", "true")
            assert (
                settled(shown).locator(".js-plotly-plot").count() and shown.locator(".ccs-notice").is_hidden()
            )
        if notebook == NOTEBOOKS[11]:
            assert offline.locator("math").count() > 5
        follow_numbered_links(offline, notebook)


def test_the_main_sliders_give_the_librarys_results(offline, site):
    offline.goto((site / PAGES[7]).as_uri())
    shown = panel(offline, "gcs")
    for label, key in (
        ("Creators N", "ArrowRight"),
        ("Chance of help r", "End"),
        ("Top skill q*", "ArrowLeft"),
    ):
        settled(shown).get_by_label(label).press(key)
    active = ccs.gcs(ccs.random_game(300, 1, 0.75)).equilibrium.active
    expect(shown.locator(".ccs-words")).to_contain_text(f"{active} work under GCS")
    expect(shown.get_by_label("Seed")).to_be_disabled()
    expect(shown).to_contain_text("need Python")
    assert serious_faults(offline) == []

    offline.goto((site / PAGES[10]).as_uri() + "#duel.n=20&duel.r=0.77")
    shown = panel(offline, "duel")
    expect(shown.locator(".ccs-side")).to_contain_text(
        re.compile(r"Creators N.* r.*q\*.*Cost level", re.DOTALL)
    )
    expect(shown.locator(".ccs-notice")).to_contain_text("nearest")
    expect(shown.locator(".ccs-words")).to_contain_text(
        f"{ccs.local_search(ccs.random_game(20, 0.8)).welfare:.3g}"
    )


@pytest.mark.parametrize("control", [".ccs-presets button:last-child", ".ccs-deck input[type=range]"])
def test_a_link_followed_at_once_wins_over_the_last_move(offline, site, control):
    offline.goto((site / PAGES[7]).as_uri() + "#scene=drag")
    all_panels(offline)
    offline.locator(control).first.evaluate(
        """async (control) => {
          control.stepUp ? (control.stepUp(), control.dispatchEvent(new Event("input"))) : control.click();
          await new Promise((resolve) => setTimeout(resolve, 50));
          location.hash = "elsewhere";
          await new Promise((resolve) => setTimeout(resolve, 600));
        }"""
    )
    assert offline.url.endswith("#elsewhere")


def test_the_tours_and_both_games_work_from_files(offline, site):
    for name in OUR_TOURS:
        assert unfit_scenes(offline, (site / "index.html").as_uri(), name, (1366, 768)) == []
    play_both_games(offline)
    offline.keyboard.press("s")
    expect(offline.locator('.presenting[data-panel="clique"] .js-plotly-plot').first).to_be_visible()


def test_no_proof_is_wider_than_a_small_phone(offline, site):
    offline.set_viewport_size({"width": 360, "height": 740})
    offline.goto((site / "index.html").as_uri() + "#tour=proofs")
    too_wide = """deck => [deck, ...deck.querySelectorAll(".ccs-slide, .ccs-board, .ccs-field")]
      .some(part => part.scrollWidth > part.clientWidth + 1)"""
    assert {
        each.get_attribute("data-scene") for each in give_tour(offline) if each.evaluate(too_wide)
    } == set()


def test_a_node_opens_its_claim_and_a_claim_its_setting(offline, site):
    offline.goto((site / PAGES[9]).as_uri())
    assert (
        panel(offline).locator("td:first-child a").count() == len(CLAIMS)
        and "Not yet" not in panel(offline).inner_text()
    )
    shown = panel(offline)
    expect(shown.get_by_role("link", name="Lemma 23")).to_be_hidden()
    x, y = shown.locator(".js-plotly-plot").evaluate(
        "p => p.data.flatMap(t => (t.customdata ?? []).map((name, k) => [name, t.x[k], t.y[k]]))"
        ".find(([name]) => name === 'Lemma 23').slice(1)"
    )
    click_at(shown, 0, x, y, redraws=False)
    expect(shown.locator("tr[aria-current]")).to_contain_text("The k lowest costs")
    expect(shown.get_by_role("link", name="Lemma 23")).to_be_in_viewport()
    offline.get_by_role("link", name="Theorem 9").click()
    expect(panel(offline).locator(".ccs-words")).to_contain_text("45% of the optimum")


def test_it_works_under_any_path_of_a_web_host(page, site):
    command = [sys.executable, "-u", "-m", "http.server", "--bind", "127.0.0.1", str(free_port())]
    with running(*command, cwd=site.parent) as server:
        page.goto(f"{server.origin}/my course/")
        assert_live(page)


def test_firefox_reads_every_page_and_reaches_an_installed_kernel(site, installed, tmp_path):
    with firefox.started(tmp_path) as reader:
        for name in PAGES:
            firefox.read_through(reader, (site / name).as_uri())
        with running(*installed["wheel"], "--no-browser", "--port", "0", cwd=tmp_path) as server:
            for notebook in NOTEBOOKS[1], NOTEBOOKS[0]:
                firefox.read_through(reader, server.page(f"{notebook}#ring.strength=0.3"))
            wait_for(lambda: "6 of the 6 work" in reader.evaluate("document.body.innerText"))
            firefox.assert_the_speakers_window_drives_the_slides(reader)
            assert [error for error in reader.errors if firefox.CUT_SHORT not in error] == []
            # Pages stop their kernels on leaving. There remain the server, this kernel and the spare.
            wait_for(lambda: len(server.kernels()) <= 3, 30)
