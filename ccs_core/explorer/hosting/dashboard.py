"""The `ccs` dashboard: Voila, with only the routes that the lessons need."""

import ipaddress
import logging
import os
import secrets
import signal
import socket
import tempfile
import threading
import webbrowser
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.netutil import bind_sockets
from tornado.web import RedirectHandler
from traitlets.config import Config
from voila.app import Voila

from .kernels import WarmKernelManager
from .pages import START_PAGE, notebook_folder
from .settings import configure, plotly_route

LOOPBACK = "127.0.0.1"
PORTS_TO_TRY = 20
# Voila's file browser, which would let a visitor list and fetch files.
FILE_ROUTES = ("/voila/files/", "/voila/tree", "/voila/api/contents")


class _OwnPython(KernelSpecManager):
    """Offers only this environment's Python, whatever other kernels the user has installed."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class Dashboard(Voila):
    def __init__(self, host: str | None, port: int, *, open_browser: bool) -> None:
        config = configure(Config())
        config.VoilaConfiguration.multi_kernel_manager_class = WarmKernelManager
        config.VoilaConfiguration.kernel_spec_manager_class = _OwnPython
        # Socket files are private to the user, but their paths may have only about 100 characters.
        if os.name == "posix" and len(tempfile.gettempdir()) < 30:
            config.KernelManager.transport = "ipc"
        config.PasswordIdentityProvider.allow_password_change = False
        self.shared, self.first_port = host is not None, port
        super().__init__(
            config=config,
            root_dir=str(notebook_folder()),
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
        # Our own login and error pages, in place of Jupyter Server's.
        settings["jinja2_env"] = settings["voila_jinja2_env"]
        return settings

    def init_handlers(self) -> list[Any]:
        kept = [route for route in super().init_handlers() if not route[0].startswith(FILE_ROUTES)]
        start = ("/", RedirectHandler, {"url": f"/voila/render/{START_PAGE}", "permanent": False})
        return [start, plotly_route("/"), *kept]

    def listen(self) -> None:
        try:
            sockets = _bind(self.ip, self.first_port)
            self.port = sockets[0].getsockname()[1]
            HTTPServer(self.app).add_sockets(sockets)
            self.ioloop = IOLoop.current()
            self.ioloop.add_callback(self._announce)
            self.ioloop.start()
        finally:
            self.stop()

    def _announce(self) -> None:
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), self._interrupted)
        self.kernel_manager.warm_up()
        everywhere = self.ip in ("0.0.0.0", "::")
        own = self._link(LOOPBACK if self.ip == "0.0.0.0" else "::1" if everywhere else self.ip)
        print(f"CCS Explorer is at {own}")
        if everywhere:
            print("Your class can open " + " or ".join(map(self._link, _own_addresses())))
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


def _bind(host: str, first_port: int) -> list[socket.socket]:
    """Listen on the port, or else on one of the next few, or else on any that is free."""
    for port in [*range(first_port, min(first_port + PORTS_TO_TRY, 65536)), 0]:
        try:
            return bind_sockets(port, host)
        except OSError as error:
            reason = error.strerror
            if isinstance(error, socket.gaierror):
                break
    raise ValueError(f"cannot listen on {host} ({reason})")


def _own_addresses() -> list[str]:
    """This machine's addresses on its networks, or else its name."""
    import psutil

    found = [
        a.address for group in psutil.net_if_addrs().values() for a in group if a.family == socket.AF_INET
    ]
    return [a for a in found if not ipaddress.ip_address(a).is_loopback] or [socket.gethostname()]


def serve(host: str | None, port: int, *, open_browser: bool) -> None:
    """Run until interrupted. Giving a `host` shares the dashboard, behind a token."""
    # A page that leaves, or polls for a kernel that has gone, is no news to the teacher.
    logging.getLogger("tornado").setLevel(logging.ERROR)
    dashboard = Dashboard(host, port, open_browser=open_browser)
    dashboard.initialize([])
    dashboard.start()
