"""The teacher's side of the room, on the dashboard's port: what her page shows, the links, and the CSV."""

import json
import secrets
from collections.abc import Callable
from typing import Any

import segno
from jupyter_server.base.handlers import JupyterHandler
from tornado.web import HTTPError

from .seats import Hall

ROUTE = "/ccs/room"


def routes(hall: Hall, code: str, key: str, links: Callable[[], list[str]]) -> list[Any]:
    """If the dashboard is shared, only a browser that has shown the `key` may use these."""
    given = {"hall": hall, "code": code, "key": key, "links": links}
    handlers = {"": _Projector, "/teach": _Teach, "/links": _Links, r"/answers\.csv": _Answers}
    return [(ROUTE + path, handler, given) for path, handler in handlers.items()]


class _Handler(JupyterHandler):
    def initialize(self, hall: Hall, code: str, key: str, links: Callable[[], list[str]]) -> None:
        self.hall, self.code, self.key, self.links = hall, code, key, links
        self.cookie = f"ccs-teacher-{self.request.host.rpartition(':')[2]}"

    def shown_key(self) -> str:
        return self.get_cookie(self.cookie) or ""

    async def prepare(self) -> None:  # type: ignore[override]
        await super().prepare()
        self.set_header("Cache-Control", "no-store")
        if self.key and not secrets.compare_digest(self.shown_key().encode(), self.key.encode()):
            raise HTTPError(403, "Only the teacher's own link runs the room.")

    def check_xsrf_cookie(self) -> None:
        """`post` takes only JSON, which a browser lets no other site send here."""


class _Teach(_Handler):
    def shown_key(self) -> str:
        return self.get_argument("key", "")

    def get(self) -> None:
        self.set_cookie(self.cookie, self.key, httponly=True, samesite="Lax")
        self.redirect("/")


class _Projector(_Handler):
    def post(self) -> None:
        """Her page says what it shows, several times a second, and hears all the answers so far."""
        if self.request.headers.get("Content-Type") != "application/json":
            raise HTTPError(415)
        hall = self.hall
        try:
            said = json.loads(self.request.body)
            page = {key: said.get(key, False) for key in ("moved", "presents", "ready")}
            if leads := hall.led_by(said["page"], **page):
                hall.show(said["shown"])
                hall.soon = bool(said.get("soon"))
            hall.scores |= {(asked, changes): dict(rows) for asked, changes, rows in said.get("scores", ())}
        except (ValueError, TypeError, KeyError, AttributeError):
            raise HTTPError(400) from None
        self.finish({"leads": leads, "seats": len(hall.seats), "questions": hall.record(), "code": self.code})


class _Links(_Handler):
    def get(self) -> None:
        def square(link: str) -> str:
            return segno.make_qr(link, error="m").svg_data_uri(light="#fff", omitsize=True)

        self.finish({"links": [{"link": link, "square": square(link)} for link in self.links()]})


class _Answers(_Handler):
    def get(self) -> None:
        self.set_header("Content-Type", "text/csv; charset=utf-8")
        self.set_header("Content-Disposition", 'attachment; filename="answers.csv"')
        # Excel reads a CSV file as UTF-8 only if it starts with a byte-order mark.
        self.finish(self.hall.as_csv().encode("utf-8-sig"))
