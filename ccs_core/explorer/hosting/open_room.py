"""What `ccs --room` adds to the dashboard: a port for phones, and the links to it."""

import re
import secrets
import socket
from typing import Any

from ..room import phones, teacher
from ..room.seats import Hall
from .listener import EVERYWHERE, Listener, bind, origin, own_addresses


class OpenRoom:
    """It listens on the `host`. Phones reach it there, or else at `url`, which may be a tunnel's."""

    def __init__(self, host: str, url: str | None) -> None:
        self.host, self.url = host, None if url is None else _checked_url(url)
        self.hall, self.code, self.port = Hall(), phones.new_code(), 0
        self._key = secrets.token_urlsafe(12)
        self.teachers_path = f"{teacher.ROUTE}/teach?key={self._key}"

    def routes(self, *, shared: bool) -> list[Any]:
        """For the dashboard. Unless that is `shared`, whoever reaches it is the teacher."""
        return teacher.routes(self.hall, self.code, self._key if shared else "", self.links)

    def listen(self, first_port: int, connections: int) -> tuple[Listener, list[socket.socket]]:
        sockets = bind(self.host, first_port)
        self.port = sockets[0].getsockname()[1]
        return Listener(phones.application(self.hall, self.code), connections, **phones.LIMITS), sockets

    def links(self) -> list[str]:
        """The likeliest first. A laptop may change its network, so they are found anew each time."""
        hosts = own_addresses() if self.host in EVERYWHERE else [self.host]
        origins = [self.url] if self.url else [origin(host, self.port) for host in hosts]
        return [f"{each}/{self.code}" for each in origins]

    def announce(self) -> None:
        first, *others = self.links()
        print(f"Phones join at {first}" + "".join(f" or {link}" for link in others))
        if self.url:
            print(f"That address must lead to port {self.port} of this computer.")


def _checked_url(url: str) -> str:
    if not re.fullmatch(r"https?://[^\s/?#@]{1,200}(/[^\s?#]{0,200})?", url):
        raise ValueError(f"--room-url must be an http:// or https:// address with no query, not {url[:80]!r}")
    return url.rstrip("/")
