"""A question that the reader answers before she sees the panel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .controls import Slider


@dataclass(frozen=True)
class Bet:
    """She picks one of the `guesses`, or sets them as a `Slider`.

    `answer()` computes the right option or number, and a sentence on why. `shows` lists the settings,
    other than the defaults, at which the panel shows it.
    """

    question: str
    guesses: Sequence[str] | Slider
    answer: Callable[[], tuple[Any, str]]
    shows: Mapping[str, Any] = field(default_factory=dict)

    def describe(self) -> dict[str, Any]:
        guesses = self.guesses
        choice = {"slider": guesses.describe()} if isinstance(guesses, Slider) else {"options": list(guesses)}
        return {"question": self.question, "shows": dict(self.shows), **choice}

    def settled(self) -> dict[str, Any]:
        value, why = self.answer()
        if not isinstance(self.guesses, Slider) and value not in self.guesses:
            raise ValueError(f"the answer, {value!r}, is not one of the guesses")
        return {"value": value, "why": why}
