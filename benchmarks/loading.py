"""The wait for a page against a bare Voila page, the memory of a tour, and the pages that fill in."""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import nbformat
from playwright.sync_api import Browser, Page

from tests.driver import NOTEBOOKS, PROJECTOR, Server, chromium, dashboard, free_port, panel, running

FIRST_PLOT, SLIDER = ".js-plotly-plot .main-svg", ".widget-slider"
READING_SECONDS = 9


def load(page: Page, address: str, ready: str) -> float:
    start = time.perf_counter()
    page.goto(address, wait_until="commit")
    page.wait_for_function("ready => document.querySelector(ready)", arg=ready, polling=20, timeout=90_000)
    return time.perf_counter() - start


def first_visit(browser: Browser, address: str, ready: str, pause: float) -> float:
    """With an empty browser cache."""
    page = browser.new_page(viewport=PROJECTOR)
    time.sleep(pause)
    elapsed = load(page, address, ready)
    page.goto("about:blank")
    page.close()
    return elapsed


def against_bare_voila(browser: Browser, server: Server) -> None:
    with tempfile.TemporaryDirectory() as folder:
        cell = nbformat.v4.new_code_cell("import ipywidgets\nipywidgets.IntSlider()")
        nbformat.write(nbformat.v4.new_notebook(cells=[cell]), Path(folder) / "bare.ipynb")
        voila = (
            sys.executable,
            "-m",
            "voila",
            "--no-browser",
            "--Voila.ip=127.0.0.1",
            f"--port={free_port()}",
        )
        with running(*voila, cwd=Path(folder)) as plain:
            bare, warm, cold = [], [], []
            for notebook in NOTEBOOKS:
                bare.append(first_visit(browser, plain.page("bare.ipynb"), SLIDER, READING_SECONDS / 2))
                warm.append(first_visit(browser, server.page(notebook), FIRST_PLOT, 1))
                # Straight after a visit, the next kernel is not ready yet.
                cold.append(first_visit(browser, server.page(notebook), FIRST_PLOT, 0))
                print(f"{notebook:28} bare {bare[-1]:.1f} s, warm {warm[-1]:.1f} s, cold {cold[-1]:.1f} s")
    for name, times in (("warm", warm), ("cold", cold)):
        print(
            f"{name} ÷ bare: median {median(times) / median(bare):.2f}, most {max(times) / median(bare):.2f}"
        )


def tour(browser: Browser, server: Server) -> None:
    page, peak = browser.new_page(viewport=PROJECTOR), 0.0
    for notebook in NOTEBOOKS:
        page.goto(server.page(notebook))
        page.locator(".ccs-panel").first.wait_for()
        for each in page.locator(".ccs-panel").all():
            name, start = each.get_attribute("data-panel") or "", time.perf_counter()
            each.scroll_into_view_if_needed()
            each.locator(FIRST_PLOT).first.wait_for()
            first = time.perf_counter() - start
            panel(page, name)
            peak = max(peak, server.megabytes())
            if name in ("figures", "claims"):
                print(
                    f"{name}: first result in {first:.1f} s, complete in {time.perf_counter() - start:.1f} s"
                )
    print(f"a tour of all pages: at most {peak:.0f} MB for the server and its kernels")


if __name__ == "__main__":
    with dashboard() as server, chromium() as browser:
        against_bare_voila(browser, server)
        tour(browser, server)
