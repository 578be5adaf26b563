"""Global best responses and regret, under any mechanism."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..model.game import Game, profile
from ..model.mechanisms import Mechanism, fitted, utilities
from ..model.numbers import TOLERANCE, Floats, whole
from ..model.quality import GraphQuality, deviations
from .maximise import blur
from .replies import replies, simplified
from .tullock import NO_GAIN

# How near an effort must be to its reply, relative to its size, and the efforts that count as tiny.
CLOSE, TINY = 1e-5, 1e-3


@dataclass(frozen=True)
class Response:
    """A player's best `effort`, and the `utility` that it brings her: attention less cost.

    If it is not `attained`, efforts just above `effort` come as near to that utility as she likes, while
    `effort` itself earns less. Here 0.3 only ties with the rival, and anything more wins:

    >>> import ccs_core as ccs
    >>> ccs.best_response(ccs.winner_takes_all_example(), ccs.WinnerTakesAll(), 1, [0.6, 0])
    Response(effort=0.3, utility=0.85, attained=False)
    """

    effort: float
    utility: float
    attained: bool


def best_response(game: Game, mechanism: Mechanism, player: int, efforts: ArrayLike) -> Response:
    """The best that one player of `game` can do under `mechanism`, such as `Tullock()`.

    `player` is her index, from 0. `efforts` has one effort for each player, and her own is ignored.

    >>> import ccs_core as ccs
    >>> ccs.best_response(ccs.tullock_example(), ccs.ProvisionalAllocation([0.5, 0.5]), 1, [1, 0])
    Response(effort=1.0, utility=0.25, attained=True)
    """
    mechanism = fitted(game, mechanism)
    player = whole("player", player, 0, game.n - 1)
    effort, utility, attained = replies(game, mechanism, profile(game, efforts)[None], player)
    return Response(float(effort[0]), float(utility[0]), bool(attained[0]))


def regret(game: Game, mechanism: Mechanism, efforts: ArrayLike) -> Floats:
    """The most that each player of `game` could gain under `mechanism`, if she alone left these `efforts`.

    All are zero exactly at a pure equilibrium.

    >>> import ccs_core as ccs
    >>> ccs.regret(ccs.tullock_example(), ccs.ProvisionalAllocation([0.5, 0.5]), [1, 0]).tolist()
    [0.0, 0.25]
    """
    mechanism, x = fitted(game, mechanism), profile(game, efforts)
    game = simplified(game, mechanism)
    return np.maximum(replies(game, mechanism, x).utility - utilities(game, mechanism, x), 0)


def is_equilibrium(game: Game, mechanism: Mechanism, x: Floats) -> bool:
    return verdict(game, mechanism, x)[0]


def verdict(game: Game, mechanism: Mechanism, x: Floats) -> tuple[bool, float]:
    """Whether nobody has regret and every effort is itself a best response, and the largest regret.

    Small regret is not enough: it also vanishes on the way to a supremum that no effort attains.
    """
    game = simplified(game, mechanism)
    effort, utility, attained = replies(game, mechanism, x)
    gain = utility - utilities(game, mechanism, x)
    noise, larger, worst = game.quality.noise, np.maximum(x, effort), max(0.0, float(gain.max()))
    rounding, cost = noise * np.abs(utility), game.cost(larger)
    if blur(noise):
        gain = np.where(gain <= rounding + noise * cost, 0, gain)
    at_reply = (np.abs(effort - x) <= max(CLOSE, blur(noise)) * effort) & (gain <= TOLERANCE)
    indifferent = ((x == 0) | (x > TINY)) & (gain <= NO_GAIN * np.minimum(game.cost.rates, 1))
    # A tiny effort can hang on the last digits of a rival's, so its gain is judged by the cost at stake.
    balanced = gain + rounding <= np.minimum(CLOSE * cost, NO_GAIN)
    if not isinstance(game.quality, GraphQuality):
        # A search by value cannot place a peak that is lower than the rounding of her utility.
        balanced |= (gain <= rounding) & (np.abs(effort - x) <= effort / 100)
    balanced &= (x > 0) & (larger <= TINY)
    return bool((attained & (at_reply | indifferent | balanced)).all()), worst


def payoff_curve(game: Game, mechanism: Mechanism, player: int, x: Floats, z: Floats) -> Floats:
    """The player's utility at each own effort z (..., m), against the profiles x (..., n)."""
    return utilities(game, mechanism, deviations(x, player, z))[..., player]
