"""The `ccs` dashboard: Voila, with only the routes that the lessons need."""

import asyncio
import logging
import secrets
import shutil
import signal
import socket
import threading
import webbrowser
from pathlib import Path
from typing import TYPE_CHECKING, Any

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
from .listener import EVERYWHERE, Listener, bind, origin, own_addresses, page_listener
from .places import Places
from .settings import configure, encrypt_kernels
from .stills import Stills

if TYPE_CHECKING:
    from .open_room import OpenRoom

LOOPBACK = "127.0.0.1"
# Only a kernel with no page is culled. The wait lets a dropped connection come back.
CULL_AFTER_SECONDS, CULL_EVERY_SECONDS = 120, 15
WAKE_EVERY_MS = 500


class Dashboard(Voila):
    def __init__(
        self, folder: Path, host: str | None, port: int, *, open_browser: bool, room: "OpenRoom | None" = None
    ) -> None:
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
        self.shared, self.first_port, self.room = host is not None, port, room
        self.capacity = claim_capacity(room=room is not None)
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
        settings["page_config_data"] = {"ccsHost": {"room": True} if self.room else {}}
        settings["ccs_stills"] = Stills(Path(self.connection_dir)) if self.shared else None
        self.kernel_manager.scene_folder = self.connection_dir if self.shared else ""
        return {**settings, "default_handler_class": Template404, "compress_response": True}

    def init_handlers(self) -> list[Any]:
        kept = [
            (pattern, LessonHandler if handler is TornadoVoilaHandler else handler, *arguments)
            for pattern, handler, *arguments in super().init_handlers()
            if not pattern.startswith(FILE_ROUTES)
        ]
        for_room = self.room.routes(shared=self.shared) if self.room else []
        return [("/", StartHandler, {"folder": Path(self.root_dir)}), *for_room, *delivery.routes("/"), *kept]

    def listen(self) -> None:
        try:
            sockets = bind(self.ip, self.first_port)
            self.port = sockets[0].getsockname()[1]
            self.ioloop = IOLoop.current()
            ports = [(page_listener(self.app, self.capacity), sockets)]
            if self.room:
                ports.append(self.room.listen(self.first_port and self.port + 1, self.capacity.phones))
            self.ioloop.add_callback(self._open, ports)
            self.ioloop.start()
        finally:
            self.stop()

    def stop(self) -> None:
        """Voila removes the connection files first. A kernel that is starting would then open plain TCP."""
        IOLoop.current().run_sync(self.kernel_manager.shutdown_all)
        shutil.rmtree(self.connection_dir)

    def _open(self, ports: list[tuple[Listener, list[socket.socket]]]) -> None:
        self._accepting = [
            asyncio.create_task(listener.accept_from(each)) for listener, sockets in ports for each in sockets
        ]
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
        everywhere = self.ip in EVERYWHERE
        here = LOOPBACK if everywhere else self.ip
        own = self._link(here)
        if self.room and self.shared:
            own = f"{origin(here, self.port)}{self.room.teachers_path}&token={self.token}"
            print(f"Run the room from {own} and keep that link to yourself.")
        print(f"CCS Explorer is at {self._link(here)}")
        if everywhere:
            print("Your class can open " + " or ".join(map(self._link, own_addresses())))
        if self.room:
            self.room.announce()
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
        return f"{origin(host, self.port)}/{query}"


def serve(
    folder: Path, host: str | None, port: int, *, open_browser: bool, room: "OpenRoom | None" = None
) -> None:
    """Run until interrupted. Giving a `host` shares the dashboard, behind a token."""
    # A page that leaves, is refused, or polls for a kernel that has gone is no news to the teacher.
    logging.getLogger("tornado").setLevel(logging.ERROR)
    logging.getLogger("tornado.access").setLevel(logging.CRITICAL)
    dashboard = Dashboard(folder, host, port, open_browser=open_browser, room=room)
    dashboard.initialize([])
    dashboard.start()
