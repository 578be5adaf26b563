"""A hall of 300 simulated phones on loopback, beside a real projector that gives "Will they coordinate?".

It runs twice: with ample descriptors, and with the 512 sockets that Windows allows.
"""

import asyncio
import multiprocessing
import time
from collections.abc import Awaitable, Iterable
from contextlib import suppress
from multiprocessing.connection import Connection
from statistics import median
from typing import Any

from playwright.sync_api import Browser, Page

from tests.driver import chromium, dashboard, slide
from tests.phones import Phone, room_link
from tests.visitor import fetch

from .tours import TIMED

PHONES, ROUNDS, NOISY_CONNECTIONS = 300, 6, 50
GAME = "13_the_room.ipynb#scene=coordinate&present=scenes"
WINDOWS = "import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (capacity.WINDOWS_SOCKETS,) * 2)"


async def hall(link: str, orders: Connection) -> None:
    """The phones, in a process of their own. Each asks as often as the room tells it to."""
    phones, views = [Phone(link) for _ in range(PHONES)], {}

    async def together(requests: Iterable[Awaitable[Any]]) -> None:
        start = time.time()
        replies = await asyncio.gather(*requests)
        orders.send((time.time() - start, time.time(), sum(reply.status != 200 for reply in replies)))

    async def keep_asking(k: int) -> None:
        await asyncio.sleep(3 * k / PHONES)
        while True:
            view = await phones[k].look()
            views[k] = view["question"]
            await asyncio.sleep(view["wait"])

    async def flood(noisy: Phone) -> None:
        while True:
            with suppress(OSError):
                await noisy.send(None)

    await together(phone.join() for phone in phones)
    tasks = [asyncio.create_task(keep_asking(k)) for k in range(PHONES)]
    while order := await asyncio.to_thread(orders.recv):
        if order == "flood":
            await (noisy := Phone(link)).join()
            tasks += [asyncio.create_task(flood(noisy)) for _ in range(NOISY_CONNECTIONS)]
            continue
        while not all((views.get(k) or {}).get("text") == order for k in range(PHONES)):
            await asyncio.sleep(0.05)
        await together(phone.answer(views[k]["id"], k % 2) for k, phone in enumerate(phones))


def run_hall(link: str, orders: Connection) -> None:
    asyncio.run(hall(link, orders))


def steps(page: Page, count: int) -> list[float]:
    """From the key to the painted beat, with a second before each."""
    times = []
    for _ in range(count):
        page.wait_for_timeout(1000)
        times.append(slide(page).evaluate(TIMED, None)[0])
    return times


def said(times: list[float]) -> str:
    return f"median {median(times):.0f} ms, at most {max(times):.0f} ms"


def measure(browser: Browser, first: str) -> None:
    page = browser.new_page(viewport={"width": 1920, "height": 1080})
    with dashboard(first=first) as server:
        page.goto(server.page(GAME))
        print(f"  a step without a room: {said(steps(page, 3))}")
        without = server.megabytes()
    with dashboard("--room", "127.0.0.1", first=first) as server:
        page.goto(server.page(GAME))
        page.locator("[data-votes]").wait_for()
        spawn = multiprocessing.get_context("spawn")
        orders, theirs = spawn.Pipe()
        (phones := spawn.Process(target=run_hall, args=(room_link(server), theirs), daemon=True)).start()
        seconds, _, refused = orders.recv()
        print(f"  {PHONES} phones join in {seconds:.2f} s, and {refused} are refused")
        answering, showing, stepping = [], [], []
        for number in range(1, ROUNDS + 1):
            orders.send(f"Round {number}")
            page.locator(f'[data-votes="{PHONES}"]').wait_for()
            seen = time.time()
            seconds, last, refused = orders.recv()
            assert not refused
            answering.append(1000 * seconds)
            showing.append(1000 * max(seen - last, 0.0))
            stepping += steps(page, 2 if number < ROUNDS else 1)
        rows = fetch(f"{server.origin}/ccs/room/answers.csv").text.splitlines()[1:]
        print(f"  all answer at once: {said(answering)}; {len(rows)} of {PHONES * ROUNDS} answers are kept")
        print(f"  the projector shows the last: {said(showing)}")
        print(f"  a step: {said(stepping)}")
        print(f"  the room adds {server.megabytes() - without:.0f} MB to the server and its kernels")
        before = sum(server.process.cpu_times()[:2])
        page.wait_for_timeout(3000)
        busy = (sum(server.process.cpu_times()[:2]) - before) / 3
        print(f"  while a question is near, the server takes {busy:.0%} of a core")
        orders.send("flood")
        for _ in range(5):
            page.keyboard.press("PageUp")
        print(f"  a step while one phone floods on {NOISY_CONNECTIONS} connections: {said(steps(page, 5))}")
        start = time.perf_counter()
        fetch(f"{server.origin}/ccs/room/links")
        print(f"  meanwhile the dashboard answers in {1000 * (time.perf_counter() - start):.0f} ms")
        phones.kill()
        assert server.complaints() == []
    page.close()


if __name__ == "__main__":
    with chromium("chromium-headless-shell") as browser:
        for name, first in {"Ample descriptors": "", "Windows' limit": WINDOWS}.items():
            print(name)
            measure(browser, first)
