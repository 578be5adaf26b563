"""The dashboard's server under other computers' limits and habits. No browser is needed."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import quote, urlsplit

import nbformat
import pytest

from ccs_core.explorer.hosting import capacity

from .driver import FILE_LIMIT, PATIENCE, START, dashboard, gone, not_on_windows, wait_for
from .teacher import FAILING, write_failing, write_notebook
from .visitor import Visitor, fetch

MUCH_MEMORY = "capacity.PAGE_BYTES = 1"


@pytest.fixture
def classroom(tmp_path):
    """Starts a shared dashboard whose one page computes nothing, and gives it with `count` visitors."""
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1")]), tmp_path / START)
    light = "kernels.WARM_UP = 'pass'"
    # As on macOS, it is too long for socket files.
    long_folder = {"TMPDIR": str(tmp_path)}

    @contextmanager
    def start(count, *first):
        with (
            dashboard(
                "--host",
                "127.0.0.1",
                "--dir",
                str(tmp_path),
                first="\n".join([light, *first]),
                env=long_folder,
            ) as server,
            ExitStack() as stack,
        ):
            yield server, [stack.enter_context(Visitor(server)) for _ in range(count)]
            assert server.complaints() == []

    return start


def arrive_together(visitors):
    with ThreadPoolExecutor(len(visitors)) as crowd:
        return list(crowd.map(Visitor.open, visitors))


@not_on_windows
@pytest.mark.install
def test_sixty_pages_hold_under_the_file_limit_of_macos(classroom):
    soft = FILE_LIMIT.format("resource.getrlimit(resource.RLIMIT_NOFILE)[1]")
    with classroom(61, soft, MUCH_MEMORY) as (_, (late, *visitors)):
        assert {answer.status for answer in arrive_together(visitors)} == {200}
        assert "limit of 60 open pages" in late.open().text
        assert all(visitor.is_served() for visitor in visitors)


@not_on_windows
def test_a_file_limit_that_cannot_be_raised_refuses_pages_and_serves_the_rest(classroom):
    with classroom(60, FILE_LIMIT.format(256), MUCH_MEMORY) as (server, visitors), ExitStack() as stack:
        # Browsers open connections that they never use.
        idle = [
            stack.enter_context(socket.create_connection(("127.0.0.1", urlsplit(server.link).port)))
            for _ in range(120)
        ]
        with ThreadPoolExecutor(1) as aside:
            arriving = aside.submit(arrive_together, visitors)
            idle[0].settimeout(PATIENCE)
            assert idle[0].recv(1) == b""
            stack.close()
        refusals = [answer for answer in arriving.result() if answer.status != 200]
        assert len(refusals) == 48 and "allows 12 pages" in server.log.read_text()
        assert all(answer.status == 503 and "limit of 12 open pages" in answer.text for answer in refusals)
        admitted = [visitor for visitor in visitors if visitor.is_served()]
        assert len(admitted) == 12
        admitted[0].leave()
        assert next(visitor for visitor in visitors if visitor not in admitted).open().status == 200


def test_one_visitor_leaves_places_for_others_at_her_address(classroom):
    with classroom(2, "capacity.MAX_OPEN_PAGES = 5", MUCH_MEMORY) as (server, (greedy, other)):
        assert [greedy.open().status for _ in range(3)] == [200] * 3
        assert "You have 3 pages open" in greedy.open().text
        cookieless = [fetch(server.page(f"{START}?{server.query}")).status for _ in range(2)]
        assert cookieless == [200, 503]
        assert other.open().status == 200


def test_a_page_that_is_dropped_while_it_loads_gives_its_place_back(classroom):
    with classroom(1, "capacity.MAX_OPEN_PAGES = 1") as (server, (visitor,)):
        with socket.create_connection(("127.0.0.1", urlsplit(server.link).port), PATIENCE) as hasty:
            hasty.sendall(
                f"GET /voila/render/{START}?{server.query}&joined=1 HTTP/1.1\r\nHost: x\r\n\r\n".encode()
            )
            assert hasty.recv(100).startswith(b"HTTP/1.1 200")
        wait_for(lambda: visitor.open().status == 200)


def test_leaving_a_page_whose_kernel_is_busy_prints_nothing(classroom, tmp_path):
    busy = tmp_path / "busy"
    hang = f"lambda *_: (open({str(busy)!r}, 'w').close(), __import__('time').sleep(600))"
    cell = nbformat.v4.new_code_cell(f"get_ipython().kernel.shell_handlers['comm_info_request'] = {hang}")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / START)
    with classroom(1) as (server, (visitor,)):
        visitor.open()
        kernel = server.kernel(*visitor.kernels)
        visitor.ask()
        wait_for(busy.exists)
        visitor.leave()
        wait_for(gone([kernel]))
        assert server.complaints() == []


def test_a_page_finishes_whatever_is_wrong_with_its_notebook(classroom, tmp_path):
    write_failing(tmp_path)
    (tmp_path / "cut.ipynb").write_text("{")
    # JupyterLab opens this, though its cell has no execution count.
    sloppy = {"cell_type": "code", "source": "6 * 7", "metadata": {}, "outputs": []}
    (tmp_path / "sloppy.ipynb").write_text(
        json.dumps({**nbformat.v4.new_notebook(), "nbformat_minor": 4, "cells": [sloppy]})
    )
    # Each of these sends to the kernel just as the kernel replies.
    interact = "ipywidgets.interact(lambda n=1: print(n) or display(n));"
    write_notebook(tmp_path / "outputs.ipynb", "import ipywidgets", *[interact] * 40)
    with classroom(1) as (server, (visitor,)):
        failed = visitor.open(quote(FAILING)).text
        assert f"{FAILING}: cell 2 failed (ZeroDivisionError" in failed and "After" in failed
        assert visitor.open("outputs.ipynb").text.count("data-model=") == 40
        assert server.complaints() == []
        assert "<pre>42</pre>" in visitor.open("sloppy.ipynb").text
        assert "cut.ipynb" in visitor.open("cut.ipynb").text
        server.log.write_text("")


def test_only_the_folders_own_pages_are_served(classroom, tmp_path):
    (tmp_path / "exam").mkdir()
    for name in ("exam/answers.ipynb", ".hidden.ipynb", "marks.png", "../outside.ipynb"):
        write_notebook(tmp_path / name, "1")
    with classroom(1) as (server, (visitor,)):
        for name in ("exam/answers.ipynb", ".hidden.ipynb", "marks.png", "..%2Foutside.ipynb"):
            assert visitor.open(name).status == 404
            assert visitor.fetch(f"/voila/files/{name}?{server.query}").status == 404


def test_a_kernel_that_dies_as_it_starts_is_announced():
    dying = """
from voila.configuration import VoilaConfiguration
VoilaConfiguration.http_keep_alive_timeout.default_value = 1
kernels.WARM_UP = "import os; os._exit(1)"
"""
    with dashboard(first=dying) as server:
        assert "Python stopped as it started" in fetch(server.page(START)).text


@not_on_windows
def test_stopping_while_a_kernel_is_being_launched_prints_nothing_and_leaves_nothing():
    """The launch lasts until the kernel has looked for its connection file, which must still be there."""
    slow_launch = """
import asyncio
from jupyter_client import LocalProvisioner
LocalProvisioner.post_launch = lambda *_, **__: asyncio.sleep(5)
"""
    with dashboard(first=slow_launch) as server:
        starting = wait_for(server.kernels)
        (file,) = wait_for(lambda: [word for word in starting[0].cmdline() if word.endswith(".json")])
        server.process.terminate()
        assert (server.process.wait(PATIENCE), server.complaints()) == (0, [])
        assert gone(starting)() and not Path(file).parent.exists()


def test_scarce_memory_refuses_all_but_the_first_page(classroom):
    with classroom(2, "capacity.RESERVE_BYTES = 1e18") as (_, (first, second)):
        assert first.open().status == 200
        assert "no memory to spare" in second.open().text


def test_a_containers_memory_limit_counts(tmp_path, monkeypatch):
    monkeypatch.setattr(capacity, "CONTAINER_LIMITS", {tmp_path / "memory.max": "anon"})
    (tmp_path / "memory.stat").write_text("anon_thp 0\nanon 400000000\nfile 900000000\n")
    (tmp_path / "memory.max").write_text("900000000\n")
    assert capacity.pages_in_free_memory() == 2
    (tmp_path / "memory.max").write_text("max\n")
    assert capacity.pages_in_free_memory() > 2


def test_the_habits_of_windows(tmp_path):
    """Its registry may misname scripts and styles, and its Ctrl-C sets a flag without waking the loop."""
    pressed = tmp_path / "pressed"
    windows = f"""
import _thread, mimetypes, os, threading, time
mimetypes.add_type("text/plain", ".js")
mimetypes.add_type("text/plain", ".css")
kernels.WarmKernelManager.warm_up = lambda _: None
def press():
    while not os.path.exists({str(pressed)!r}):
        time.sleep(0.1)
    time.sleep(0.5)
    _thread.interrupt_main()
threading.Thread(target=press, daemon=True).start()
"""
    with dashboard(first=windows) as server:
        for path, kind in {
            "ccs/plotly.min.js": "text/javascript",
            "voila/static/voila.js": "text/javascript",
            "voila/templates/ccs/static/page.css": "text/css",
        }.items():
            assert fetch(f"{server.origin}/{path}").headers["Content-Type"] == kind
        assert "no login to end" in fetch(f"{server.origin}/logout").text
        pressed.touch()
        assert server.process.wait(PATIENCE) == 0
