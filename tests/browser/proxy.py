"""A proxy on loopback that plays a bad network: it is slow, or it stops WebSockets. It also counts bytes."""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Literal
from urllib.parse import urlsplit

CHUNK = 8192


@dataclass
class Proxy:
    """A WebSocket whose request holds `only` is passed, refused, held unanswered, or opened and then mute."""

    target: int | None
    websockets: Literal["pass", "refuse", "hold", "mute"] = "pass"
    only: bytes = b""
    bytes_per_second: float = float("inf")
    origin: str = ""
    downloaded: int = 0
    requested: list[str] = field(default_factory=list)
    _line: asyncio.Lock = field(default_factory=asyncio.Lock)

    async def serve(self, browser: asyncio.StreamReader, to_browser: asyncio.StreamWriter) -> None:
        with suppress(OSError, EOFError, asyncio.CancelledError):
            head = await browser.readuntil(b"\r\n\r\n")
            fate = self.websockets if b"upgrade: websocket" in head.lower() and self.only in head else "pass"
            if fate == "refuse":
                to_browser.write(b"HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n")
            elif fate == "hold":
                await browser.read()
            else:
                server, to_server = await asyncio.open_connection("127.0.0.1", self.target)
                if fate == "mute":
                    to_server.write(head)
                    to_browser.write(await server.readuntil(b"\r\n\r\n"))
                    await browser.read()
                    to_server.close()
                else:
                    await asyncio.gather(self._up(head, browser, to_server), self._down(server, to_browser))
        to_browser.close()

    async def _up(self, data: bytes, source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
        with suppress(OSError):
            while data:
                if data.startswith(b"GET "):
                    self.requested.append(data.split()[1].decode())
                sink.write(data)
                data = await source.read(CHUNK)
        sink.close()

    async def _down(self, source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
        with suppress(OSError):
            while data := await source.read(CHUNK):
                async with self._line:
                    await asyncio.sleep(len(data) / self.bytes_per_second)
                self.downloaded += len(data)
                sink.write(data)
                await sink.drain()
        sink.close()


@contextmanager
def proxy(origin: str) -> Iterator[Proxy]:
    network, ready, done = Proxy(urlsplit(origin).port), threading.Event(), threading.Event()

    async def run() -> None:
        listener = await asyncio.start_server(network.serve, "127.0.0.1", 0)
        network.origin = f"http://127.0.0.1:{listener.sockets[0].getsockname()[1]}"
        ready.set()
        await asyncio.to_thread(done.wait)
        listener.close()

    thread = threading.Thread(target=lambda: asyncio.run(run()))
    thread.start()
    ready.wait()
    try:
        yield network
    finally:
        done.set()
        thread.join()
