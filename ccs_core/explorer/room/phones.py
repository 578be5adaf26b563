"""The room's own port: one page, and one address at which a phone reads its question and answers it."""

import json
import re
import secrets
from importlib.resources import files
from typing import Any

from tornado.web import Application, RequestHandler, stream_request_body

from .seats import Hall, Refusal

MAX_ANSWER_BYTES = 200
# Each connection serves one short request, so that a few sockets are enough for a full hall.
# One that says nothing for two seconds gives up its place.
LIMITS = {
    "no_keep_alive": True,
    "max_body_size": MAX_ANSWER_BYTES,
    "idle_connection_timeout": 2,
    "body_timeout": 2,
}
# Without vowels a code spells no word, and without l it cannot be misread.
LETTERS, CODE_LENGTH = "bcdfghjkmnpqrstvwxz", 6
WRONG_CODE = "No room has this address. Scan the code on the projector, or type all of the address under it."
HEADERS = {
    "Cache-Control": "no-store",
    "Connection": "close",
    # By this a phone tells the room's own refusal from a tunnel's error.
    "CCS-Room": "1",
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "default-src 'none'; connect-src 'self'; img-src data:; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'",
}


def new_code() -> str:
    return "".join(secrets.choice(LETTERS) for _ in range(CODE_LENGTH))


@stream_request_body
class _Handler(RequestHandler):
    """It sees the headers before the body, so that it need not read what it will refuse."""

    def set_default_headers(self) -> None:
        for name, value in HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        self.body, self.cookie = b"", f"ccs-seat-{self.settings['code']}"
        # A phone's keyboard may have made some letters capitals.
        typed = self.request.path.lower().split("/")[1:2]
        if not secrets.compare_digest("".join(typed).encode(), self.settings["code"].encode()):
            raise Refusal(404, WRONG_CODE)
        length = self.request.headers.get("Content-Length", "0")
        if not re.fullmatch("[0-9]{1,9}", length) or int(length) > MAX_ANSWER_BYTES:
            raise Refusal(413, f"An answer may have {MAX_ANSWER_BYTES} bytes at most.")

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk

    def phone(self) -> str | None:
        """A random word that the page left in a cookie, and that stands for the phone."""
        word = self.get_cookie(self.cookie) or ""
        return word if re.fullmatch("[0-9a-f]{32}", word) else None

    def write_error(self, status_code: int, **details: Any) -> None:
        error = details.get("exc_info", [None, None])[1]
        self.set_status(error.status if isinstance(error, Refusal) else status_code)
        reason = str(error) if isinstance(error, Refusal) else "The room does not take this request."
        if "text/html" in self.request.headers.get("Accept", ""):
            self.finish(self.settings["frame"].replace("Finding you a seat…", reason))
        else:
            self.set_header("Content-Type", "text/plain; charset=utf-8")
            self.finish(reason)

    def log_exception(self, kind: Any, error: Any, trace: Any) -> None:
        if not isinstance(error, Refusal):
            super().log_exception(kind, error, trace)


class _Elsewhere(_Handler):
    def prepare(self) -> None:
        raise Refusal(404, WRONG_CODE)


class _Page(_Handler):
    def get(self) -> None:
        # It lasts a day, since a phone may close its browser in the middle of a talk.
        word = self.phone() or secrets.token_hex(16)
        self.set_cookie(self.cookie, word, expires_days=1, httponly=True, samesite="Lax")
        self.finish(self.settings["page"])


class _Seat(_Handler):
    def get(self) -> None:
        self.finish(self.settings["hall"].seen_from(self._seat()))

    def post(self) -> None:
        seat, hall = self._seat(), self.settings["hall"]
        try:
            given = json.loads(self.body)
        except ValueError:
            raise Refusal(400, "An answer must be written in JSON.") from None
        hall.answer(seat, given)
        self.finish(hall.seen_from(seat))

    def _seat(self) -> int:
        if not (phone := self.phone()):
            raise Refusal(403, "The room keeps your seat in a cookie. Allow cookies, and reload this page.")
        return self.settings["hall"].seat(phone)


def application(hall: Hall, code: str) -> Application:
    page, script = ((files(__package__) / f"phone.{kind}").read_text("utf-8") for kind in ("html", "js"))
    return Application(
        [("/[^/]+/?", _Page), ("/[^/]+/seat", _Seat)],
        default_handler_class=_Elsewhere,
        log_function=lambda _: None,
        hall=hall,
        code=code,
        frame=page,
        page=page.replace("<script></script>", f"<script>{script}</script>"),
    )
