"""The `ccs` dashboard: Voila, with only the routes that the lessons need."""

import asyncio
import ipaddress
import logging
import secrets
import shutil
import signal
import socket
import threading
import webbrowser
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import Template404
from tornado.ioloop import IOLoop, PeriodicCallback
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from . import delivery
from .capacity import MAX_OPEN_PAGES, claim_capacity
from .handlers import LessonHandler, LoginHandler, StartHandler
from .internals import FILE_ROUTES
from .kernels import START_SECONDS, WarmKernelManager, socket_folder
from .listener import Listener, bind
from .places import Places
from .settings import configure, encrypt_kernels

LOOPBACK = "127.0.0.1"
# Only a kernel with no page is culled. The wait lets a dropped connection come back.
CULL_AFTER_SECONDS, CULL_EVERY_SECONDS = 120, 15
WAKE_EVERY_MS = 500


class Dashboard(Voila):
    def __init__(self, folder: Path, host: str | None, port: int, *, open_browser: bool) -> None:
        config = configure(Config())
        config.VoilaConfiguration.multi_kernel_manager_class = WarmKernelManager
        # Only this environment's Python, whatever other kernels the user has installed.
        config.KernelSpecManager.kernel_dirs = []
        # A restarted kernel would have forgotten its page, so a dead one is let go.
        config.KernelRestarter.restart_limit = 0
        if sockets := socket_folder():
            config.Voila.connection_dir_root = sockets
            config.KernelManager.transport = "ipc"
        else:
            encrypt_kernels(config)
        config.MappingKernelManager.update(
            cull_idle_timeout=CULL_AFTER_SECONDS, cull_interval=CULL_EVERY_SECONDS
        )
        config.VoilaExecutor.update(startup_timeout=START_SECONDS, iopub_timeout=START_SECONDS)
        self.shared, self.first_port, self.capacity = host is not None, port, claim_capacity()
        super().__init__(
            config=config,
            root_dir=str(folder),
            ip=host or LOOPBACK,
            open_browser=open_browser,
            token=secrets.token_urlsafe(12) if self.shared else "",
            # A stray voila.json must not change what visitors can do.
            config_file_paths=[],
            log_level=logging.ERROR,
            # On loopback there is no token, so a request must also name a loopback host.
            tornado_settings={"allow_remote_access": self.shared},
        )

    def init_settings(self) -> dict[str, Any]:
        settings = super().init_settings()
        self.kernel_manager.places = Places(self.capacity, self.kernel_manager)
        self.identity_provider.login_handler_class = LoginHandler
        # Our own login and error pages, in place of Jupyter Server's.
        settings["jinja2_env"] = settings["voila_jinja2_env"]
        return {**settings, "default_handler_class": Template404, "compress_response": True}

    def init_handlers(self) -> list[Any]:
        kept = [
            (pattern, LessonHandler if handler is TornadoVoilaHandler else handler, *arguments)
            for pattern, handler, *arguments in super().init_handlers()
            if not pattern.startswith(FILE_ROUTES)
        ]
        return [("/", StartHandler, {"folder": Path(self.root_dir)}), *delivery.routes("/"), *kept]

    def listen(self) -> None:
        try:
            sockets = bind(self.ip, self.first_port)
            self.port = sockets[0].getsockname()[1]
            self.ioloop = IOLoop.current()
            self.ioloop.add_callback(self._open, sockets)
            self.ioloop.start()
        finally:
            self.stop()

    def stop(self) -> None:
        """Voila removes the connection files first. A kernel that is starting would then open plain TCP."""
        IOLoop.current().run_sync(self.kernel_manager.shutdown_all)
        shutil.rmtree(self.connection_dir)

    def _open(self, sockets: list[socket.socket]) -> None:
        listener = Listener(self.app, self.capacity)
        self._accepting = [asyncio.create_task(listener.accept_from(each)) for each in sockets]
        signal.signal(signal.SIGINT, self._interrupted)
        signal.signal(signal.SIGTERM, self._interrupted)
        # Under nohup, the terminal's closing is meant to be survived.
        if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
            signal.signal(signal.SIGHUP, self._interrupted)
        # On Windows, Ctrl-C does not wake a loop that is waiting.
        PeriodicCallback(lambda: None, WAKE_EVERY_MS).start()
        self.kernel_manager.warm_up()
        delivery.compress_ahead()
        self._announce()

    def _announce(self) -> None:
        everywhere = self.ip in ("0.0.0.0", "::")
        own = self._link(LOOPBACK if self.ip == "0.0.0.0" else "::1" if everywhere else self.ip)
        print(f"CCS Explorer is at {own}")
        if everywhere:
            print("Your class can open " + " or ".join(map(self._link, _own_addresses())))
        if self.shared and self.capacity.pages < MAX_OPEN_PAGES:
            print(f"This computer's limit on open files allows {self.capacity.pages} pages at once.")
        print("Press Ctrl-C to stop.", flush=True)
        if self.open_browser:
            threading.Thread(target=webbrowser.open, args=(own,), daemon=True).start()

    def _interrupted(self, number: int, _: object) -> None:
        # A second Ctrl-C must not cut short the stopping of the kernels.
        signal.signal(number, signal.SIG_IGN)
        loop = self.ioloop.asyncio_loop  # type: ignore[attr-defined]
        loop.call_soon_threadsafe(self.ioloop.stop)

    def _link(self, host: str) -> str:
        query = f"?token={self.token}" if self.token else ""
        return f"http://{f'[{host}]' if ':' in host else host}:{self.port}/{query}"


def _own_addresses() -> list[str]:
    """This machine's addresses on its networks, or else its name."""
    import psutil

    found = [
        a.address for group in psutil.net_if_addrs().values() for a in group if a.family == socket.AF_INET
    ]
    return [a for a in found if not ipaddress.ip_address(a).is_loopback] or [socket.gethostname()]


def serve(folder: Path, host: str | None, port: int, *, open_browser: bool) -> None:
    """Run until interrupted. Giving a `host` shares the dashboard, behind a token."""
    # A page that leaves, is refused, or polls for a kernel that has gone is no news to the teacher.
    logging.getLogger("tornado").setLevel(logging.ERROR)
    logging.getLogger("tornado.access").setLevel(logging.CRITICAL)
    dashboard = Dashboard(folder, host, port, open_browser=open_browser)
    dashboard.initialize([])
    dashboard.start()
