"""The rounds of a game that a scene plays with the room, and what each seat gets from them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from ...model.game import Game, checked
from ...model.mechanisms import Mechanism, fitted, utilities
from ...model.numbers import TOLERANCE, Floats, number, whole
from ..figures.formulas import as_text
from ..figures.theme import short
from .seats import MAX_SEATS

SIMULATED_SEATS = 30
# Every way in which the roles of a game can choose is scored.
MAX_PROFILES = 100_000


@dataclass(frozen=True, eq=False)
class Round:
    """One round of `Room.play`, counted by `number` from 1. A `Beat` opens it by `asks=`, and a later one
    closes it by `reveals=`. `answers` maps each seat that answered, from 1, to the effort that it chose.
    So many `seats` play `game` under `mechanism`, and `choices` maps each button to its effort. The answers
    are `simulated` if there is no room. `rule` names the mechanism in the file of answers.

    >>> import ccs_core as ccs
    >>> first, second = Room().play(ccs.tullock_example(), ccs.ProvisionalAllocation([0.6, 0.4]), rounds=2)
    >>> second.efforts.tolist(), second.welfare
    ([1.0, 1.0], 1.5)
    """

    number: int
    game: Game
    mechanism: Mechanism
    choices: Mapping[str, float]
    seats: int
    answers: Mapping[int, float]
    simulated: bool
    _brief: "Callable[[Round, int], str] | None" = field(repr=False)
    _points: Floats = field(repr=False)
    _crowd: bool = field(repr=False)
    rule: str = ""
    _asked: Mapping[str, Any] = field(default_factory=dict, repr=False)

    def creator(self, seat: int) -> int:
        """Seats are dealt to the game's creators in turn. If that would leave a role with only abandoned
        seats, those in use are dealt in turn."""
        return self._dealt.get(seat, seat - 1) % self.game.n

    @cached_property
    def _dealt(self) -> dict[int, int]:
        active, n = self._asked.get("active", ()), self.game.n
        lacking = not self._crowd and len({(seat - 1) % n for seat in active}) < n <= len(active)
        return {seat: place for place, seat in enumerate(active) if lacking}

    @property
    def turnout(self) -> str:
        """A sentence on who answered."""
        if self.simulated:
            return f"{self.seats} simulated creators answered."
        return f"{len(self.answers)} of {self.seats} answered."

    @cached_property
    def problem(self) -> str:
        """Why the round cannot be scored, or "" if it can."""
        if len(self.answers) < 2:
            return f"{'Only one' if self.answers else 'Nobody'} answered, so this round has no score."
        if not (self._crowd or self._counts.any(axis=1).all()):
            missing = self.game.name(int(self._counts.any(axis=1).argmin()))
            return f"Nobody answered as creator {missing}, so this round has no score."
        return ""

    @cached_property
    def efforts(self) -> Floats:
        """Each creator's mean effort. In a crowd, a seat that did not answer has the mean of those who did.
        Among roles it has 0."""
        counts = self._counts.sum(axis=1)
        absent = float(np.mean([*self.answers.values()])) if self._crowd and self.answers else 0
        return np.where(counts, self._counts @ self._levels / np.maximum(counts, 1), absent)

    @property
    def welfare(self) -> float:
        """The mean over all ways of matching those who answered. It is NaN if there is a `problem`."""
        if self.problem:
            return float("nan")
        if self._crowd:
            return self.game.welfare(self.efforts)
        return float(self._mixes.prod(axis=1) @ self.game.quality(self._levels[self._picks]).sum(axis=1))

    @cached_property
    def payoffs(self) -> Floats:
        """[creator, choice]: her utility from that choice against all the others who answered, in points."""
        game, levels = self.game, self._levels
        if self.problem:
            return np.full((game.n, len(levels)), np.nan)
        if self._crowd:
            answered, own = self._counts.any(axis=1), np.eye(game.n, dtype=bool)
            columns = []
            for level in levels:
                # Row i is the room as it would be if creator i had chosen this level.
                x = np.where(own, level, self.efforts)
                x = np.where(answered | own, x, x.mean(axis=1, where=answered | own, keepdims=True))
                columns.append(utilities(game, self.mechanism, x).diagonal())
            return self._points[:, None] * np.column_stack(columns)
        gains = utilities(game, self.mechanism, levels[self._picks])
        others = (np.delete(self._mixes, i, axis=1).prod(axis=1) for i in range(game.n))
        rows = [np.bincount(self._picks[:, i], chance * gains[:, i]) for i, chance in enumerate(others)]
        return np.array(rows, dtype=np.float64) * self._points[:, None]

    @cached_property
    def _levels(self) -> Floats:
        return np.array([*self.choices.values()], dtype=float)

    @cached_property
    def _counts(self) -> Floats:
        """[creator, choice]: how many seats chose it."""
        counts, levels = np.zeros((self.game.n, len(self.choices))), [*self.choices.values()]
        for seat, effort in self.answers.items():
            counts[self.creator(seat), levels.index(effort)] += 1
        return counts

    @cached_property
    def _picks(self) -> Any:
        """[profile, creator]: her choice, in each way that the roles can choose."""
        return np.array([*product(range(len(self.choices)), repeat=self.game.n)])

    @cached_property
    def _mixes(self) -> Floats:
        """[profile, creator]: the part of her role that made that choice."""
        return (self._counts / self._counts.sum(axis=1, keepdims=True))[np.arange(self.game.n), self._picks]

    def _on_phones(self, *, revealed: bool) -> dict[str, Any]:
        note = self._result if revealed else self._before
        notes = [note(seat) for seat in range(1, self.seats + 1)]
        shown = {"round": self.number, "text": f"Round {self.number}", "choices": [*self.choices]}
        return shown | {"game": True, "open": not revealed, "notes": notes}

    def _scores(self) -> list[Any]:
        """For the file of answers: which answers these are, and each seat's role, rule and payoff."""
        rows, levels = {}, [*self.choices.values()]
        for seat, effort in self.answers.items():
            payoff = round(self.payoffs[self.creator(seat), levels.index(effort)], 9) + 0
            rows[seat] = [self.game.name(self.creator(seat)), self.rule, "" if self.problem else payoff]
        return [self._asked.get("id"), self._asked.get("changes"), rows]

    def _before(self, seat: int) -> str:
        i = self.creator(seat)
        cost = f"Full effort costs you {short(self._points[i] * self.game.cost.rates[i])} points."
        return (
            as_text(str(self._brief(self, i)))
            if self._brief
            else f"You are creator {self.game.name(i)}. {cost}"
        )

    def _result(self, seat: int) -> str:
        if self.problem or seat not in self.answers:
            return self.problem or "You did not answer this round."
        names, payoffs = [*self.choices], self.payoffs[self.creator(seat)]
        own = [*self.choices.values()].index(self.answers[seat])
        other = max((k for k in range(len(names)) if k != own), key=payoffs.__getitem__)
        instead = f"“{names[other]}” would have got you {short(payoffs[other])}."
        verdict = "" if payoffs[other] > payoffs[own] + TOLERANCE else "No choice would have done better: "
        return f"You got {short(payoffs[own])} points.\n{verdict}{instead}"


class Room:
    """Those who play a scene's game. A scene with `room=True` is given one, and lists its `rounds` so far.

    Without `answers` from the phones, thirty simulated creators play. Each starts with a belief of her own
    about the others' effort, and from then on makes her best reply to the round before.

    >>> import ccs_core as ccs
    >>> [each.turnout for each in Room().play(ccs.tullock_example(), ccs.Tullock())]
    ['30 simulated creators answered.']
    """

    def __init__(self, answers: Mapping[str, Any] | None = None) -> None:
        self._heard = answers
        self.rounds: list[Round] = []
        self.simulated = answers is None

    def play(
        self,
        game: Game | Callable[[int], Game],
        mechanism: Mechanism | Callable[[Game], Mechanism],
        choices: Mapping[str, float] | None = None,
        *,
        rounds: int = 1,
        brief: Callable[[Round, int], str] | None = None,
        points: Any = 100,
        rule: str = "",
    ) -> Iterator[Round]:
        """Yield so many `rounds` of the `game` under the `mechanism`.

        A `Game` has roles, which are dealt to the seats in turn. A function from n to a game of n creators
        makes a crowd, with one creator for each seat. `choices` maps each button's name to an effort, and is
        Rest and Work unless given. `brief(round, creator)` is what her phone says before she chooses. A
        utility of 1 is worth so many `points`: one number, or one for each creator. The mechanism and the
        points may be functions of the game. `rule` is the mechanism's name in the file of answers.
        """
        choices, last = _checked_choices({"Rest": 0, "Work": 1} if choices is None else choices), None
        for _ in range(whole("rounds", rounds, 1)):
            place = len(self.rounds) + 1
            asked, levels = self._question(place, choices), [*choices.values()]
            seats, answers = asked["seats"], {int(seat): levels[k] for seat, k in asked["answers"].items()}
            played = _game_for(max(whole("seats", seats, 0, MAX_SEATS), 2), game, choices)
            paying = fitted(played, mechanism(played) if callable(mechanism) else mechanism)
            worth = _checked_points(points(played) if callable(points) else points, played.n)
            play = place, played, paying, choices, seats, answers, self.simulated
            now = Round(*play, brief, worth, callable(game), rule or type(paying).__name__, asked)
            last = replace(now, answers=_best_replies(now, last)) if self.simulated else now
            self.rounds.append(last)
            yield last

    def _question(self, place: int, choices: Mapping[str, float]) -> Mapping[str, Any]:
        heard = self._heard or {"seats": SIMULATED_SEATS, "questions": []}
        same = (
            q for q in heard["questions"] if (q["round"], q["choices"]) == (place, [*choices]) and q["seats"]
        )
        return next(same, {"seats": heard["seats"], "answers": {}})


def _checked_points(points: Any, n: int) -> Floats:
    if np.shape(points) not in ((), (n,)):
        raise ValueError(f"points must be one number, or one for each of the {n} creators")
    return np.array(
        [number("points", each, above=True) for each in (points if np.ndim(points) else [points] * n)]
    )


def _game_for(seats: int, game: Game | Callable[[int], Game], choices: Mapping[str, float]) -> Game:
    played = checked(game(seats) if callable(game) else game)
    if callable(game) and played.n != seats:
        raise ValueError(f"a crowd has {seats} seats, but its game has {played.n} creators")
    if played.n < 2:
        raise ValueError("a game for the room needs two or more creators")
    if not callable(game) and len(choices) ** played.n > MAX_PROFILES:
        raise ValueError(f"{played.n} roles are too many: give a function of the number of seats")
    return played


def _checked_choices(choices: Any) -> dict[str, float]:
    if not isinstance(choices, Mapping):
        raise ValueError('choices must map names to efforts, such as {"Rest": 0, "Work": 1}')
    efforts = {str(name): number(f"the effort of {name!r}", effort, 0, 1) for name, effort in choices.items()}
    if len(set(efforts.values())) < max(len(efforts), 2):
        raise ValueError("choices must have two or more efforts, all different")
    return efforts


def _best_replies(now: Round, last: Round | None) -> dict[int, float]:
    """To the `last` round, or else to a belief about all the others' effort. Beliefs are spread evenly."""
    beliefs, answers = (np.random.default_rng(0).permutation(now.seats) + 0.5) / now.seats, {}
    for seat, belief in enumerate(beliefs, 1):
        i = now.creator(seat)
        x = np.where(np.arange(now.game.n) == i, now._levels[:, None], belief)
        payoffs = last.payoffs[i] if last else utilities(now.game, now.mechanism, x)[:, i]
        # As in the greatest equilibrium, she works the most that she can without loss.
        answers[seat] = float(now._levels[payoffs >= payoffs.max() - TOLERANCE].max())
    return answers
