"""Looking for a pure equilibrium, for any number of players and under any mechanism."""

from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, product, takewhile
from typing import Any, Literal

import numpy as np

from ..equilibrium.dynamics import best_response_dynamics
from ..equilibrium.provisional import ConvergenceError, settle
from ..equilibrium.replies import replies, simplified
from ..equilibrium.response import is_equilibrium, verdict
from ..model.game import Game
from ..model.mechanisms import Mechanism, WinnerTakesAll, fitted, guarded, kind_of
from ..model.numbers import NOISE, Floats, frozen
from ..model.quality import CustomQuality, GraphQuality, ScalingLawQuality, too_coarse
from ..model.tables import PlayerTable
from .damped_play import damped_play, polished, quick_play
from .path_following import barrier_path, end_of_path, step_seconds
from .small_ties import small_ties
from .tied_winners import Ties
from .two_players import CORNERS, crossing_profiles, least_regret

MAX_CUSTOM_PLAYERS = 12
MAX_SPILLOVERS = 25_000_000
# Path following solves dense systems, so in a larger game it moves only those who have not settled.
ALL_ON_PATH, MAX_ON_PATH, PATH_SECONDS = 150, 1_500, 30
RECENT_ROUNDS, ROUGH_STEPS, FEW = 40, 32, 30
# The path is followed to far tinier efforts where an equilibrium is proved to exist.
LEAST_BARRIER, LEAST_BARRIER_IF_PROVED = 1e-40, 1e-200
SETTLING = {
    "reached": "play reaches an equilibrium",
    "not reached": "an equilibrium exists, but play does not reach it",
    "none exists": "proved to have no equilibrium",
    "none found": "no equilibrium was found, which is only evidence",
}


@dataclass(frozen=True, eq=False)
class EquilibriumSearch(PlayerTable):
    """What `find_equilibrium` came to: a pure equilibrium if one was `found`, or else the nearest `efforts`.

    `regret` is the most that any player could gain there. `conclusive` is false where finding none is only
    numerical evidence that there is none. `reached` tells whether players settle if they start at full
    effort and keep moving part of the way to their best responses. `labels` are the game's names.

    >>> import ccs_core as ccs
    >>> search = ccs.find_equilibrium(ccs.winner_takes_all_example(), ccs.WinnerTakesAll())
    >>> search.found, search.conclusive, search.outcome
    (False, True, 'none exists')
    """

    found: bool
    efforts: Floats
    regret: float
    conclusive: bool
    reached: bool = False
    labels: tuple[str, ...] | None = field(default=None, repr=False)

    @property
    def outcome(self) -> Literal["reached", "not reached", "none exists", "none found"]:
        if self.found:
            return "reached" if self.reached else "not reached"
        return "none exists" if self.conclusive else "none found"

    @property
    def _names(self) -> Sequence[str] | None:
        return self.labels

    def _caption(self) -> str:
        nearest = "" if self.found else f" These efforts had the least regret, {self.regret:.3g}."
        return f"{SETTLING[self.outcome].capitalize()}.{nearest}"

    def _columns(self) -> dict[str, Floats]:
        return {"effort": self.efforts}


def find_equilibrium(game: Game, mechanism: Mechanism) -> EquilibriumSearch:
    """A pure equilibrium of `game` under `mechanism`, verified by regret, or why none is given.

    Under PRA it is the greatest. Under Winner-Takes-All the candidates are the ties at full effort.
    Under Tullock the players play. If they do not settle, the equilibrium of an easier game is followed
    while that game is turned into this one. Under a rule of your own, up to 200 players play from several
    starts. A custom quality may have up to 12 players, except under PRA.

    >>> import ccs_core as ccs
    >>> rivals = ccs.graph_game([1, 1], [[0, 0], [0, 0]], [0.5, 0.5])
    >>> ccs.find_equilibrium(rivals, ccs.Tullock()).efforts.round(3).tolist()
    [0.5, 0.5]
    """
    mechanism = fitted(game, mechanism)
    search = _Search(simplified(game, mechanism), mechanism)
    known = {"Tullock": search.tullock, "WinnerTakesAll": search.ties, "ProvisionalAllocation": search.pra}
    known.get(kind_of(mechanism), search.any_rule)()
    found = search.found is not None
    x, worst = search.least_regret() if search.found is None else (search.found.copy(), search.regret)
    return EquilibriumSearch(found, frozen(x), worst, found or search.proved, search.reached, game.labels)


def _check_size(game: Game) -> None:
    if isinstance(game.quality, CustomQuality) and game.n > MAX_CUSTOM_PLAYERS:
        raise ValueError(
            f"a contest with a custom quality is limited to {MAX_CUSTOM_PLAYERS} players, not {game.n:,}, "
            "since every reply is a numerical search; graph games and scaling laws may be larger"
        )
    if isinstance(game.quality, GraphQuality) and (count := game.quality.spillovers.size) > MAX_SPILLOVERS:
        raise ValueError(f"a contest is limited to {MAX_SPILLOVERS:,} spillovers, not {count:,}")


def _tied_corners(game: Game) -> Floats:
    """The 0/1 profiles in which every worker wins something."""
    corners = np.array(list(product((1.0, 0.0), repeat=game.n)))
    return corners[((WinnerTakesAll().attention(game.quality(corners)) > 0) | (corners == 0)).all(axis=1)]


class _Search:
    """Each method looks further only while nothing has been `found`."""

    def __init__(self, game: Game, mechanism: Any) -> None:
        self.game, self.mechanism, self.rough = game, mechanism, mechanism
        self.found: Floats | None = None
        self.regret, self.reached, self.proved, self.misled = 0.0, False, False, False
        self.seen: deque[Floats] = deque([np.zeros(game.n), np.ones(game.n)], maxlen=5)
        self.moved = np.zeros(game.n, dtype=int)

    def any_rule(self) -> None:
        """Replies on a rough grid propose a profile, and those on the rule's own fine one verify it."""
        _check_size(game := self.game)
        self.rough, ones = replace(guarded(self.mechanism), steps=ROUGH_STEPS), np.ones(game.n)
        self.reached = self.among(takewhile(lambda _: not self.misled, quick_play(game, self.rough, ones)))
        # A rough grid that misses a peak anywhere is of no further use.
        for x in np.linspace(0, ones, 4) if self.found is None else ():
            self.misled |= verdict(game, self.mechanism, x)[1] > verdict(game, self.rough, x)[1] + 1e-6
        rule = self.mechanism if self.misled else self.rough
        self.reached |= self.misled and self.among(quick_play(game, rule, ones))
        for start in (ones, 0 * ones) if self.found is None else ():
            # Players who start alike and move at once stay alike. Taking turns first lets some step aside.
            self.seen.append(x := best_response_dynamics(game, rule, start, max_rounds=2).path[-1])
            self.among(chain(quick_play(game, rule, x), [start]))
        if not self.among(crossing_profiles(game, self.rough) if game.n == 2 else ()) and 2 < game.n <= FEW:
            path = barrier_path(game, np.arange(game.n), ones, 200, 1e-15, self.rough)
            self.among(x.round(11) for x in deque(path, maxlen=1))

    def pra(self) -> None:
        if not isinstance(self.game.quality, ScalingLawQuality) or self.game.quality.has_complementarities:
            with suppress(ConvergenceError):
                self.reached = self.holds(settle(self.game, self.mechanism).efforts)
        if not self.reached and self.worth_playing():
            self.play()

    def ties(self) -> None:
        _check_size(game := self.game)
        if linear := isinstance(game.quality, GraphQuality):
            ties = Ties(game)
            self.among(ties if game.n != 2 else CORNERS)
            self.proved = game.n == 2 or ties.exhausted
        found = self.among(() if self.proved else small_ties(game) if linear else _tied_corners(game))
        if found or (not linear and self.worth_playing()):
            self.play()

    def tullock(self) -> None:
        _check_size(game := self.game)
        # An equilibrium exists if every intrinsic quality is above 0. Lesson 10 has the proof.
        exists = isinstance(game.quality, GraphQuality) and bool(game.quality.intrinsic.all())
        if self.worth_playing() or exists:
            self.play(tullock=True)
        if game.n != 2 or exists:
            if not self.among([np.zeros(game.n)]) and game.quality.noise > NOISE:
                raise ValueError(too_coarse("find an equilibrium that play does not reach"))
            self.follow_path(LEAST_BARRIER_IF_PROVED if exists else LEAST_BARRIER)

    def holds(self, x: Floats | None) -> bool:
        """The first profile that holds is the one `found`."""
        if x is None or not (self.rough is self.mechanism or is_equilibrium(self.game, self.rough, x)):
            return False
        holds, worst = verdict(self.game, self.mechanism, x)
        if holds and self.found is None:
            self.found, self.regret = x, worst
        self.misled |= not holds
        return holds

    def among(self, candidates: Iterable[Floats | None]) -> bool:
        return self.found is not None or any(map(self.holds, candidates))

    def worth_playing(self) -> bool:
        """Two players' replies cross at every equilibrium, so play finds none that a scan does not."""
        return self.game.n != 2 or self.among(crossing_profiles(self.game, self.mechanism))

    def play(self, tullock: bool = False) -> None:
        """Also notes the last round in which each player's reply was anything but a steady 0 or 1."""
        before = np.ones(self.game.n)
        for done, (x, reply) in enumerate(damped_play(self.game, self.mechanism, tullock), start=1):
            if self.holds(polished(self.game, x, reply)):
                self.reached = True
                return
            self.moved[(reply != before) | (reply % 1 > 0)], before = done, reply
            if done % 10 == 1:
                self.seen.append(x)
        self.seen.append(before)

    def follow_path(self, least: float) -> None:
        game, x, seconds = self.game, self.seen[-1], float(PATH_SECONDS)
        free = (self.moved > self.moved.max() - RECENT_ROUNDS) | (game.n <= ALL_ON_PATH)
        while self.found is None and free.sum() <= MAX_ON_PATH and seconds > 0:
            each, before = step_seconds(game, int(free.sum())), x
            for x in barrier_path(game, np.flatnonzero(free), before, int(seconds / each), least):
                reply, seconds = replies(game, self.mechanism, x).effort, seconds - each
                if polished(game, x, np.where(free, reply, x)) is not None:
                    if self.among([polished(game, x, reply)]):
                        return
                    if (reply != x)[~free].any():
                        break
                if self.among([end_of_path(before, x, reply)]):
                    return
                before = x
            self.seen.append(x)
            restless = ~free & (replies(game, self.mechanism, x).effort != x)
            if not restless.any():
                return
            free |= restless

    def least_regret(self) -> tuple[Floats, float]:
        seen = [least_regret(self.game, self.rough)[0]] if self.game.n == 2 else self.seen
        x = min(seen, key=lambda x: verdict(self.game, self.rough, x)[1])
        return x, verdict(self.game, self.mechanism, x)[1]
