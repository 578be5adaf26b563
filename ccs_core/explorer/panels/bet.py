"""A question that the reader answers before she sees the panel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...model.arguments import listed
from ..figures.formulas import as_text
from .controls import Slider


@dataclass(frozen=True)
class Bet:
    """A `question` that covers a panel's figures until the reader has guessed.

    `guesses` lists the options, or is a `Slider` on which she sets a number. `answer` is a function that
    returns the right option or number, and a sentence on why. `shows` has the settings, other than the
    defaults, at which the panel shows it.

    >>> Bet("Who works?", ["One", "Both"], lambda: ("Both", "Each helps the other.")).settled()["value"]
    'Both'
    """

    question: str
    guesses: Sequence[str] | Slider
    answer: Callable[[], tuple[Any, str]]
    shows: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.guesses, Slider):
            object.__setattr__(self, "guesses", listed("guesses", self.guesses))

    def describe(self) -> dict[str, Any]:
        guesses = self.guesses
        choice = {"slider": guesses.describe()} if isinstance(guesses, Slider) else {"options": list(guesses)}
        return {"question": as_text(self.question), "shows": dict(self.shows), **choice}

    def settled(self) -> dict[str, Any]:
        value, why = self.answer()
        if not isinstance(self.guesses, Slider) and value not in self.guesses:
            raise ValueError(f"the answer, {value!r}, is not one of the guesses")
        return {"value": value, "why": why}
