"""The one widget of every lesson: controls, presets, figures and words, in a single round trip."""

import os
from collections.abc import Callable, Mapping
from typing import Any

import anywidget
import traitlets

from ...files.networks import File
from .assets import PLOTLY_ROUTE, plotly_script, static
from .controls import MAX_UPLOAD_BYTES, Control
from .presenter import Lesson, Presenter, Values
from .view import Click, View, to_json

SCRIPTS = ("dom.js", "link.js", "plots.js", "controls.js", "panel.js")


class Panel(anywidget.AnyWidget):
    """Shows `lesson(**values)` beside its `controls`, and redraws when they move.

    `name` prefixes the panel's values in the page's link. A preset lists the values in which it
    differs from the defaults. `on_click(click, values)` returns the values that a click changes, and
    `adjust(values, changed)` those that must follow a change. `height` is that of the figures, in
    pixels. A `ValueError` from the lesson becomes a message. A lesson that yields views runs in the
    background once the panel is in sight, with a progress bar and a stop button. With `eager`, its
    first view is computed at once, so that the page opens with a figure.
    """

    _esm = "\n".join(map(static, SCRIPTS))
    _css = static("panel.css")
    _spec = traitlets.Unicode().tag(sync=True)
    _state = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        name: str,
        lesson: Lesson,
        controls: Mapping[str, Control],
        *,
        presets: Mapping[str, Values] | None = None,
        on_click: Callable[[Click, Values], Values] | None = None,
        adjust: Callable[[Values, set[str]], Values] | None = None,
        height: int = 400,
        eager: bool = False,
    ) -> None:
        super().__init__()
        self.name, self.controls, self.presets = name, controls, presets or {}
        self._ticket, self._chunks = None, bytearray()
        self._presenter = Presenter(lesson, controls, self._publish, adjust=adjust, on_click=on_click)
        self._spec = to_json(
            {
                "name": name,
                "controls": {key: control.describe() for key, control in controls.items()},
                "defaults": self._presenter.defaults,
                "presets": list(self.presets.items()),
                "streams": self._presenter.streams,
                "clickable": on_click is not None,
                "height": height,
                "plotly": PLOTLY_ROUTE,
            }
        )
        self.on_msg(self._receive)
        if self._presenter.streams:
            if eager:
                self._presenter.peek()
            self._publish()
        else:
            # A lesson that fails at its defaults has a bug, which its author should see in full.
            self.set()

    @property
    def values(self) -> Values:
        return dict(self._presenter.values)

    @property
    def notice(self) -> str:
        """The message that the panel shows, if any."""
        return self._presenter.notice

    def set(self, **changes: Any) -> View:
        """Move controls from code, wait for the result, and return it. An error is raised in full."""
        self._presenter.change(changes)
        self._presenter.wait()
        if self._presenter.error is not None:
            raise self._presenter.error
        if self._presenter.view is None:
            raise ValueError("the lesson gave no view")
        return self._presenter.view

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """Under Voila the output also carries the panel itself, for our template to draw at once."""
        bundle = super()._repr_mimebundle_(**options)
        if bundle and "VOILA_KERNEL_ID" in os.environ:
            bundle[1]["ccs"] = {
                name: str(getattr(self, f"_{name}")) for name in ("esm", "css", "spec", "state")
            }
        return bundle

    def _publish(self) -> None:
        presenter = self._presenter
        values = {key: v.name if isinstance(v, File) else v for key, v in presenter.values.items()}
        status = {name: getattr(presenter, name) for name in ("notice", "started", "running", "fresh")}
        rest = to_json({"values": values, "ticket": self._ticket, **status}).removeprefix("{")
        self._state = f'{{"view":{presenter.view_json},{rest}'

    def _receive(self, _: object, message: dict[str, Any], buffers: list[Any]) -> None:
        """The browser sends one request at a time, and takes its `ticket` back as the receipt."""
        presenter = self._presenter
        with presenter.lock:
            self._ticket = message.get("ticket", self._ticket)
            try:
                self._answer(message, buffers)
            except Exception as error:
                presenter.say(f"That did not work: {error}.")

    def _answer(self, message: dict[str, Any], buffers: list[Any]) -> None:
        presenter = self._presenter
        match message["type"]:
            case "change":
                presenter.change(message["values"])
            case "restore":
                presenter.change(message["values"], base=presenter.defaults)
            case "click":
                presenter.click(Click(message["figure"], message["x"], message["y"], message.get("data")))
            case "cancel":
                presenter.cancel()
            case "chunk":
                self._chunks[message["offset"] :] = buffers[0]
                if len(self._chunks) > MAX_UPLOAD_BYTES:
                    self._chunks.clear()
                    raise ValueError(f"a file may have at most {MAX_UPLOAD_BYTES:,} bytes")
                self._publish()
            case "upload":
                content, self._chunks = bytes(self._chunks[: message["size"]]), bytearray()
                presenter.change({message["key"]: File(str(message["name"]), content)})
            case "download" if presenter.view is not None:
                text = presenter.view.downloads[message["name"]]()
                self.send({"type": "download", "name": message["name"]}, [text.encode()])
            case "plotly":
                self.send({"type": "plotly"}, [plotly_script().read_bytes()])
