"""Real servers and a real browser, for the browser tests and the benchmarks. All stays on loopback."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psutil
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Browser, BrowserType, Locator, Page, expect, sync_playwright

from .hand import Hand

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
CCS = (sys.executable, "-m", "ccs_core")
START = NOTEBOOKS[0]
PROJECTOR: Any = {"width": 1366, "height": 768}
PATIENCE = 90
# Code that gives a server the soft limit of macOS, under some hard limit.
FILE_LIMIT = "import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (256, {}))"
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
not_on_windows = pytest.mark.skipif(
    sys.platform == "win32", reason="needs the signals, file names or limit on open files of POSIX"
)

# Or else every kernel and worker of a new environment would compile its imports again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


class NoChromium(Exception):
    pass


def chromium_path(kind: BrowserType, *preferred: str) -> str:
    """The browser named by CCS_CHROMIUM, or one on the PATH, or Playwright's own."""
    names = [*preferred, "chromium", "chromium-browser", "google-chrome", kind.executable_path]
    for name in [os.environ["CCS_CHROMIUM"]] if "CCS_CHROMIUM" in os.environ else names:
        if path := shutil.which(name):
            return path
    raise NoChromium("Chromium was not found: install it, or run `playwright install chromium`")


@contextmanager
def chromium(*preferred: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        expect.set_options(timeout=PATIENCE * 1000)
        browser = playwright.chromium.launch(
            executable_path=chromium_path(playwright.chromium, *preferred),
            args=[*QUIET, "--disable-gpu"],
            ignore_default_args=["--hide-scrollbars"],
        )
        try:
            yield browser
        finally:
            browser.close()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def listening(port: int | None) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_for(condition: Callable[[], Any], seconds: float = PATIENCE) -> Any:
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting after {seconds} s")
        time.sleep(0.05)
    return result


@dataclass
class Server:
    """`link` is the first address that the server printed, apart from the teacher's own."""

    process: psutil.Popen
    link: str
    log: Path

    @property
    def origin(self) -> str:
        return "/".join(self.link.split("/")[:3])

    @property
    def query(self) -> str:
        return urlsplit(self.link).query

    def page(self, notebook: str) -> str:
        return f"{self.origin}/voila/render/{notebook}"

    def kernels(self) -> list[psutil.Process]:
        return self.process.children(recursive=True)

    def kernel(self, kernel_id: str) -> psutil.Process:
        for each in self.kernels():
            with suppress(psutil.Error):
                if kernel_id in " ".join(each.cmdline()):
                    return each
        raise LookupError(f"no kernel {kernel_id}")

    def complaints(self) -> list[str]:
        """All that it has printed, apart from our own greeting."""
        greeting = (
            "CCS Explorer is at",
            "JupyterLab is at",
            "Your notebooks",
            "This computer's",
            "Phones join at",
            "Run the room from",
            "Press Ctrl-C",
        )
        return [line for line in self.log.read_text().splitlines() if not line.startswith(greeting)]

    def megabytes(self) -> float:
        return megabytes([self.process, *self.kernels()])


def megabytes(processes: Sequence[psutil.Process]) -> float:
    """Resident memory, in which shared libraries count once for each process."""
    total = 0
    for process in processes:
        with suppress(psutil.Error):
            total += process.memory_info().rss
    return total / 1e6


@contextmanager
def running(*command: str, cwd: Path = ROOT, env: dict[str, str] | None = None) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log"
        own = {f"JUPYTER_{name}_DIR": f"{folder}/{name}" for name in ("CONFIG", "DATA", "RUNTIME")}
        with log.open("w") as out:
            process = psutil.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=out,
                cwd=cwd,
                env={**os.environ, **own, **(env or {})},
            )

        def printed_link() -> Any:
            if process.poll() is not None:
                raise RuntimeError(f"the server stopped: {log.read_text()}")
            return re.search(r"(http://(127\.0\.0\.1|localhost):\d+\b(?!/ccs/)\S*)\s", log.read_text())

        try:
            link = wait_for(printed_link)[1]
            wait_for(lambda: listening(urlsplit(link).port))
            yield Server(process, link, log)
        finally:
            if process.poll() is None:
                family = [process, *process.children(recursive=True)]
                process.send_signal(signal.SIGTERM)
                with suppress(psutil.TimeoutExpired):
                    process.wait(15)
                kill(family)


def kill(processes: Sequence[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()


def dashboard(*arguments: str, first: str = "", env: dict[str, str] | None = None) -> Any:
    """`first` is code that the server runs before it starts, with the hosting modules at hand."""
    script = (
        "from ccs_core.cli import main\n"
        "from ccs_core.explorer.hosting import capacity, dashboard, kernels\n"
        f"{first}\nraise SystemExit(main())"
    )
    command = (sys.executable, "-c", script) if first else CCS
    return running(*command, "--no-browser", "--port", "0", *arguments, env=env)


def gone(processes: Sequence[psutil.Process]) -> Callable[[], bool]:
    def runs(process: psutil.Process) -> bool:
        with suppress(psutil.NoSuchProcess):
            return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
        return False

    return lambda: not any(map(runs, processes))


def ready(shown: Locator) -> Locator:
    """Wait until a panel or a deck has drawn its final view. This scrolls nothing."""
    expect(shown).to_have_attribute("data-connected", "")
    expect(shown).to_have_attribute("aria-busy", "false")
    return shown


def settled(panel: Locator) -> Locator:
    """Wait until the panel is in sight and has drawn its final view."""
    expect(panel).to_have_attribute("data-connected", "")
    panel.scroll_into_view_if_needed(timeout=PATIENCE * 1000)
    return ready(panel)


def panel(page: Page, name: str = "") -> Locator:
    return settled(page.locator(f'[data-panel="{name}"]' if name else ".ccs-panel").first)


def all_panels(page: Page) -> list[Locator]:
    page.locator("footer").wait_for()
    expect(page.locator(".ccs-widget:not(:has([data-connected]))")).to_have_count(0)
    return page.locator(".ccs-panel").all()


def kernel_of(page: Page, server: Server) -> tuple[str, psutil.Process]:
    kernel_id = json.loads(page.locator("#jupyter-config-data").text_content() or "")["kernelId"]
    return kernel_id, server.kernel(kernel_id)


def assert_a_preset_redraws(page: Page) -> None:
    """In the start page's notebook, a hand reaches a preset, which changes the plot."""
    hand, shown = Hand(page), page.locator(".ccs-panel").first
    expect(shown).to_have_attribute("data-connected", "")
    hand.press(shown, "Reset")
    before = plotted(ready(shown))
    hand.press(shown, "No spillovers")
    assert plotted(ready(shown)) != before


def assert_live(page: Page) -> None:
    """On the start page, a preset works, and a hand then reaches the page's foot."""
    assert_a_preset_redraws(page)
    Hand(page).read_through()


def copied_link(shown: Locator) -> str:
    shown.get_by_role("button", name="Copy link").click()
    expect(shown.get_by_role("button", name="Copied")).to_be_visible()
    return shown.page.evaluate("navigator.clipboard.readText()")


def run_all_cells(page: Page) -> None:
    """In JupyterLab or Notebook."""
    page.locator(".jp-Toolbar-kernelName", has_text="ipykernel").wait_for(state="attached")
    page.locator('.jp-Notebook-ExecutionIndicator[data-status="idle"]').wait_for(state="attached")
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(
        '.lm-Menu [data-command="runmenu:run-all"], .lm-Menu [data-command="notebook:run-all-cells"]'
    ).click()
    page.locator(".ccs-panel").first.wait_for(state="attached")
    # Running ends at the last cell, and some versions hide the cells that are out of sight.
    while not page.locator(".ccs-panel").first.is_visible():
        page.locator(".jp-Notebook").hover()
        page.mouse.wheel(0, -300)


def slide(page: Page) -> Locator:
    """The scene on the whole screen, once it is drawn."""
    shown = page.locator(".ccs-deck.presenting")
    expect(shown).to_have_attribute("aria-busy", "false")
    return shown


def give_tour(page: Page) -> Iterator[Locator]:
    """Each beat of the tour that has begun, with nothing but the clicker's keys in between."""
    for key in cycle(("PageDown", "Space", "ArrowRight")):
        yield (shown := slide(page))
        if shown.locator(".ccs-next").is_disabled():
            return
        page.keyboard.press(key)


def serious_faults(page: Page) -> list[str]:
    """What axe-core finds."""
    found = Axe().run(page).response["violations"]
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    return [f"{fault['id']}: {fault['nodes'][0]['html'][:150]}" for fault in serious]


def plotted(panel: Locator) -> str:
    """The data in the panel's plots, as plotly.js holds it."""
    return panel.evaluate("e => JSON.stringify([...e.querySelectorAll('.js-plotly-plot')].map(p => p.data))")
