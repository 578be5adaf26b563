"""The controls of a panel. Each knows its default, its extremes, and which values it accepts.

`accept` takes a value from the browser, or text from a link, and raises `ValueError` if it won't do.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass, field
from inspect import cleandoc
from itertools import combinations
from numbers import Integral
from typing import Any

from ...files.advice import Spelling
from ...files.networks import File
from ...files.options import as_text
from ...model.arguments import listed, team
from ...model.numbers import number
from ..figures.view import Sheet

MAX_UPLOAD_BYTES = 30_000_000
MAX_TEXT = 2_000
LAST_STEP = 9_999
MAX_LISTED_TEAM = 8


@dataclass(frozen=True)
class Control:
    """Every control has a `label`, which the reader sees. With `half` it takes half a row. `when` shows it
    only at these values of other controls, as in {"shape": "star"}. `group` folds it under that heading.
    A list under `when` gives several conditions, of which one must hold.
    """

    label: str
    _: KW_ONLY
    half: bool = False
    when: Mapping[str, Any] | Sequence[Mapping[str, Any]] = field(default_factory=dict)
    group: str = ""

    def __init_subclass__(cls) -> None:
        """So that `help` on any control explains all its arguments."""
        cls.__doc__ = f"{cleandoc(cls.__doc__ or '')}\n\n{cleandoc(Control.__doc__ or '')}"

    def accept(self, value: Any) -> Any:
        raise NotImplementedError

    @property
    def default(self) -> Any:
        return self.accept(asdict(self).get("value"))

    @property
    def extremes(self) -> Sequence[Any]:
        return ()

    @property
    def choices(self) -> Sequence[Any]:
        """All the values that the reader can choose, if they can be listed."""
        return ()

    def describe(self) -> dict[str, Any]:
        return {"kind": type(self).__name__, **asdict(self)}

    def _number(self, value: Any, low: float, high: float, *, integer: bool) -> Any:
        try:
            parsed = float(value)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{self.label} must be a number, not {str(value)[:30]!r}") from None
        number(self.label, parsed, low, high)
        if integer and not parsed.is_integer():
            raise ValueError(f"{self.label} must be a whole number, not {parsed:g}")
        return int(parsed) if integer else parsed


@dataclass(frozen=True)
class Slider(Control):
    """A number from `low` to `high` that starts at `value`, and moves by `step`: whole, if the step is.

    >>> Slider("Margin", 0.1, low=0, high=0.3, step=0.1).choices
    [0.0, 0.1, 0.2, 0.3]
    """

    value: float
    low: float
    high: float
    step: float = 1

    def __post_init__(self) -> None:
        number(f"the step of {self.label}", self.step, above=True)

    def accept(self, value: Any) -> float:
        return self._number(value, self.low, self.high, integer=isinstance(self.step, Integral))

    @property
    def extremes(self) -> Sequence[float]:
        return self.low, self.high

    @property
    def choices(self) -> Sequence[float]:
        return [
            round(self.low + k * self.step, 12)
            for k in range(int((self.high - self.low) / self.step + 1e-9) + 1)
        ]


@dataclass(frozen=True)
class Scale(Control):
    """A slider that starts at `value`, and moves among its `stops`. A link may name any number between.

    >>> Scale("Players", 100, stops=[10, 100, 1000]).extremes
    (10, 1000)
    """

    value: float
    stops: Sequence[float]

    def __post_init__(self) -> None:
        stops = listed(f"the stops of {self.label}", self.stops)
        object.__setattr__(self, "stops", sorted(stops) if isinstance(self.stops, set | frozenset) else stops)

    def accept(self, value: Any) -> float:
        integer = all(isinstance(stop, Integral) for stop in self.stops)
        return self._number(value, min(self.stops), max(self.stops), integer=integer)

    @property
    def extremes(self) -> Sequence[float]:
        return self.stops[0], self.stops[-1]

    @property
    def choices(self) -> Sequence[float]:
        return self.stops


@dataclass(frozen=True)
class Seed(Control):
    """A whole number for a random draw. It starts at `value`, and is at most `high`.

    >>> Seed(value=7).default
    7
    """

    label: str = "Seed"
    value: int = 0
    high: int = 999_999

    def accept(self, value: Any) -> int:
        return self._number(value, 0, self.high, integer=True)

    @property
    def extremes(self) -> Sequence[int]:
        return 0, self.high


@dataclass(frozen=True)
class Stepper(Control):
    """A slider with a play button, from 0 to `View.steps`. It starts at `value`, and by default at the end.

    >>> Stepper("Round", value=0).default
    0
    """

    value: int = LAST_STEP

    def accept(self, value: Any) -> int:
        return self._number(value, 0, LAST_STEP, integer=True)

    @property
    def extremes(self) -> Sequence[int]:
        return 0, LAST_STEP

    def describe(self) -> dict[str, Any]:
        return {**super().describe(), "last": LAST_STEP}


@dataclass(frozen=True)
class Choice(Control):
    """One of several `options`, of which the first is the default.

    They are a list of texts, or a dict from the keys that go to the lesson and into links, to what she sees.

    >>> Choice("Rule", {"wta": "Winner-Takes-All", "pra": "PRA"}).default
    'wta'
    """

    options: Mapping[str, str]

    def __post_init__(self) -> None:
        keys = listed(f"the options of {self.label}", self.options)
        if not all(isinstance(key, str) for key in keys):
            raise ValueError(f"the options of {self.label} must be text: for numbers, use a Scale")
        if not isinstance(self.options, Mapping):
            object.__setattr__(self, "options", {key: key for key in keys})

    def accept(self, value: Any) -> str:
        if str(value) not in self.options:
            raise ValueError(
                f"{self.label} must be one of {', '.join(self.options)}, not {str(value)[:30]!r}"
            )
        return str(value)

    @property
    def default(self) -> str:
        return self.extremes[0]

    @property
    def extremes(self) -> Sequence[str]:
        return list(self.options)

    choices = extremes

    def describe(self) -> dict[str, Any]:
        return {**super().describe(), "options": list(self.options.items())}


@dataclass(frozen=True)
class Toggle(Control):
    """A switch, which starts on if `value` is True.

    >>> Toggle("Show the optimum").default
    False
    """

    value: bool = False

    def accept(self, value: Any) -> bool:
        if value not in (True, False, "1", "0"):
            raise ValueError(f"{self.label} must be 1 or 0, not {str(value)[:30]!r}")
        return value in (True, "1")

    @property
    def extremes(self) -> Sequence[bool]:
        return False, True

    choices = extremes


@dataclass(frozen=True)
class Team(Control):
    """For a scene: which of `n` creators the reader has clicked in the picture, as a tuple of indices.

    `value` is the team at the start: indices from 0, or a True or False for each creator.

    >>> Team("Hired", 3, value=[2, 0]).default
    (0, 2)
    """

    n: int
    value: Sequence[int] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", self.accept(self.value))

    def accept(self, value: Any) -> tuple[int, ...]:
        return tuple(sorted(team(self.label, value, self.n)))

    @property
    def choices(self) -> Sequence[tuple[int, ...]]:
        players = range(self.n if self.n <= MAX_LISTED_TEAM else 0)
        return [some for size in range(len(players) + 1) for some in combinations(players, size)]


@dataclass(frozen=True)
class Text(Control):
    """A line to type in. It starts as `value`, and shows the `hint` while it is empty.

    >>> Text("Players", hint="such as 1, 4").accept(" 2, 3 ")
    '2, 3'
    """

    value: str = ""
    hint: str = ""

    def accept(self, value: Any) -> str:
        if not isinstance(value, str) or len(value) > MAX_TEXT:
            raise ValueError(f"{self.label} must be text of at most {MAX_TEXT:,} characters")
        return value.strip()


@dataclass(frozen=True)
class Upload(Control):
    """Gives the lesson a file, with a `name` and `content`, or `None`.

    `options` names the controls that say how to read it. A file that the lesson refuses is tried again when
    one of them changes, and given up at any other change. Presets and Reset keep them with the file.
    `inspect` is a function of the panel's values and the lesson's error, if any, which returns a preview.

    >>> Upload("Your network", options=["direction"]).default is None
    True
    """

    options: Sequence[str] = ()
    inspect: Callable[[Mapping[str, Any], Exception | None], Sheet | None] | None = field(
        default=None, kw_only=True
    )

    def accept(self, value: Any) -> File | None:
        if value is not None and not isinstance(value, File):
            raise ValueError(f"A reload or a link keeps no file. Choose yours again, under “{self.label}”")
        return value

    def describe(self) -> dict[str, Any]:
        return {**super().describe(), "limit": MAX_UPLOAD_BYTES, "inspect": None}


def by_label(controls: Mapping[str, Control]) -> Spelling:
    """How a page's messages name a reading option: by its control."""

    def spell(option: str, value: Any) -> str:
        control = controls.get(option)
        name = f"“{control.label if control else option}”"
        if value is None:
            return f"{name} under “{control.group}”" if control and control.group else name
        text = as_text({option: value})[option]
        return f"{name} set to {control.options.get(text, text) if isinstance(control, Choice) else text}"

    return spell
