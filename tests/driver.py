"""Real servers and a real browser, for the browser tests and the benchmarks. All stays on loopback."""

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
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
CCS = (sys.executable, "-m", "ccs_core")
PROJECTOR: Any = {"width": 1366, "height": 768}
PATIENCE = 90
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


class NoChromium(Exception):
    pass


@contextmanager
def chromium() -> Iterator[Browser]:
    """The browser named by CCS_CHROMIUM, or one on the PATH, or Playwright's own."""
    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome", playwright.chromium.executable_path)
        path = next(
            filter(
                None,
                map(shutil.which, [os.environ["CCS_CHROMIUM"]] if "CCS_CHROMIUM" in os.environ else names),
            ),
            None,
        )
        if path is None:
            raise NoChromium("Chromium was not found: install it, or run `playwright install chromium`")
        expect.set_options(timeout=PATIENCE * 1000)
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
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
    """`link` is the first address that the server printed."""

    process: psutil.Popen
    link: str
    log: Path

    @property
    def origin(self) -> str:
        return "/".join(self.link.split("/")[:3])

    def page(self, notebook: str) -> str:
        return f"{self.origin}/voila/render/{notebook}"

    def kernels(self) -> list[psutil.Process]:
        return self.process.children(recursive=True)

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
            return re.search(r"(http://(127\.0\.0\.1|localhost):\d+\S*)\s", log.read_text())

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
                for member in family:
                    with suppress(psutil.Error):
                        member.kill()


def dashboard(*arguments: str) -> Any:
    return running(*CCS, "--no-browser", "--port", "0", *arguments)


def settled(panel: Locator) -> Locator:
    """Wait until the panel is in sight and has drawn its final view."""
    expect(panel).to_have_attribute("data-connected", "")
    panel.scroll_into_view_if_needed(timeout=PATIENCE * 1000)
    expect(panel).to_have_attribute("aria-busy", "false")
    return panel


def panel(page: Page, name: str = "") -> Locator:
    return settled(page.locator(f'[data-panel="{name}"]' if name else ".ccs-panel").first)


def all_panels(page: Page) -> list[Locator]:
    page.locator("footer").wait_for()
    expect(page.locator(".ccs-widget:not(:has([data-connected]))")).to_have_count(0)
    return page.locator(".ccs-panel").all()


def plotted(panel: Locator) -> str:
    """The data in the panel's plots, as plotly.js holds it."""
    return panel.evaluate("e => JSON.stringify([...e.querySelectorAll('.js-plotly-plot')].map(p => p.data))")
