"""A talk in a plain Chromium, with a real keyboard. Playwright's full screen never leaves its tab."""

import json
import os
import shutil
import subprocess
from contextlib import ExitStack, suppress

import psutil
import pytest
from websockets.sync.client import connect

from ..driver import QUIET, chromium_path, kill, wait_for
from ..visitor import fetch

STATE = """[document.querySelector('.presenting[aria-busy=false]')?.dataset.beat,
  Boolean(document.fullscreenElement)]"""


class Window:
    def __init__(self, stack, program, display, profile, address):
        self.env = os.environ | {"DISPLAY": display}
        flags = [*QUIET, "--disable-gpu", "--no-first-run", "--test-type", "--remote-debugging-port=0"]
        flags += ["--no-sandbox"] * (os.geteuid() == 0) + [
            f"--user-data-dir={profile}",
            "--ozone-platform=x11",
        ]
        for command in ["openbox"], [program, *flags, address]:
            process = psutil.Popen(
                command, env=self.env, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
            )
            stack.callback(lambda process=process: kill([*process.children(recursive=True), process]))
        file = profile / "DevToolsActivePort"
        self.port = wait_for(lambda: file.exists() and file.read_text().split())[0]
        slides = wait_for(lambda: self.targets("/voila/render/"))[0]
        self.socket = stack.enter_context(connect(slides["webSocketDebuggerUrl"], proxy=None))

    def targets(self, address):
        return [
            each
            for each in json.loads(fetch(f"http://127.0.0.1:{self.port}/json").text)
            if address in each["url"]
        ]

    def read(self, expression):
        asked = {"expression": expression, "returnByValue": True}
        self.socket.send(json.dumps({"id": 1, "method": "Runtime.evaluate", "params": asked}))
        return json.loads(self.socket.recv(90)).get("result", {}).get("result", {}).get("value")

    def do(self, *words):
        subprocess.run(["xdotool", *words], env=self.env, check=True)

    def press(self, key, beat, *, full):
        self.do("key", key)
        with suppress(TimeoutError):
            wait_for(lambda: self.read(STATE) == [str(beat), full], 15)
        assert self.read(STATE) == [str(beat), full]


def test_leaving_full_screen_never_kills_the_clicker(browser, screen, server, tmp_path):
    if not (shutil.which("xdotool") and shutil.which("openbox")):
        pytest.skip("a real keyboard needs xdotool and openbox")
    address = server.page("15_proofs.ipynb#scene=proof_tullock&present=scenes")
    with ExitStack() as stack:
        window = Window(stack, chromium_path(browser.browser_type), screen, tmp_path, address)
        wait_for(lambda: window.read(f"document.hasFocus() && String({STATE})") == "1,false")
        window.press("Next", 2, full=True)

        window.press("l", 2, full=True)
        window.press("Escape", 2, full=False)
        wait_for(lambda: window.read("document.querySelector('.ccs-overlay').hidden"))
        window.press("Next", 3, full=True)

        window.press("n", 3, full=False)
        wait_for(lambda: window.read("ccsSpeaker.window.document.hasFocus()"))
        window.do("search", "--name", "Proofs", "windowactivate")
        wait_for(lambda: window.read("document.hasFocus()"))
        window.press("f", 3, full=True)
        window.press("n", 3, full=False)
        wait_for(lambda: window.read("ccsSpeaker.window.document.hasFocus()"))
        window.press("Next", 4, full=False)
        window.read("ccsSpeaker.window.close()")
        wait_for(lambda: window.read("document.hasFocus()"))
        window.press("f", 4, full=True)

        window.do("key", "ctrl+p")
        wait_for(lambda: window.targets("chrome://print"))
        wait_for(lambda: window.do("key", "Escape", "sleep", "1") or not window.targets("chrome://print"))
        wait_for(lambda: window.read("document.hasFocus()"))
        window.press("Next", 5, full=True)
