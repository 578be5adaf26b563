"""A lesson's page as it was last computed, which a class sees at once while each waits for her own kernel."""

import asyncio
import json
import re
from contextlib import suppress
from pathlib import Path

from ..course.sharing import shared_by
from .internals import HEARTBEAT

MODEL = re.compile(r'data-model="([\w-]+)"')
# What a page says only once it has a kernel of its own.
LIVE = re.compile(rf"<script>(ccsWatchKernel\(.*?\)|window\.{HEARTBEAT}\(\))</script>\s*")
LAST, RELOAD = "<script>ccsStartVoila()", "<script>location.reload()</script>"


class Still:
    """`html` is the page, with a number in place of each id of its kernel and its widgets.

    It is empty until a first visitor has had the page, and again for good if a second got a different one.
    """

    def __init__(self, state: object, scenes: Path) -> None:
        self.state, self.html, self.taken = state, "", asyncio.Event()
        self._scenes, self._kernels = scenes, list[str]()

    def page(self) -> str:
        scenes = shared_by(self._scenes, self._kernels).items()
        known = ",".join(f"{json.dumps(name)}:{result}" for name, result in scenes).replace("<", "\\u003c")
        return self.html.replace("</head>", f"<script>ccsKnown = {{{known}}}</script></head>", 1)

    def ending(self, page: str, kernel_id: str) -> str:
        """Take in a visitor's own `page`. Returns what must follow the still, if she was shown that."""
        ids, (html, last, end) = [kernel_id, *MODEL.findall(page)], LIVE.sub("", page).rpartition(LAST)
        for place, each in enumerate(ids):
            html = html.replace(each, f"ccs-id-{place}-")
        self.html = "" if self.taken.is_set() and html != self.html else html
        self.taken.set()
        # The first few are enough to have computed every scene.
        self._kernels = [*self._kernels, kernel_id][:8]
        return f"<script>ccsAdopt({json.dumps(ids)})</script>{last}{end}" if self.html else RELOAD


class Stills:
    def __init__(self, scenes: Path) -> None:
        self._scenes, self._stills = scenes, dict[Path, Still]()

    def of(self, notebook: Path) -> Still:
        """A new one if the notebook has changed, or a file near it, which it might import or read."""
        state: list[object] = [notebook.read_bytes()]
        for path in sorted([*notebook.parent.glob("[!.]*"), *notebook.parent.glob("[!.]*/[!.]*")]):
            with suppress(OSError):
                state.append((path, path.stat().st_mtime_ns, path.stat().st_size))
        if notebook not in self._stills or self._stills[notebook].state != state:
            self._stills[notebook] = Still(state, self._scenes)
        return self._stills[notebook]
