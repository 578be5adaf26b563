"""What a story and a panel share: the script, the early drawing, and the way to the other lessons."""

import os
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from .assets import PLOTLY_ROUTE, plotly_script, script, static, styles
from .course.offstage import load_lesson, made_offstage
from .course.sharing import UNDER_VOILA
from .course.tours import load_tours
from .figures.view import to_json

Message = dict[str, Any]
CODE = {"esm": script("widget.js"), "css": styles()}


class LessonWidget(anywidget.AnyWidget):
    """The browser draws it from `_spec`, which is fixed, and `_state`.

    A tour must not leave its page, or the browser would leave full screen. So the page's kernel runs the
    other lessons offstage, and their widgets speak to the browser through this one.
    """

    _code_is_on_page = False
    _spec = traitlets.Unicode().tag(sync=True)
    _state = traitlets.Unicode().tag(sync=True)

    def __init__(self) -> None:
        self._offstage = (made := made_offstage.get()) is not None
        # Voila starts its widgets once every cell has run, so its kernel is free to send what they share.
        shared = UNDER_VOILA in os.environ
        self._esm, self._css = (static("loader.js"), "") if shared else (CODE["esm"], CODE["css"])
        super().__init__()
        self._folder = Path.cwd()
        self._lessons: dict[str, list[LessonWidget]] = {}
        self._reply: Callable[..., None] = self.send
        self.on_msg(self._receive)
        if made is not None:
            made.append(self)

    def open(self) -> None:
        if not self._offstage:
            super().open()

    def _describe(self, **spec: Any) -> None:
        problems: list[str] = []
        tours = load_tours(self._folder, problems.append)
        self._spec = to_json({**spec, "tours": tours, "problems": problems, "plotly": PLOTLY_ROUTE})

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """Under Voila the output also carries the widget itself, for our template to draw at once."""
        bundle = super()._repr_mimebundle_(**options)
        if bundle:
            bundle[0]["text/plain"] = repr(self)
            if UNDER_VOILA in os.environ:
                code = {} if LessonWidget._code_is_on_page else CODE
                bundle[1]["ccs"] = {"spec": self._spec, "state": self._state, **code}
                LessonWidget._code_is_on_page = True
        return bundle

    def _answer(self, message: Message, buffers: list[Any]) -> None:
        raise NotImplementedError

    def _receive(self, _: object, message: Message, buffers: list[Any]) -> None:
        match message.get("type"):
            case "plotly":
                self._reply({"type": "plotly"}, [plotly_script().read_bytes()])
            case "script":
                self._reply({"type": "script", **CODE})
            case "lesson":
                threading.Thread(target=self._send_lesson, args=(str(message["page"]),), daemon=True).start()
            case "relay":
                self._lessons[message["page"]][message["index"]]._receive(None, message["message"], buffers)
            case _:
                self._answer(message, buffers)

    def _send_lesson(self, page: str) -> None:
        widgets, problem = load_lesson(self._folder, page)
        self._lessons[page] = widgets
        for index, widget in enumerate(widgets):
            widget._speak_through(partial(self._relay, page, index))
        parts = [{"spec": widget._spec, "state": widget._state} for widget in widgets]
        self._reply({"type": "lesson", "page": page, "parts": parts, "problem": problem})

    def _speak_through(self, relay: Callable[..., None]) -> None:
        self._reply = relay
        self.observe(lambda change: relay({"type": "state", "state": change.new}), "_state")

    def _relay(self, page: str, index: int, message: Message, buffers: list[bytes] | None = None) -> None:
        self._reply({"type": "relay", "page": page, "index": index, "message": message}, buffers)
