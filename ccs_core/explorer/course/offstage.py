"""Running a lesson that is not the page's own, to get its story and its panels.

It runs as on its page, in an IPython shell of its own and inside a running event loop. That loop has its own
thread, so the page's kernel goes on answering the speaker. What the cells show goes nowhere.
"""

import asyncio
import atexit
import json
import sys
import threading
from contextlib import chdir
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.getipython import get_ipython
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from ..file_names import stored_name

# While a lesson runs offstage, its widgets join this list and not the page.
made_offstage: ContextVar[list[Any] | None] = ContextVar("made_offstage", default=None)
# Two threads that import at once can deadlock, and a process has only one `__main__` and one working folder.
_one_lesson = threading.Lock()


def load_lesson(folder: Path, page: str) -> tuple[list[Any], str]:
    """The widgets that the notebook makes, and what went wrong first, if anything did.

    A visitor chooses `page`, so it must be a notebook that the folder's dashboard shows anyway.
    """
    with _one_lesson:
        if not (name := stored_name(folder, page)):
            return [], f"There is no lesson called {page[:80]}."
        try:
            code = [
                (place, "".join(cell["source"]), set(cell.get("metadata", {}).get("tags", ())))
                for place, cell in enumerate(json.loads((folder / name).read_bytes())["cells"], start=1)
                if cell["cell_type"] == "code"
            ]
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return [], f"{page} is not a notebook that can be read."
        main = sys.modules["__main__"]
        try:
            with chdir(folder):
                return asyncio.run_coroutine_threadsafe(_run(page, code), _loop()).result()
        finally:
            sys.modules["__main__"] = main


@cache
def _loop() -> asyncio.AbstractEventLoop:
    """It goes on after a lesson's last cell, and so do the tasks that the lesson has started."""
    loop = asyncio.new_event_loop()
    # `display` goes by the kernel's shell, whose hooks apply to the thread that registers them.
    if register := getattr(getattr(get_ipython(), "display_pub", None), "register_hook", None):
        loop.call_soon(register, lambda _: None)
    threading.Thread(target=loop.run_forever, name="offstage", daemon=True).start()
    return loop


async def _run(page: str, code: list[tuple[int, str, set[str]]]) -> tuple[list[Any], str]:
    made: list[Any] = []
    made_offstage.set(made)
    shell, problem = _Shell(), ""
    for place, source, tags in code:
        if "skip-execution" in tags:
            continue
        error = await shell.error_of(source)
        if error and not problem and "raises-exception" not in tags:
            problem = f"{page}: cell {place} failed ({type(error).__name__}: {error})."
    return made, problem


class _Unseen(DisplayHook):
    """A cell's last value is kept as `_`, but no time is spent on showing it."""

    def __call__(self, result: Any = None) -> None:
        if result is not None:
            self.update_user_ns(result)


class _Shell(InteractiveShell):
    def __init__(self) -> None:
        config = Config({"HistoryManager": {"enabled": False}})
        super().__init__(config=config, displayhook_class=_Unseen)
        atexit.unregister(self.atexit_operations)
        self._errors: list[BaseException | None] = []

    async def error_of(self, source: str) -> BaseException | None:
        """Run a cell. A magic such as %%capture only shows an error within it, and does not raise it."""
        self._errors = []
        try:
            python = self.transform_cell(source)
        except Exception as error:
            return error
        result = await self.run_cell_async(source, store_history=True, transformed_cell=python)
        # Or else these figures would be drawn for nobody, while the speaker waits.
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close("all")
        self.events.trigger("post_execute")
        self.events.trigger("post_run_cell", result)
        return next(iter(self._errors), None) or result.error_before_exec or result.error_in_exec

    def showtraceback(self, *_: Any, **__: Any) -> None:
        self._errors.append(sys.exception())

    showsyntaxerror = showindentationerror = showtraceback

    def enable_gui(self, gui: Any = None) -> None:
        """%matplotlib asks for this, and nothing here has a window."""
