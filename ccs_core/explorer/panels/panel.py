"""A lesson's sandbox: controls, presets, figures and words, in a single round trip."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import traitlets

from ...files.networks import File
from ..course.sharing import stop_sharing
from ..figures.view import Click, View, to_json
from ..widget import LessonWidget, Message
from .bet import Bet
from .controls import MAX_UPLOAD_BYTES, Control
from .presenter import Adjust, Lesson, Presenter, Values

_latest: dict[str, "Panel"] = {}


class Panel(LessonWidget):
    """A sandbox: figures and words beside their controls, redrawn when a control moves.

    `lesson` is a function that returns a `View`. `controls` maps each of its arguments to a control, such as
    a `Slider`. `name` prefixes their values in the page's link. `presets` maps the label of each button to
    the values in which it differs from the defaults. `on_click` is a function of a `Click` and the values,
    which returns those to change. `adjust` is a function of the values and the names just changed, which
    returns those that must follow. `height` is that of the figures, in pixels. A `bet` covers the figures
    until the reader guesses or moves on. `grid` lists, for each control, the values that `ccs export` stores.

    A `ValueError` from the lesson becomes a message. A lesson that yields views runs in the background once
    the panel is in sight, with a progress bar and a stop button. With `eager`, its first view is computed
    at once, so that the page opens with a figure, and the rest follows unasked.

    `values` is a trait, and so is each setting whose name a widget does not already use. So they can be
    set, observed and linked.

    >>> from ccs_core.explorer import Slider
    >>> panel = Panel("square", lambda n: View([], f"{n}² is {n * n}."), {"n": Slider("N", 3, 1, 9)})
    >>> panel.set(n=4).headline
    '4² is 16.'
    """

    values = traitlets.Dict()

    def __init__(
        self,
        name: str,
        lesson: Lesson,
        controls: Mapping[str, Control],
        *,
        presets: Mapping[str, Values] | None = None,
        on_click: Callable[[Click, Values], Values] | None = None,
        adjust: Adjust | None = None,
        height: int = 400,
        eager: bool = False,
        bet: Bet | None = None,
        grid: Mapping[str, Sequence[Any]] | None = None,
    ) -> None:
        super().__init__()
        self.name, self.controls, self.presets, self.bet, self.grid = (
            name,
            controls,
            presets or {},
            bet,
            grid or {},
        )
        self._ticket, self._chunks = None, bytearray()
        self._settled_bet: dict[str, Any] | None = None
        self._presenter = Presenter(lesson, controls, self._publish, adjust=adjust, on_click=on_click)
        self._describe(
            name=name,
            controls={key: control.describe() for key, control in controls.items()},
            defaults=self._presenter.defaults,
            presets=list(self.presets.items()),
            bet=bet and bet.describe(),
            streams=self._presenter.streams,
            clickable=on_click is not None,
            height=height,
        )
        self._add_settings()
        if self._offstage:
            self._publish()
            return
        # Running a cell again replaces its panel, whose work nobody would see.
        if (earlier := _latest.get(name)) and earlier._presenter.running:
            earlier._presenter.cancel()
        _latest[name] = self
        if self._presenter.streams:
            if eager:
                self._presenter.peek()
            self._publish()
        else:
            # A lesson that fails at its defaults has a bug, which its author should see in full.
            self.set()

    def __repr__(self) -> str:
        view = self._presenter.view
        verdict = f"{view.headline} {view.text}".strip() if view else "It computes once it is in sight."
        so_far = " so far" if view and view.progress is not None and view.progress < 1 else ""
        return f"Panel {self.name!r}{so_far}: {verdict}"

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

    def _add_settings(self) -> None:
        presenter = self._presenter
        self._settings = [key for key in self.controls if not hasattr(self, key)]
        self.add_traits(**{key: traitlets.Any(presenter.values[key]) for key in self._settings})

        def allowed(_: object, proposal: Any) -> Any:
            if (key := proposal.trait.name) == "values":
                return presenter.allowed(proposal.value)
            return presenter.allowed({key: proposal.value})[key]

        def follow(change: Any) -> None:
            asked = change.new if change.name == "values" else {change.name: change.new}
            if moved := {key: value for key, value in asked.items() if value != presenter.values[key]}:
                presenter.change(moved)

        traitlets.validate("values", *self._settings)(allowed).instance_init(self)
        self.observe(follow, ["values", *self._settings])

    def _publish(self) -> None:
        presenter = self._presenter
        values = {key: v.name if isinstance(v, File) else v for key, v in presenter.displayed.items()}
        status = {
            name: getattr(presenter, name) for name in ("notice", "started", "running", "fresh", "upload")
        }
        rest = to_json({"values": values, "ticket": self._ticket, "answer": self._settled_bet, **status})
        self._state = f'{{"view":{presenter.view_json},{rest.removeprefix("{")}'
        for key in self._settings:
            setattr(self, key, presenter.values[key])
        self.values = dict(presenter.values)

    def _answer(self, message: Message, buffers: list[Any]) -> None:
        """The browser sends one request at a time, and takes its `ticket` back as the receipt."""
        presenter = self._presenter
        with presenter.lock:
            self._ticket = message.get("ticket", self._ticket)
            try:
                self._serve(message, buffers)
            except Exception as error:
                presenter.say(f"That did not work: {error}.")

    def _serve(self, message: Message, buffers: list[Any]) -> None:
        presenter = self._presenter
        if message.get("values") or message["type"] in ("click", "chunk"):
            stop_sharing()
        match message["type"]:
            case "change":
                presenter.change(message["values"])
            case "restore":
                presenter.restore(message["values"])
            case "click":
                presenter.click(Click(message["figure"], message["x"], message["y"], message.get("data")))
            case "cancel":
                presenter.cancel()
            case "peek":
                if presenter.view is None and not presenter.started:
                    presenter.peek()
                self._publish()
            case "answer":
                self._settled_bet = self._settled_bet or (self.bet.settled() if self.bet else None)
                self._publish()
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
                self._reply({"type": "download", "name": message["name"]}, [text.encode()])
