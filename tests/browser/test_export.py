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
    panel,
    running,
    serious_faults,
    settled,
)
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
        assert "$" not in offline.locator("main").inner_text() and not serious_faults(offline)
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

    offline.goto((site / PAGES[10]).as_uri() + "#duel.n=20&duel.r=0.77")
    shown = panel(offline, "duel")
    expect(shown.locator(".ccs-side")).to_contain_text(
        re.compile(r"Creators N.* r.*q\*.*Cost level", re.DOTALL)
    )
    expect(shown.locator(".ccs-notice")).to_contain_text("nearest")
    expect(shown.locator(".ccs-words")).to_contain_text(
        f"{ccs.local_search(ccs.random_game(20, 0.8)).welfare:.3g}"
    )


def test_the_tours_and_both_games_work_from_files(offline, site):
    for name in OUR_TOURS:
        assert unfit_scenes(offline, (site / "index.html").as_uri(), name, (1366, 768)) == []
    play_both_games(offline)
    offline.keyboard.press("s")
    expect(offline.locator('.presenting[data-panel="clique"] .js-plotly-plot').first).to_be_visible()


def test_the_claims(offline, site):
    offline.goto((site / PAGES[9]).as_uri())
    assert (
        panel(offline).locator("td:first-child a").count() == len(CLAIMS)
        and "Not yet" not in panel(offline).inner_text()
    )
    offline.get_by_role("link", name="Theorem 9").click()
    expect(panel(offline).locator(".ccs-words")).to_contain_text("45% of the optimum")


def test_it_works_under_any_path_of_a_web_host(page, site):
    command = [sys.executable, "-u", "-m", "http.server", "--bind", "127.0.0.1", str(free_port())]
    with running(*command, cwd=site.parent) as server:
        page.goto(f"{server.origin}/my course/")
        assert_live(page)
