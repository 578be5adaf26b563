"""Listening on a port, and taking no more connections at once than there are descriptors for."""

import asyncio
import ipaddress
import socket
import time
from typing import Any

import psutil
from tornado.httpserver import HTTPServer
from tornado.iostream import IOStream
from tornado.netutil import bind_sockets
from tornado.web import Application, OutputTransform

from .capacity import Capacity

PORTS_TO_TRY = 20
# Room for a whole class to wait with six connections each.
BACKLOG = 1024
SILENT_SECONDS = 5
# A turn of the loop earns one connection for so much time. A request takes less, so a flood earns no more.
SECONDS_A_CONNECTION = 0.002
EVERYWHERE = ("0.0.0.0", "::")
# The names of networks that lead to containers, virtual machines and VPNs, and so to no student.
VIRTUAL = ("br-", "bridge", "docker", "tun", "utun", "vbox", "veth", "virbr", "virtualbox", "vm", "wg")


def own_addresses() -> list[str]:
    """This machine's addresses, with the likeliest to reach a class first, or else its name."""
    down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
    found = [
        (name.lower().startswith(VIRTUAL) or ipaddress.ip_address(each.address).is_link_local, each.address)
        for name, group in psutil.net_if_addrs().items()
        for each in group
        if each.family == socket.AF_INET and name not in down and not each.address.startswith("127.")
    ]
    return [address for _, address in sorted(found, key=lambda each: each[0])] or [socket.gethostname()]


def origin(host: str, port: int) -> str:
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def bind(host: str, first_port: int) -> list[socket.socket]:
    """Listen on the port, or else on one of the next few, or else on any that is free."""
    for port in [*range(first_port, min(first_port + PORTS_TO_TRY, 65536)), 0]:
        try:
            # Given "::" itself, Tornado would leave out IPv4.
            return bind_sockets(port, "" if host == "::" else host, backlog=BACKLOG)
        except OSError as error:
            reason = error.strerror
            if isinstance(error, socket.gaierror):
                break
    raise ValueError(f"cannot listen on {host} ({reason})")


class _HangUp(OutputTransform):
    """Asks browsers to keep no connection. Tornado's own setting for that would break WebSockets."""

    def transform_first_chunk(self, status: int, headers: Any, chunk: bytes, finishing: bool) -> Any:
        headers.setdefault("Connection", "close")
        return status, headers, chunk


class Listener(HTTPServer):
    """Beyond so many `connections`, the rest wait in the system's queue, where they cost no descriptor."""

    def initialize(self, application: Application, connections: int, **options: Any) -> None:  # type: ignore[override]
        super().initialize(application, **options)
        self._free = asyncio.Semaphore(connections)

    async def accept_from(self, listening: socket.socket) -> None:
        allowed = 1.0
        while True:
            try:
                connection, address = await asyncio.get_running_loop().sock_accept(listening)
            except OSError:
                # The visitor has hung up, or the whole system is short of descriptors.
                await asyncio.sleep(0.1)
                continue
            await self._free.acquire()
            self.handle_stream(IOStream(connection), address)
            if (allowed := allowed - 1) < 1:
                # A rush on one port must leave time for the other, but get its part of a loop that is slow.
                start = time.monotonic()
                await asyncio.sleep(0)
                allowed = min((time.monotonic() - start) / SECONDS_A_CONNECTION, BACKLOG)

    def on_close(self, server_conn: object) -> None:
        super().on_close(server_conn)
        self._free.release()


def page_listener(application: Application, capacity: Capacity) -> Listener:
    if capacity.scarce:
        application.add_transform(_HangUp)
    patience = SILENT_SECONDS if capacity.scarce else None
    return Listener(application, capacity.connections, idle_connection_timeout=patience)
