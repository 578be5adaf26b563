"""Listening on a port, and taking no more connections at once than there are descriptors for."""

import asyncio
import socket
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.iostream import IOStream
from tornado.netutil import bind_sockets
from tornado.web import Application, OutputTransform

from .capacity import Capacity

PORTS_TO_TRY = 20
# Room for a whole class to wait with six connections each.
BACKLOG = 1024
SILENT_SECONDS = 5


def bind(host: str, first_port: int) -> list[socket.socket]:
    """Listen on the port, or else on one of the next few, or else on any that is free."""
    for port in [*range(first_port, min(first_port + PORTS_TO_TRY, 65536)), 0]:
        try:
            return bind_sockets(port, host, backlog=BACKLOG)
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
    """Connections beyond the capacity wait in the system's queue, where they cost no descriptor."""

    def initialize(self, application: Application, capacity: Capacity) -> None:  # type: ignore[override]
        super().initialize(application, idle_connection_timeout=SILENT_SECONDS if capacity.scarce else None)
        if capacity.scarce:
            application.add_transform(_HangUp)
        self._free = asyncio.Semaphore(capacity.connections)

    async def accept_from(self, listening: socket.socket) -> None:
        while True:
            try:
                connection, address = await asyncio.get_running_loop().sock_accept(listening)
            except OSError:
                # The visitor has hung up, or the whole system is short of descriptors.
                await asyncio.sleep(0.1)
                continue
            await self._free.acquire()
            self.handle_stream(IOStream(connection), address)

    def on_close(self, server_conn: object) -> None:
        super().on_close(server_conn)
        self._free.release()
