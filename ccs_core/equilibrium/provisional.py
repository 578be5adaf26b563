"""The greatest and least equilibria under provisional allocation (Theorem 5)."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..model.game import Game
from ..model.mechanisms import ProvisionalAllocation, check_mechanism
from ..model.numbers import Floats, Indices, at_least, frozen, whole
from ..model.quality import CustomQuality, GraphQuality, ScalingLawQuality
from .maximise import maximise

MAX_ROUNDS = 10_000
# A search by value places a smooth peak only to about the square root of machine precision.
SETTLED_SEARCH = 1e-7
SETTLED_CLOSED_FORM = 1e-12
WRONG_WAY = 1e-3
DYING_OUT = 1e-9


class ConvergenceError(ValueError):
    """Best responses did not settle on an equilibrium."""


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A pure Nash equilibrium, and how many `rounds` of best responses moved towards it."""

    efforts: Floats
    qualities: Floats
    utilities: Floats
    welfare: float
    rounds: int

    @property
    def active(self) -> int:
        """How many players make any effort."""
        return int(np.count_nonzero(self.efforts))


def greatest_equilibrium(game: Game, shares: ArrayLike, *, max_rounds: int | None = None) -> Equilibrium:
    """The equilibrium in which everyone works hardest. An indifferent player works."""
    return _settle(game, shares, "top", max_rounds)


def least_equilibrium(game: Game, shares: ArrayLike, *, max_rounds: int | None = None) -> Equilibrium:
    """The equilibrium in which everyone works least. An indifferent player rests."""
    return _settle(game, shares, "bottom", max_rounds)


def pra_rounds(
    game: Game, shares: ArrayLike, start: Literal["top", "bottom"] = "top", *, max_rounds: int | None = None
) -> Iterator[Floats]:
    """The profiles from full effort (or none) to the greatest (or least) equilibrium.

    In each round all players reply at once. Under Assumption 1 efforts only move one way. A move
    the other way, or more than `max_rounds` (10,000 + n by default), raises `ConvergenceError`.
    """
    mechanism = ProvisionalAllocation(shares)
    check_mechanism(game, mechanism)
    if start not in ("top", "bottom"):
        raise ValueError(f"start must be 'top' or 'bottom', not {start!r}")
    if isinstance(game.quality, ScalingLawQuality) and not game.quality.has_complementarities:
        raise ValueError(
            "prior_data is below alpha, so Assumption 1 fails and a greatest or least equilibrium "
            "need not exist: raise prior_data, or use best_response_dynamics"
        )
    limit = MAX_ROUNDS + game.n if max_rounds is None else whole("max_rounds", max_rounds)
    return _rounds(game, mechanism.shares, start == "top", limit)


def _rounds(game: Game, shares: Floats, from_top: bool, limit: int) -> Iterator[Floats]:
    players = np.arange(game.n)
    closed_form = isinstance(game.quality, GraphQuality)
    settled = SETTLED_CLOSED_FORM if closed_form else SETTLED_SEARCH
    x = np.full(game.n, float(from_top))
    for _ in range(limit + 1):
        yield frozen(x)
        reply = pra_replies(game, players, shares, x, highest=from_top)
        progress = x - reply if from_top else reply - x
        if progress.min() < -WRONG_WAY:
            raise ConvergenceError(
                f"player {game.name(int(progress.argmin()))} moved against the others, so this quality "
                "breaks Assumption 1: check_assumptions gives a witness"
            )
        # From the bottom, a tiny step may be the start of a climb, so it is judged against the effort.
        if (progress <= (settled * reply if closed_form and not from_top else settled)).all():
            # From the top, efforts that die out only approach zero.
            rested = np.where(x < DYING_OUT, 0, x)
            if (rested != x).any() and not pra_replies(game, players, shares, rested)[rested == 0].any():
                yield frozen(rested)
            return
        x = np.where(progress > 0, reply, x)
    raise ConvergenceError(
        f"efforts still moved by {progress.max():.2g} after {limit:,} rounds: raise max_rounds"
    )


def _settle(game: Game, shares: ArrayLike, start: Literal["top", "bottom"], limit: int | None) -> Equilibrium:
    ((rounds, x),) = deque(enumerate(pra_rounds(game, shares, start, max_rounds=limit)), maxlen=1)
    qualities = game.quality(x)
    utilities = np.asarray(shares, dtype=float) * qualities - game.cost(x)
    return Equilibrium(x, frozen(qualities), frozen(utilities), float(qualities.sum()), rounds)


def pra_replies(game: Game, players: Indices, shares: Floats, x: Floats, *, highest: bool = True) -> Floats:
    """The best effort of `players[k]`, holding `shares[k]`, against the profile x."""
    quality, rates, exponent = game.quality, game.cost.rates[players], game.cost.exponent
    if isinstance(quality, CustomQuality) or (isinstance(quality, ScalingLawQuality) and exponent > 1):
        pay = (shares / rates)[:, None]
        return maximise(
            lambda z: pay * quality.own(players, z, x) - z**exponent, len(players), highest=highest
        )[0]
    # Left here: Example 2, linear in own effort, and Example 1 with linear costs, which is convex.
    full = quality.own(players, np.ones((len(players), 1)), x)[:, 0]
    return linear_reward_reply(shares * full, rates, exponent, highest=highest)


def linear_reward_reply(reward: Floats, rates: Floats, exponent: float, *, highest: bool = True) -> Floats:
    """The z in [0, 1] that maximises reward · z − rate · z^exponent."""
    if exponent == 1:
        return (at_least(reward, rates) if highest else ~at_least(rates, reward)).astype(float)
    return np.minimum(reward / (rates * exponent), 1) ** (1 / (exponent - 1))
