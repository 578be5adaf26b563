"""A visitor with no browser, light enough to fill a class: she keeps cookies, and connects to her kernels."""

import json
import re
import urllib.error
import urllib.request
from contextlib import ExitStack
from http.cookiejar import CookieJar
from typing import Any, NamedTuple

from websockets.sync.client import ClientConnection, connect

from .driver import PATIENCE, START, Server


class Answer(NamedTuple):
    status: int
    text: str
    headers: Any


def fetch(url: str, *handlers: Any, **options: Any) -> Answer:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}), *handlers)
    try:
        answer = direct.open(urllib.request.Request(url, **options), timeout=2 * PATIENCE)
    except urllib.error.HTTPError as error:
        answer = error
    with answer:
        return Answer(answer.status, answer.read().decode(errors="replace"), answer.headers)


class Visitor(ExitStack):
    def __init__(self, server: Server) -> None:
        super().__init__()
        self.server, self.cookies = server, CookieJar()
        self.kernels: dict[str, ClientConnection] = {}

    def fetch(self, path: str, **options: Any) -> Answer:
        return fetch(self.server.origin + path, urllib.request.HTTPCookieProcessor(self.cookies), **options)

    def open(self, notebook: str = START) -> Answer:
        """Follow a link to a page that has the server's token, and connect if the page is given."""
        answer = self.fetch(f"/voila/render/{notebook}?{self.server.query}")
        if found := re.search(r'"kernelId": "([\w-]+)"', answer.text):
            address = f"ws{self.server.origin.removeprefix('http')}/api/kernels/{found[1]}/channels"
            cookies = {"Cookie": "; ".join(f"{each.name}={each.value}" for each in self.cookies)}
            self.kernels[found[1]] = self.enter_context(
                connect(
                    f"{address}?session_id={found[1]}",
                    additional_headers=cookies,
                    open_timeout=PATIENCE,
                    ping_interval=None,
                    proxy=None,
                )
            )
        return answer

    def ask(self) -> None:
        """Send each of her kernels a request."""
        header = {"msg_type": "comm_info_request", "msg_id": "1", "session": "test", "version": "5.3"}
        request = {"channel": "shell", "header": header, "parent_header": {}, "metadata": {}, "content": {}}
        for socket in self.kernels.values():
            socket.send(json.dumps(request))

    def is_served(self) -> bool:
        """Whether she has a kernel, and each that she has answers."""
        self.ask()
        for socket in self.kernels.values():
            while json.loads(socket.recv(PATIENCE))["header"]["msg_type"] != "comm_info_reply":
                pass
        return bool(self.kernels)

    def leave(self) -> None:
        kernel_id, socket = self.kernels.popitem()
        socket.close()
        assert self.fetch(f"/voila/api/shutdown/{kernel_id}?{self.server.query}", data=b"").status == 204
