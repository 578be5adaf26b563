"""An exercise in code, with a check that never interrupts Run All."""

import html
import threading
import warnings
from _thread import interrupt_main
from collections.abc import Callable, Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model.arguments import listed
from ..model.game import Game
from ..model.numbers import whole
from ..model.quality import GraphQuality, dense_spillovers
from .scenes.picture import Picture

Case = Sequence[Any]
Function = Callable[..., Any]
MAX_SHOWN_PLAYERS, MAX_SECONDS = 6, 20


@dataclass(frozen=True)
class Mark:
    """True if the attempt `passed`. If not, `case` has the arguments on which it failed."""

    passed: bool
    remark: str
    case: Case = ()

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"{'✓' if self.passed else '✗'} {self.remark}"

    def _repr_html_(self) -> str:
        """The words come last, since Jupyter scrolls to the end of an output."""
        games = [each for each in self.case if 0 < _players(each) <= MAX_SHOWN_PLAYERS]
        pictures = (Picture(g, np.ones(g.n), show=["q c"], names=[*map(str, range(g.n))]) for g in games)
        words = f'<pre style="white-space: pre-wrap; word-break: normal">{html.escape(repr(self))}</pre>'
        return "".join(picture._repr_html_() for picture in pictures) + words


class Exercise:
    """A function for a student to write. Each of the `cases` lists the arguments of one call.

    Her answer must agree with that of the function `expected`. Where several answers are right, give a
    `judge` instead. It gets her answer and then the case, and if she is wrong it fails an `assert`, with
    the reason. She can ask for the `hints` one at a time.

    >>> Exercise(lambda c, q: c / q, cases=[(1, 2), (3, 4)]).check(lambda c, q: c * q)
    ✗ In case 1 of 2, your function gives 2, and the library 0.5.
    """

    def __init__(
        self,
        expected: Function | None = None,
        cases: Iterable[Case] = (),
        *,
        judge: Function | None = None,
        hints: Sequence[str] = ("This exercise has none.",),
    ) -> None:
        if (expected is None) == (judge is None):
            raise ValueError("an exercise needs either the function expected or a judge")
        self.expected, self.judge = expected, judge
        self.cases, self.hints = listed("cases", cases), listed("hints", hints)
        if any(isinstance(case, str) or not isinstance(case, Iterable) for case in self.cases):
            raise ValueError("each of cases must list a call's arguments, as in [(1,), (2,)]")

    def hint(self, number: int = 1) -> None:
        """Print the hint with this `number`, counted from 1, or the last if there are fewer."""
        number = min(whole("number", number, 1), len(self.hints))
        print(f"Hint {number} of {len(self.hints)}: {self.hints[number - 1]}")

    def check(self, attempt: Function, more: Iterable[Case] = ()) -> Mark:
        """Whether her function, `attempt`, is right in the cases and in any `more`. It raises no error.

        The smallest games are tried first, so the remark is about the smallest on which she fails.
        """
        cases = [*map(tuple, [*self.cases, *more])]
        for place, case in sorted(enumerate(cases, start=1), key=lambda each: sum(map(_players, each[1]))):
            # nbgrader gives nothing for a cell that prints a warning, such as NumPy's on dividing by 0.
            with warnings.catch_warnings(action="ignore"):
                fault = self._fault(attempt, case)
            if fault is None:
                return Mark(False, "Your function returns nothing yet.")
            if fault and self.judge:
                fault += f"\nThe call was:\n{_written(attempt)}({', '.join(map(_written, case))})"
            if fault:
                return Mark(False, f"In case {place} of {len(cases)}, your function {fault}", case)
        return Mark(True, f"Right in all {len(cases)} cases." if cases[1:] else "Right.")

    def _fault(self, attempt: Function, case: Case) -> str | None:
        """What her function did wrong, if anything, or `None` if it is not written yet."""
        alarm = threading.Timer(MAX_SECONDS, interrupt_main)
        if self.judge and threading.current_thread() is threading.main_thread():
            alarm.start()
        try:
            given = attempt(*deepcopy(case))
        except NotImplementedError:
            return None
        except KeyboardInterrupt:
            return "was stopped before it ended. Does a loop go on for ever, or try too much?"
        except (Exception, SystemExit) as error:
            return f"raised {type(error).__name__}: {error}"
        finally:
            alarm.cancel()
        if given is None:
            return "returns nothing here." if self.judge else None
        if self.expected:
            wanted = self.expected(*case)
            return "" if _same(given, wanted) else f"gives {given}, and the library {wanted}."
        try:
            return f"gives {_written(given)}." if self.judge and self.judge(given, *case) in (False,) else ""
        except Exception as error:
            form = "" if isinstance(error, AssertionError) else "That could not be checked: "
            return f"gives {_written(given)}.\n{form}{error}"


def _players(value: Any) -> int:
    return value.n if isinstance(value, Game) else 0


def _written(value: Any) -> str:
    """As a student could type it, where that is short."""
    if 0 < _players(value) <= MAX_SHOWN_PLAYERS and isinstance(value.quality, GraphQuality):
        q, g, c = map(_written, (value.quality.intrinsic, dense_spillovers(value.quality), value.cost.rates))
        return f"ccs.graph_game(q={q}, g={g}, c={c})"
    with np.printoptions(legacy="1.25"):
        text = repr(value.tolist() if isinstance(value, np.ndarray) else value)[:1000]
    return f"<a game of {value.n} creators>" if _players(value) else getattr(value, "__name__", text)


def _same(given: Any, wanted: Any) -> bool:
    if isinstance(wanted, set | frozenset | str):
        return isinstance(given, set | frozenset | str) and given == wanted
    try:
        numbers = np.asarray(given, dtype=float)
    except (TypeError, ValueError):
        return False
    return numbers.shape == np.shape(wanted) and np.allclose(numbers, wanted, rtol=1e-6, atol=1e-12)
