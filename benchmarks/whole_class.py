"""Thirty visitors open lesson 7 at once under `ccs --room --host`, while 300 phones answer its bet.

All but the last visitor have no browser, since thirty browsers would take the cores from the server.
The baseline is the same server with no kept pages, with all kernels started at once, and with one connection
for each turn of its loop.
"""

import multiprocessing
import re
import time
from concurrent.futures import ThreadPoolExecutor
from http.cookiejar import CookieJar
from statistics import median
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from playwright.sync_api import Browser, expect

from tests.driver import chromium, dashboard, ready, slide
from tests.phones import room_link

from .room import PHONES, run_hall

VISITORS, LESSON = 30, "07_gcs_vs_equal.ipynb"
BASELINE = """from ccs_core.explorer.hosting import listener, places
dashboard.Stills, places.cpu_count, listener.SECONDS_A_CONNECTION = lambda _: None, lambda: 60, 1e9"""


def visit(address: str) -> tuple[float, float]:
    """The seconds until the first scene has come, and until the page has its kernel."""
    start, first = time.perf_counter(), 0.0
    with build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar())).open(address) as page:
        for line in page:
            first = first or (b"ccsDrawEarly(" in line) * (time.perf_counter() - start)
    return first, time.perf_counter() - start


def measure(browser: Browser, first: str) -> None:
    with dashboard("--host", "127.0.0.1", "--room", "127.0.0.1", first=first) as server:
        projector, last = browser.new_page(), browser.new_page()
        projector.goto(re.findall(r"Run the room from (\S+)", server.log.read_text())[0])
        projector.goto(server.page(f"{LESSON}#scene=unravel&present=scenes"))
        projector.locator("[data-votes]").wait_for()
        projector.locator(".ccs-deck[data-prepared]").wait_for(timeout=120_000)
        question = slide(projector).locator(".ccs-caption > :last-child").inner_text()
        spawn = multiprocessing.get_context("spawn")
        orders, theirs = spawn.Pipe()
        (phones := spawn.Process(target=run_hall, args=(room_link(server), theirs), daemon=True)).start()
        orders.recv()
        time.sleep(4)
        address = server.page(f"{LESSON}?{server.query}")
        with ThreadPoolExecutor(VISITORS) as pool:
            start, visits = time.perf_counter(), [pool.submit(visit, address) for _ in range(VISITORS - 1)]
            time.sleep(0.2)
            orders.send(question)
            last.goto(address, wait_until="commit", timeout=300_000)
            deck = last.locator(".ccs-deck")
            deck.get_by_role("button", name="Almost none").click(timeout=300_000)
            expect(deck).to_have_attribute("data-beat", "2")
            print(
                f"  the last visitor has her scene, and steps on, after {time.perf_counter() - start:.1f} s"
            )
            seconds, _, refused = orders.recv()
            projector.locator(f'[data-votes="{PHONES - refused}"]').wait_for(timeout=300_000)
            print(f"  {PHONES} answers arrive within {seconds:.1f} s, and {refused} are lost")
            scenes, kernels = zip(*(each.result() for each in visits), strict=True)
        for what, times in ("first scenes", scenes), ("kernels", kernels):
            print(f"  the others' {what}: median {median(times):.1f} s, at most {max(times):.1f} s")
        ready(deck)
        phones.kill()
        for page in projector, last:
            page.close()


if __name__ == "__main__":
    with chromium("chromium-headless-shell") as browser:
        for name, first in {"Today": "", "Baseline": BASELINE}.items():
            print(name)
            measure(browser, first)
