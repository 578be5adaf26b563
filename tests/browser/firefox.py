"""Firefox, for test_export.py. Playwright drives only its own build of it, so this speaks WebDriver BiDi."""

import json
import re
import shutil
import subprocess
from contextlib import contextmanager

import psutil
import pytest
from websockets.sync.client import connect

from ..driver import PATIENCE, gone, wait_for

# Whatever Firefox would fetch for itself goes to a closed port. Requests for loopback bypass a proxy.
PREFERENCES = {"network.proxy.type": 1, "network.dns.disablePrefetch": True} | {
    f"network.proxy.{name}": value
    for scheme in ("http", "ssl")
    for name, value in ((scheme, "127.0.0.1"), (f"{scheme}_port", 9))
}
# Without a graphics card each frame is costly, and so is each process that is started for nothing.
PREFERENCES |= {
    "layout.frame_rate": 10,
    "general.smoothScroll": False,
    "dom.ipc.processPrelaunch.enabled": False,
    "browser.newtab.preload": False,
    "browser.newtabpage.enabled": False,
    "browser.startup.page": 0,
}
DRAWN = """!document.querySelector(".ccs-widget:not(:has([data-connected]))")
  && document.querySelector(".js-plotly-plot .main-svg")?.getBoundingClientRect().width > 100"""
AT_FOOT = 'document.querySelector("footer").getBoundingClientRect().top < innerHeight'

# NS_BINDING_ABORTED, which Firefox logs for a font that is on its way when the page is left.
CUT_SHORT = f"status={0x804B0002}"


class Firefox:
    def __init__(self, socket):
        self.socket, self.errors = socket, []
        self.call("session.new", capabilities={})
        self.call("session.subscribe", events=["log.entryAdded"])
        self.tab = self.call("browsingContext.create", type="tab")["context"]

    def call(self, method, **parameters):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": parameters}))
        while (message := json.loads(self.socket.recv(PATIENCE)))["type"] == "event":
            if message["params"]["type"] == "javascript":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def goto(self, url):
        self.call("browsingContext.navigate", context=self.tab, url=url, wait="interactive")

    def wheel(self, down):
        turn = {"type": "scroll", "x": 600, "y": 400, "deltaX": 0, "deltaY": down}
        # At our low frame rate, turns that share a frame can make Firefox ignore all those that follow.
        actions = [{"type": "wheel", "id": "wheel", "actions": [turn, {"type": "pause", "duration": 300}]}]
        self.call("input.performActions", context=self.tab, actions=actions)

    def press(self, key):
        strokes = [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")]
        actions = [{"type": "key", "id": "keys", "actions": strokes}]
        self.call("input.performActions", context=self.tab, actions=actions)

    def evaluate(self, expression):
        answer = self.call(
            "script.evaluate", expression=expression, target={"context": self.tab}, awaitPromise=False
        )
        return answer["result"].get("value")


@contextmanager
def started(tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox") or pytest.skip("Firefox was not found")
    (tmp_path / "user.js").write_text(
        "".join(
            f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in PREFERENCES.items()
        )
    )
    log = tmp_path / "log"
    command = [program, "--headless", "--no-remote", "--profile", tmp_path, "--remote-debugging-port", "0"]
    with log.open("w") as out:
        process = psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=out)
    try:
        address = wait_for(lambda: re.search(r"(ws://127\.0\.0\.1:\d+)\s", log.read_text()))[1]
        with connect(f"{address}/session", open_timeout=PATIENCE, max_size=None, proxy=None) as socket:
            yield Firefox(socket)
    finally:
        family = [process, *process.children(recursive=True)]
        process.terminate()
        wait_for(gone(family))


def assert_the_speakers_window_drives_the_slides(firefox):
    def windows():
        return {each["context"] for each in firefox.call("browsingContext.getTree")["contexts"]}

    firefox.evaluate('location.hash = "present=scenes"')
    wait_for(lambda: firefox.evaluate('document.activeElement.matches(".presenting")'))
    before = windows()
    firefox.press("n")
    (firefox.tab,) = wait_for(lambda: windows() - before)
    wait_for(
        lambda: firefox.evaluate('document.querySelector(".ccs-coming .ccs-slide")?.clientWidth === 1280')
    )
    firefox.press(" ")
    wait_for(lambda: firefox.evaluate('opener.document.querySelector(".presenting").dataset.beat === "2"'))


def read_through(firefox, address):
    firefox.goto(address)
    wait_for(lambda: firefox.evaluate(DRAWN))
    wait_for(lambda: firefox.wheel(1000) or firefox.evaluate(AT_FOOT))
    assert firefox.evaluate('document.querySelector("[role=alert]:not([hidden])")?.textContent') is None
