"""A proof as beats: its hypotheses, and then a step a press, each worked out on the game in the picture."""

import html
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from ...model.numbers import TOLERANCE
from ..figures.theme import short
from .beat import Beat
from .picture import Picture
from .words import marked_up

# Each takes the left side less the right, and the size of the larger side.
RELATIONS = {
    "<": lambda gap, size: gap < -TOLERANCE * size,
    "≤": lambda gap, size: gap <= TOLERANCE * size,
    "=": lambda gap, size: abs(gap) <= TOLERANCE * size,
    "≥": lambda gap, size: gap >= -TOLERANCE * size,
    ">": lambda gap, size: gap > TOLERANCE * size,
    "≈": lambda gap, size: abs(gap) <= size / 4,
}
TYPED = {"<=": "≤", "==": "=", ">=": "≥"}
# Less than this is rounding, even beside a side that is 0.
NOTHING = 1e-12


@dataclass(frozen=True)
class Step:
    """One line of a `Proof`: a `claim`, its `reason`, and the claim's sides as `numbers` on one game.

    `numbers` is (left, relation, right), or a longer chain. A relation is <, ≤, =, ≥, >, or ≈ for "within a
    quarter". A side may list one number for each creator. With no numbers, the step gets no verdict.
    `at` says what the numbers are, and `picture` replaces the last. **Stars** mark in the claim what the
    picture has ringed. `uses` names the hypotheses behind it. `name` stands in place of its number, `lit`
    marks the reader's own case, and `ours` says how it departs from the source.

    >>> Step("$x^2 ≤ x$", "Multiply x ≤ 1 by x.", (0.5**2, "≤", 0.5)).holds
    True
    """

    claim: str
    reason: str
    numbers: Sequence[Any] = ()
    picture: Picture | None = None
    _: KW_ONLY
    at: str = ""
    uses: str | Sequence[str] = ()
    name: str = ""
    lit: bool = False
    ours: str = ""

    def __post_init__(self) -> None:
        numbers = [TYPED.get(each, each) if isinstance(each, str) else each for each in self.numbers]
        related = all(isinstance(each, str) and each in RELATIONS for each in numbers[1::2])
        if numbers and not (related and len(numbers) % 2 and len(numbers) > 1):
            raise ValueError(
                f"a step's numbers are (left, relation, right), with one of {' '.join(RELATIONS)}"
            )
        object.__setattr__(self, "numbers", numbers)
        object.__setattr__(self, "uses", _names(self.uses))

    @property
    def holds(self) -> bool | None:
        """Whether the numbers bear the claim out, or None if there are none."""
        sides, verdicts = [np.asarray(each, dtype=float) for each in self.numbers[::2]], []
        if any(np.isnan(each).any() for each in sides):
            raise ValueError(f"the step {self.claim!r} has a side that is not a number")
        for left, relation, right in zip(sides, self.numbers[1::2], sides[1:], strict=False):
            left, right = np.nan_to_num(left) / 2, np.nan_to_num(right) / 2  # Infinities can be subtracted.
            gap = np.where(abs(left - right) < NOTHING, 0, left - right)
            verdicts.append(RELATIONS[relation](gap, np.maximum(abs(left), abs(right))).all())
        return all(verdicts) if verdicts else None

    def describe(self, place: int) -> dict[str, Any]:
        chain = " ".join(
            html.escape(each) if k % 2 else _written(each) for k, each in enumerate(self.numbers)
        )
        return {
            "name": self.name or str(place),
            "claim": marked_up(self.claim),
            "worked": f'{marked_up(self.at)} <span class="ccs-whole">{chain}</span>' if chain else "",
            **{key: getattr(self, key) for key in ("holds", "uses", "lit")},
        }


class Proof:
    """What a scene returns to prove the statement that is its docstring. It is a sequence of beats.

    The first shows the `picture`, and the hypotheses: `given` maps the name of each to its words. Each later
    one adds one of the `steps`. `dropped` names any hypotheses that this game breaks. `remark` is the
    first beat's caption.

    >>> step = Step("$x^2 ≤ x$", "Multiply by x.", (2**2, "≤", 2), uses="Small")
    >>> proof = Proof(None, {"Small": "$0 ≤ x ≤ 1$"}, [step], dropped="Small")
    >>> len(list(proof)), [each.holds for each in proof.steps]
    (2, [False])
    """

    def __init__(
        self,
        picture: Picture | None,
        given: Mapping[str, str],
        steps: Iterable[Step],
        *,
        dropped: str | Sequence[str] = (),
        remark: str = "The reasons are the proof. Each step's numbers only illustrate it, on one game.",
    ) -> None:
        self.picture, self.given, self.steps, self.dropped = picture, given, list(steps), _names(dropped)
        self.remark = remark
        if not (isinstance(given, Mapping) and all(isinstance(each, Step) for each in self.steps)):
            raise ValueError("a Proof takes a picture, a dict of hypotheses, and then its Steps")
        if strangers := set(self.dropped).union(*(step.uses for step in self.steps)) - given.keys():
            raise ValueError(f"the proof has no hypothesis called {min(strangers)!r}")

    def __iter__(self) -> Iterator[Beat]:
        steps = [step.describe(place) for place, step in enumerate(self.steps, start=1)]
        given = [(name, marked_up(words)) for name, words in self.given.items()]
        board, picture = {"given": given, "dropped": self.dropped, "steps": steps}, self.picture
        yield _Line(picture, self.remark, board=board)
        for place, step in enumerate(self.steps, start=1):
            picture = step.picture or picture
            yield _Line(picture, f"**Why:** {step.reason}", board=board, step=place, ours=step.ours)


@dataclass(frozen=True, kw_only=True)
class _Line(Beat):
    board: Mapping[str, Any]
    step: int = 0


def _names(given: str | Sequence[str]) -> list[str]:
    return [*filter(None, [given] if isinstance(given, str) else given)]


def _written(side: Any) -> str:
    if np.ndim(side):
        return f"({', '.join(map(_written, side))})"
    return ("no", "yes")[int(side)] if isinstance(side, bool | np.bool_) else short(float(side))
