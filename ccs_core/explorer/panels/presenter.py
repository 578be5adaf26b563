"""The state of one panel: its values, its latest view, and the run that may replace it."""

import inspect
import logging
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ...files.advice import spelled
from ..figures.view import Click, Sheet, View, view_json
from .controls import Control, Upload, by_label

Values = dict[str, Any]
Lesson = Callable[..., View | Iterator[View]]
Adjust = Callable[[Values, set[str]], Values]
SECONDS_BETWEEN_VIEWS = 0.25
# The first view is sent and drawn before more work competes with it, and a drag may supersede that work.
HEAD_START = 0.08


class Presenter:
    """Calls `lesson` with the controls' values, and `publish` whenever there is something new to show.

    A lesson that yields views runs in a thread. Each change supersedes the run before it, whose
    later views are dropped.
    """

    def __init__(
        self,
        lesson: Lesson,
        controls: Mapping[str, Control],
        publish: Callable[[], None],
        *,
        adjust: Adjust | None = None,
        on_click: Callable[[Click, Values], Values] | None = None,
    ) -> None:
        self.lesson, self.controls, self.publish = lesson, controls, publish
        self.adjust, self.on_click = adjust, on_click
        self.defaults = {key: control.default for key, control in controls.items()}
        self.values = dict(self.defaults)
        self.streams = inspect.isgeneratorfunction(lesson)
        self.view: View | None = None
        self.view_json = "null"
        # A view is fresh if it comes from the present values.
        self.notice, self.running, self.fresh = "", False, False
        self.error: Exception | None = None
        self.lock = threading.RLock()
        self._run_number = 0
        # Reentrant, since an observer of one setting may move another.
        self._one_run = threading.RLock()
        self._thread: threading.Thread | None = None
        self._uploads = {key: control for key, control in controls.items() if isinstance(control, Upload)}
        # A file that the lesson refused, with the options that it was tried with.
        self._refused: Values = {}
        self.upload: Sheet | None = None
        self._shown = dict(self.values)

    @property
    def started(self) -> bool:
        return self._run_number > 0

    @property
    def displayed(self) -> Values:
        """The values for the controls. While a file is refused, the reading options are that file's."""
        return self.values | {key: value for key, value in self._refused.items() if key not in self._uploads}

    def allowed(self, changes: Mapping[str, Any]) -> Values:
        """All the values after these changes. A change that a control refuses raises `ValueError`."""
        if strangers := changes.keys() - self.controls.keys():
            raise ValueError(f"there is no setting called {min(strangers)!r}")
        moved = {key: self.controls[key].accept(v) for key, v in changes.items() if v != self.values[key]}
        values = self.values | moved
        return values | self.adjust(values, set(moved)) if moved and self.adjust else values

    def restore(self, values: Mapping[str, Any]) -> None:
        """Go to a preset or a link. An upload stays, with the options by which it is read."""
        kept = [
            name
            for key, upload in self._uploads.items()
            if self.values[key]
            for name in (key, *upload.options)
        ]
        self._refused = {}
        self.change(values, base=self.defaults | {name: self.values[name] for name in kept})

    def peek(self) -> None:
        """Keep the first view of a lesson that yields, without running the rest."""
        view = next(self._views(self.values))
        self._keep(view, view_json(view), dict(self.values))

    def change(self, changes: Mapping[str, Any], *, base: Values | None = None) -> None:
        """Apply what is valid of `changes` to `base` (the present values by default), and redraw."""
        with self.lock:
            before = self.values if base is None else base
            accepted, problems = self._accept(changes, before)
            accepted = self._retried(accepted) | accepted
            values = before | accepted
            if self.adjust:
                adjusted = self.adjust(values, set(accepted))
                if base is not None and any(adjusted.get(key, v) != v for key, v in accepted.items()):
                    problems.append("Some values did not fit together, and were adjusted.")
                values.update(adjusted)
            self.values, self.notice, self.error = values, " ".join(problems), None
            self._run_number += 1
            self.running, self.fresh = self.streams, False
            if self.streams:
                self.publish()
                self._thread = threading.Thread(target=self._run, args=(self._run_number,), daemon=True)
                self._thread.start()
                return
        self._run(self._run_number)

    def click(self, click: Click) -> None:
        try:
            changes = self.on_click(click, dict(self.values)) if self.on_click else {}
        except ValueError as error:
            self.say(str(error))
        else:
            self.change(changes)

    def cancel(self) -> None:
        with self.lock:
            self._run_number += 1
            self.running = False
            self.say("Stopped. What is shown is the last result so far.")

    def say(self, notice: str) -> None:
        with self.lock:
            self.notice = notice
            self.publish()

    def wait(self) -> None:
        if self._thread:
            self._thread.join()

    def _accept(self, changes: Mapping[str, Any], before: Values) -> tuple[Values, list[str]]:
        accepted, problems = {}, []
        for key, value in changes.items():
            if key not in self.controls:
                problems.append(f"There is no setting called {key[:30]!r}.")
                continue
            try:
                accepted[key] = self.controls[key].accept(value)
            except ValueError as error:
                if key not in self._uploads:
                    problems.append(f"{error}. Using {before[key]} instead.")
                elif not before[key]:
                    problems.append(f"{error}.")
        return accepted, problems

    def _retried(self, accepted: Values) -> Values:
        """A refused file and its options, if this change may put it right. Any other change gives it up."""
        refused, self._refused = self._refused, {}
        if accepted.keys() & refused.keys() and not accepted.keys() & self._uploads.keys():
            return refused
        self.upload = None if refused else self.upload
        return {}

    def _views(self, values: Values) -> Iterator[View]:
        result = self.lesson(**values)
        for view in [result] if isinstance(result, View) else result:
            if not isinstance(view, View):
                raise TypeError(f"a lesson must give a View, not {type(view).__name__}")
            yield view

    def _run(self, number: int) -> None:
        with self._one_run:
            values, published = dict(self.values), 0.0
            try:
                for view in self._views(values) if number == self._run_number else ():
                    encoded = view_json(view)
                    with self.lock:
                        if number != self._run_number:
                            return
                        self._keep(view, encoded, values)
                        first = self.streams and not published
                        if self.streams and time.monotonic() > published + SECONDS_BETWEEN_VIEWS:
                            self.publish()
                            published = time.monotonic()
                    if first:
                        time.sleep(HEAD_START)
            except Exception as error:
                self._finish(number, error)
            else:
                self._finish(number, None)

    def _keep(self, view: View, encoded: str, values: Values) -> None:
        if not self.fresh:
            self.upload = self._inspected(values, None)
        self.view, self.view_json, self._shown, self.fresh = view, encoded, values, True

    def _inspected(self, values: Values, error: Exception | None) -> Sheet | None:
        sheets = (upload.inspect(values, error) for upload in self._uploads.values() if upload.inspect)
        return next(filter(None, sheets), None)

    def _finish(self, number: int, error: Exception | None) -> None:
        with self.lock:
            if number != self._run_number:
                return
            self.running, self.error = False, error
            if error is not None:
                self.upload = self._inspected(self.values, error)
                self.notice = f"{self.notice} {self._explained(error)}".strip()
                files = [k for k in self._uploads if self.values[k] and self.values[k] is not self._shown[k]]
                self.notice += "".join(f" {self.values[key].name[:80]} is not in use." for key in files)
                if self.view is not None:
                    self.notice += " The previous result is still shown."
                if files:
                    names = [name for key in files for name in (key, *self._uploads[key].options)]
                    self._refused = {name: self.values[name] for name in names}
                    self.values, self.fresh = dict(self._shown), self.view is not None
            self.publish()

    def _explained(self, error: Exception) -> str:
        if isinstance(error, ValueError):
            # Choices that are on the page as buttons need not be spelled out.
            return f"{spelled(error, by_label(self.controls), choices=self.upload is None).rstrip('.')}."
        logging.getLogger(__name__).debug("A lesson failed", exc_info=error)
        return f"This setting could not be computed ({type(error).__name__}: {error})."
