"""What a check works with, and what it reports."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from ...model.numbers import generator

# How close a finite game must come to a limit, as a part of it.
NEAR = 0.1

Verdict = Literal["consistent", "caveat", "slip", "counterexample", "not reproduced", "our fault"]
T = TypeVar("T")


@dataclass
class Bench:
    """The random numbers of one run of the checks, and the work that they share."""

    seed: int = 0
    _done: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    def draws(self, count: int) -> Iterator[tuple[np.random.Generator, int]]:
        """For each of `count` instances, random numbers and a seed that fits a page's seed box."""
        for index in range(count):
            rng = generator(self.seed, index)
            yield rng, int(rng.integers(1_000_000))

    def shared(self, study: Callable[..., T], *settings: Hashable) -> T:
        """`study(seed, *settings)`, computed for the first check that asks."""
        if (key := (study, *settings)) not in self._done:
            self._done[key] = study(self.seed, *settings)
        return self._done[key]


class Finding(NamedTuple):
    """`agreeing` of `instances` checks bear the claim out. A failed statistical claim is "not reproduced"."""

    verdict: Verdict
    evidence: str
    agreeing: int
    instances: int

    @property
    def summary(self) -> str:
        return {
            "consistent": f"No fault in {self.instances:,} check{'s' * (self.instances != 1)}",
            "caveat": "No fault, but a caveat",
            "slip": "A slip in the proof",
            "counterexample": "Counterexample",
            "not reproduced": "Not reproduced",
            "our fault": "No verdict: our check broke",
        }[self.verdict]


@dataclass(frozen=True)
class Claim:
    """`lesson` is a link to the setting that shows the finding. Its proof `rests_on` other results.

    An error in the check is "our fault", which says nothing of the claim. The other rows still run.
    """

    result: str
    statement: str
    method: str
    check: Callable[..., Finding]
    lesson: str
    rests_on: tuple[str, ...] = ()
    slow: bool = False

    def __post_init__(self) -> None:
        check = self.check

        @wraps(check)
        def guarded(*arguments: Any, **hypotheses: Any) -> Finding:
            try:
                return check(*arguments, **hypotheses)
            except Exception as error:
                return Finding("our fault", f"The fault is in our code, not in the claim: {error}.", 0, 1)

        object.__setattr__(self, "check", guarded)


def expect(condition: Any, otherwise: str) -> None:
    """Stop a check whose own figures are impossible, such as a welfare above its ceiling."""
    if not condition:
        raise ValueError(otherwise)


def tally(
    results: Iterable[Any],
    evidence: str,
    *,
    caveat: bool = False,
    slip: bool = False,
    statistical: bool = False,
) -> Finding:
    """The verdict on one truth value an instance. `{count}` in the evidence becomes "k of n".

    A `caveat`, or a `slip` in the proof, qualifies a claim that holds. It never excuses one that fails.
    """
    passed = [bool(result) for result in results]
    expect(passed, "there was nothing to check")
    verdict: Verdict = "slip" if slip else "caveat" if caveat else "consistent"
    if not all(passed):
        verdict = "not reproduced" if statistical else "counterexample"
    return Finding(
        verdict, evidence.format(count=f"{sum(passed)} of {len(passed)}"), sum(passed), len(passed)
    )
