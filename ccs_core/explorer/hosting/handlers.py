"""The dashboard's own pages: the start, a lesson, which needs a place, and logging in."""

import asyncio
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, quote, urlsplit

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.auth.login import LoginFormHandler
from tornado.httputil import url_concat
from tornado.web import HTTPError, RequestHandler, authenticated
from voila.tornado.handler import TornadoVoilaHandler

from ..file_names import stored_name
from .internals import HEARTBEAT
from .pages import notebooks
from .places import Place, current_place
from .stills import RELOAD

STOPPED = '<div class="ccs-failed" role="alert">Python stopped as it started. Reload to try again.</div>'


class StartHandler(RequestHandler):
    def initialize(self, folder: Path) -> None:
        self.folder = folder

    def get(self) -> None:
        if not (listed := notebooks(self.folder)):
            raise HTTPError(404)
        self.redirect(f"/voila/render/{quote(listed[0].name)}?{self.request.query}".removesuffix("?"))


class LessonHandler(TornadoVoilaHandler):
    """Visitors are told apart by their login cookies, since a class may share one address."""

    _abandoned = False

    @authenticated
    async def get(self, path: str | None = None) -> None:
        # A notebook in a folder within may be one that the class is not to see.
        folder = Path(self.contents_manager.root_dir)
        path = stored_name(folder, path or "")
        if path not in {each.name for each in notebooks(folder)}:
            raise HTTPError(404)
        visitor = None
        if self.token:
            known: Any = self.identity_provider.get_user_cookie(self)
            if not known and "joined" not in self.request.arguments:
                return self.redirect(url_concat(self.request.uri, {"joined": "1"}))
            # A client that keeps no cookie would be someone new each time, so it goes by its address.
            visitor = known.username if known else self.request.remote_ip
        kernels: Any = self.kernel_manager
        place = await kernels.places.take(visitor)
        current_place.set(place)
        turn = asyncio.ensure_future(kernels.places.turn(place))
        try:
            if still := (stills := self.settings["ccs_stills"]) and stills.of(folder / str(path)):
                # While she waits, the first visitor may get the page.
                taken = asyncio.ensure_future(still.taken.wait())
                await asyncio.wait([turn, taken], return_when=asyncio.FIRST_COMPLETED)
                taken.cancel()
            if shown := bool(still and still.html):
                self.set_header("Cache-Control", "no-store")
                self.write(still.page())
                self.flush()
            await turn
            if shown and not still.html:
                self.write(RELOAD)
            elif not self._abandoned:
                page = await self._render(path, place, unseen=shown)
                ending = still.ending(page, place.kernel_id) if still and page else ""
                self.write(ending * shown)
        finally:
            place.rendered.set()
        if self._abandoned and place.kernel_id in kernels:
            await kernels.shutdown_kernel(place.kernel_id)

    async def _render(self, path: str | None, place: Place, *, unseen: bool) -> str:
        """The page. Voila would send heartbeats for ever on behalf of a kernel that died as it started."""
        page = []
        async for html in self.get_generator(path):
            page.append(html)
            beats = html.startswith(f"<script>window.{HEARTBEAT}(")
            if beats or not unseen:
                self.write(html)
                self.flush()
            if beats and not await self._is_alive(place.kernel_id):
                self.write(STOPPED)
                self._abandoned = True
                return ""
        return "".join(page)

    async def _is_alive(self, kernel_id: Any) -> bool:
        kernels: Any = self.kernel_manager
        return kernel_id in kernels and await kernels.get_kernel(kernel_id).is_alive()

    def on_connection_close(self) -> None:
        self._abandoned = True


class LoginHandler(LoginFormHandler):
    """The form posts to its own address, so the browser carries the link's fragment through to the page."""

    def render_template(self, name: str, **values: Any) -> Any:
        linked = "token" in parse_qs(urlsplit(self.get_argument("next", "")).query)
        return super().render_template(name, **values, typed=self.request.method == "POST", linked=linked)

    @allow_unauthenticated
    def post(self) -> None:
        """The field is named `token`, so the right one has logged the visitor in already."""
        if not self.current_user:
            self.set_status(401)
        self.get()

    def check_xsrf_cookie(self) -> None:
        """Only the token lets anyone in, so a forged request would gain nothing."""
