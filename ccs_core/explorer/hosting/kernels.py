"""Kernels for the dashboard: one is kept warm, and those whose pages have gone are stopped."""

import asyncio
import os
import tempfile
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager, ServerKernelManager
from jupyter_server.utils import ApiPath
from traitlets import default

from ...experiments.sweep import ONE_THREAD
from ..course.sharing import SCENE_FOLDER
from .places import Places, current_place

# The next kernel waits until the page has connected and drawn, so as not to compete with it.
REFILL_AFTER_CONNECT, REFILL_AT_LATEST = 1.5, 10
LAST_CELLS_SECONDS = 20
# Enough for a whole class that arrives at once on a slow computer.
START_SECONDS = 600
WARM_UP = "import networkx, ccs_core.explorer"


def kernel_options(folder: Path) -> dict[str, Any]:
    """For a kernel that runs a page in `folder`. Importing a module from there must leave no cache in it."""
    has_modules = any(folder.glob("*.py")) or any(folder.glob("*/*.py"))
    first = WARM_UP + ("; import sys; sys.dont_write_bytecode = True" if has_modules else "")
    return {
        "env": {**ONE_THREAD, **os.environ, "CCS_PAGE": "1"},
        "extra_arguments": [f"--IPKernelApp.exec_lines={first}", "--HistoryManager.enabled=False"],
    }


def socket_folder() -> str | None:
    """Socket files are private to the user, and cannot clash as the ports of kernels that start together do.

    Their paths may have only about 100 characters, which rules out the temporary folder of macOS.
    """
    folders = (tempfile.gettempdir(), "/tmp") if os.name == "posix" else ()
    return next((folder for folder in folders if len(folder) < 30 and os.access(folder, os.W_OK)), None)


class PageKernel(ServerKernelManager):
    """It holds nothing to save, so it is killed without notice."""

    async def shutdown_kernel(self, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
        """Jupyter interrupts a kernel before stopping it, and a busy one would then print an error."""
        if self.has_kernel and self.provisioner:
            self.stop_restarter()
            await self.provisioner.kill()
        await super().shutdown_kernel(now=True, restart=restart)


class WarmKernelManager(AsyncMappingKernelManager):
    """Hands each page a kernel that has done its imports, but has run no notebook and met no visitor.

    A kernel is exempt from culling until it has been handed out and its page has been rendered.
    """

    places: Places
    # Where kernels leave their scenes for later visitors, if anywhere.
    scene_folder = ""
    _spare: "asyncio.Future[str] | None" = None
    _refill: asyncio.TimerHandle | None = None

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # Jupyter cannot stop a kernel that is half launched.
        self._launching = asyncio.Lock()

    @default("kernel_manager_class")
    def _default_kernel_manager_class(self) -> str:
        return f"{__name__}.PageKernel"

    def warm_up(self) -> None:
        if self._spare is None:
            self._spare = asyncio.ensure_future(self._launch())

    async def _launch(self) -> str:
        options = kernel_options(Path(self.root_dir))
        options["env"][SCENE_FOLDER] = self.scene_folder
        async with self._launching:
            return await super().start_kernel(path=ApiPath(""), **options)

    async def start_kernel(self, **_: Any) -> str:  # type: ignore[override]
        spare, self._spare = self._spare, None
        self._refill_in(REFILL_AT_LATEST)
        kernel_id = await (spare or self._launch())
        if kernel_id not in self:
            kernel_id = await self._launch()
        current_place.get().kernel_id = kernel_id
        return kernel_id

    def kernel_model(self, kernel_id: str) -> Any:
        """A page asks for this every few seconds, so one that is slow to load is not taken for abandoned."""
        self.get_kernel(kernel_id).last_activity = datetime.now(UTC)  # type: ignore[attr-defined]
        return super().kernel_model(kernel_id)

    async def shutdown_kernel(self, kernel_id: str, now: bool = False, restart: bool = False) -> None:  # type: ignore[override]
        """Voila reports a kernel that is stopped under it as a failure, so it gets time to finish."""
        if place := self.places.of_kernel(kernel_id):
            if place.leaving:
                return
            place.leaving = True
            with suppress(TimeoutError):
                await asyncio.wait_for(place.rendered.wait(), LAST_CELLS_SECONDS)
        await super().shutdown_kernel(kernel_id, now=True, restart=restart)

    def notify_connect(self, kernel_id: str) -> None:
        super().notify_connect(kernel_id)
        self._refill_in(REFILL_AFTER_CONNECT)

    def _refill_in(self, seconds: float) -> None:
        if self._refill:
            self._refill.cancel()
        self._refill = asyncio.get_running_loop().call_later(seconds, self.warm_up)

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        place = self.places.of_kernel(kernel_id)
        if place and place.rendered.is_set():
            await super().cull_kernel_if_idle(kernel_id)

    async def shutdown_all(self, now: bool = False) -> None:  # type: ignore[override]
        if self._refill:
            self._refill.cancel()
        # It is never released, so a page that arrives now starts no kernel.
        await self._launching.acquire()
        await super().shutdown_all(now=True)
