"""Scenes, and the widget that plays them. A scene shows itself as a story of one."""

import inspect
import json
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from IPython.display import display

from ..course.sharing import share, stop_sharing
from ..figures.view import to_json
from ..panels.controls import Control
from ..panels.presenter import SECONDS_BETWEEN_VIEWS
from ..room.rounds import Room
from ..widget import LessonWidget, Message
from .beat import Beat, Card
from .preview import ends_its_cell, in_notebook
from .words import marked_up


@dataclass(frozen=True)
class Scene:
    """Decorates a function that yields beats, and keeps it as `play`. The function's name goes into links and
    tours, and its docstring is the text under the `title`. In JupyterLab, a scene that ends a cell is shown.

    `rule` is a formula in TeX, and `meaning` says it in words. `controls` maps each of the function's
    arguments to a control. An export stores all their values, or those that `grid` lists for each.
    `sandbox` names the panel for questions, to be opened at its `preset`. `source` names the place in the
    paper, `ours` the standing of a result that is not in it, such as "proved". `notes` are the speaker's.
    With `room=True` the function also gets a `Room`, as its argument `room`, and can play games with it.
    `proof` names the scene, or lists the scenes, that P opens. One in another notebook is "page.ipynb#name".
    `fill` has a value for each {name} in the docstring. If the scene does not apply to a game that a reader
    has edited, the function returns a sentence on why, which is shown as its last beat.

    >>> @Scene("Counting")
    ... def counting():
    ...     yield Beat(None, "One.")
    ...     yield Beat(None, "Two.")
    >>> [beat.caption for beat in counting.beats()]
    ['One.', 'Two.']
    """

    title: str
    _: KW_ONLY
    rule: str = ""
    meaning: str = ""
    controls: Mapping[str, Control] = field(default_factory=dict)
    grid: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    sandbox: str = ""
    preset: str = ""
    source: str = ""
    ours: str = ""
    notes: str = ""
    play: Callable[..., Iterable[Beat]] = field(default=tuple, repr=False)
    room: bool = False
    proof: str | Sequence[str] = ()
    fill: Mapping[str, Any] = field(default_factory=dict)

    def __call__(self, play: Callable[..., Iterable[Beat]]) -> "Scene":
        scene = replace(self, play=play)
        if in_notebook() and ends_its_cell(play):
            display(scene)
        return scene

    def _ipython_display_(self) -> None:
        if in_notebook():
            display(Story(self))

    @property
    def name(self) -> str:
        return self.play.__name__

    @property
    def text(self) -> str:
        text = inspect.getdoc(self.play) or ""
        return text.format_map(self.fill) if self.fill else text

    def beats(self, **values: Any) -> list[Beat]:
        """The finished beats at these values and the defaults. An error is raised in full."""
        return [beat for beat in self.drafts_and_beats(values) if beat.progress >= 1]

    def drafts_and_beats(self, values: Mapping[str, Any], room: Room | None = None) -> Iterator[Beat]:
        if strangers := values.keys() - self.controls.keys():
            raise ValueError(f"there is no setting called {min(strangers)[:30]!r}")
        accepted = {
            key: control.accept(values[key]) if key in values else control.default
            for key, control in self.controls.items()
        }
        guesses: Sequence[str] = ()
        beats = self.play(**accepted, **({"room": room or Room()} if self.room else {}))
        for beat in _with_reason(beats if isinstance(beats, Iterable) else [beats]):
            if not isinstance(beat, Beat):
                raise ValueError(f"scene {self.name} must yield a Beat, not {type(beat).__name__}")
            guesses = beat.guesses or guesses
            if beat.answer not in ("", None, *guesses):
                raise ValueError(f"the answer, {beat.answer!r}, is not one of the guesses")
            yield beat

    def describe(self) -> dict[str, Any]:
        proofs = [self.proof] if isinstance(self.proof, str) else self.proof
        return {
            "name": self.name,
            **{key: getattr(self, key) for key in ("title", "sandbox", "preset", "source", "ours", "notes")},
            "room": self.room,
            "proof": [each.rpartition("#")[::2] for each in proofs if each],
            "text": marked_up(self.text),
            "rule": self.rule and marked_up(f"${self.rule.strip()}$"),
            "meaning": marked_up(self.meaning),
            "controls": {key: control.describe() for key, control in self.controls.items()},
            "defaults": {key: control.default for key, control in self.controls.items()},
        }


class Story(LessonWidget):
    """Shows the `scenes` one at a time, and offers them to tours. End a cell with it.

    The browser gets all of a scene's beats at once, so a press of the clicker never waits for Python.

    >>> from ccs_core.explorer import Beat
    >>> @Scene("Hello")
    ... def hello():
    ...     "A first scene."
    ...     yield Beat(None, "It has one beat.")
    >>> Story(hello)
    Hello. A first scene.
    """

    def __init__(self, *scenes: Scene) -> None:
        if not scenes or not all(isinstance(each, Scene) and each.play is not tuple for each in scenes):
            raise ValueError("a Story takes one or more functions, each decorated with @Scene(title)")
        name, count = Counter(scene.name for scene in scenes).most_common(1)[0]
        if count > 1:
            raise ValueError(f"{count} scenes are called {name}")
        super().__init__()
        self.scenes = {scene.name: scene for scene in scenes}
        self._describe(name=scenes[0].name, scenes=[scene.describe() for scene in scenes])
        self._state = to_json(None if self._offstage else _opening(scenes[0]))

    def __repr__(self) -> str:
        lines = (f"{scene.title}. {' '.join(scene.text.split())}" for scene in self.scenes.values())
        return "\n".join(lines).replace("**", "")

    def _answer(self, message: Message, buffers: list[Any]) -> None:
        # In a thread, so that a scene that is being prepared does not hold up the one on the screen.
        if message.get("type") == "scene":
            threading.Thread(target=self._play, args=(message,), daemon=True).start()

    def _play(self, message: Message) -> None:
        def reply(**result: Any) -> str:
            sent = to_json(result)
            self._reply({"type": "scene", "ticket": message.get("ticket"), "result": sent})
            return sent

        beats, drafted, room = [], 0.0, Room(heard := message.get("room"))
        try:
            scene = self.scenes[message["name"]]
            usual = json.loads(to_json({key: control.default for key, control in scene.controls.items()}))
            if heard or message["values"] != usual:
                stop_sharing()
            for beat in scene.drafts_and_beats(message["values"], room):
                if beat.progress >= 1:
                    beats.append(beat)
                elif time.monotonic() > drafted + SECONDS_BETWEEN_VIEWS:
                    reply(beats=[beat.describe()], done=False)
                    drafted = time.monotonic()
            if not beats:
                raise ValueError("it has no beat")
            phones = heard and {"beat": heard["beat"], "shown": _on_phones(beats, heard["beat"])}
            scores = [each._scores() for each in room.rounds if heard and each.answers]
            sent = reply(beats=[beat.describe() for beat in beats], phones=phones, scores=scores, done=True)
            if not self._offstage:
                share(f"{next(iter(self.scenes))}.{scene.name}", sent)
        except Exception as error:
            reply(problem=f"This scene could not be computed ({type(error).__name__}: {error}).", done=True)


def _with_reason(beats: Any) -> Iterator[Any]:
    reason = beats if isinstance(beats, str) else (yield from beats)
    if isinstance(reason, str):
        yield Beat([Card("Not for this game", tone="warn")], f"This scene does not apply here: {reason}")


def _on_phones(beats: list[Beat], at: int) -> dict[str, Any] | None:
    """Only the beat on the screen has its notes written, since there is one for each seat."""
    played = 0 <= at < len(beats) and (beats[at].asks or beats[at].reveals)
    return played._on_phones(revealed=not beats[at].asks) if played else None


def _opening(scene: Scene) -> dict[str, Any]:
    """The page opens on the first scene, or on its first draft."""
    beats = []
    for beat in scene.drafts_and_beats({}):
        if beat.progress < 1:
            return {"beats": [beat.describe()], "done": False}
        beats.append(beat.describe())
    if not beats:
        raise ValueError(f"scene {scene.name} has no beat")
    return {"beats": beats, "done": True}
