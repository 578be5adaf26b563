"""Global best responses and regret, under any mechanism.

Graph games have closed forms. Other qualities are searched numerically.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..model.game import Game
from ..model.mechanisms import Mechanism, ProvisionalAllocation, Tullock, check_mechanism, utilities
from ..model.numbers import TOLERANCE, Flags, Floats, at_least, profile, whole
from ..model.quality import GraphQuality, deviations
from .maximise import maximise
from .provisional import linear_reward_reply, pra_replies

JUMP = 1e-4
JUMP_WIDTH = 1e-8
NO_GAIN = 1e-12


@dataclass(frozen=True)
class Response:
    """The supremum of a player's `utility`.

    If it is not `attained`, efforts just above `effort` approach it, while `effort` itself earns less.
    """

    effort: float
    utility: float
    attained: bool


class Replies(NamedTuple):
    """One `Response` for each of many profiles."""

    effort: Floats
    utility: Floats
    attained: Flags


def best_response(game: Game, mechanism: Mechanism, player: int, efforts: ArrayLike) -> Response:
    """The best that `player` can do against the others' `efforts`. Her own entry is ignored."""
    check_mechanism(game, mechanism)
    player = whole("player", player, 0, game.n - 1)
    effort, utility, attained = replies(game, mechanism, player, profile(efforts, game.n)[None])
    return Response(float(effort[0]), float(utility[0]), bool(attained[0]))


def regret(game: Game, mechanism: Mechanism, efforts: ArrayLike) -> Floats:
    """Each player's best gain from deviating alone. All are zero exactly at an equilibrium."""
    check_mechanism(game, mechanism)
    x = profile(efforts, game.n)
    if isinstance(mechanism, ProvisionalAllocation):
        players = np.arange(game.n)
        z = pra_replies(game, players, mechanism.shares, x)
        best = mechanism.shares * game.quality.own(players, z[:, None], x)[:, 0] - game.cost(z)
    else:
        best = np.array([replies(game, mechanism, i, x[None]).utility[0] for i in range(game.n)])
    return np.maximum(best - utilities(game, mechanism, x), 0)


def is_equilibrium(game: Game, mechanism: Mechanism, x: Floats) -> bool:
    """Whether every effort is itself a best response.

    Small regret is not enough: it also vanishes on the way to a supremum that no effort attains.
    """
    current = utilities(game, mechanism, x)
    for i in range(game.n):
        reply = best_response(game, mechanism, i, x)
        gain = reply.utility - current[i]
        at_reply = abs(reply.effort - x[i]) <= 1e-5 * reply.effort and gain <= TOLERANCE
        indifferent = (x[i] == 0 or x[i] > 1e-3) and gain <= NO_GAIN * game.cost.rates[i]
        if not (reply.attained and (at_reply or indifferent)):
            return False
    return True


def payoff_curve(game: Game, mechanism: Mechanism, player: int, x: Floats, z: Floats) -> Floats:
    """The player's utility at each own effort z (..., m), against the profiles x (..., n)."""
    return utilities(game, mechanism, deviations(x, player, z))[..., player]


def replies(game: Game, mechanism: Mechanism, player: int, profiles: Floats) -> Replies:
    """`best_response` against each row of `profiles`, unchecked."""
    if not isinstance(game.quality, GraphQuality):
        return _searched(game, mechanism, player, profiles)

    # As her effort z grows, her quality is slope · z, and that of rival j is base_j + lift_j · z.
    rate, exponent = game.cost.rates[player], game.cost.exponent
    slope = game.quality.slopes(profiles)[:, player]
    resting = profiles.copy()
    resting[:, player] = 0
    base = game.quality(resting)
    lift = resting * (game.quality.spillovers @ (np.arange(game.n) == player).astype(float))
    base, lift = np.delete(base, player, axis=1), np.delete(lift, player, axis=1)

    # Each case gives the one effort to compare with resting, and the attention just above an edge.
    if isinstance(mechanism, ProvisionalAllocation):
        z = linear_reward_reply(mechanism.shares[player] * slope, rate, exponent)
        edge, prize = z, np.full(len(z), -np.inf)
    elif isinstance(mechanism, Tullock):
        z, edge, prize = _tullock(slope, base.sum(axis=1), slope + lift.sum(axis=1), rate, exponent)
    else:
        z, edge, prize = _winner_takes_all(slope, base, lift)

    rest, work = payoff_curve(game, mechanism, player, profiles, np.column_stack([0 * z, z])).T
    reached, approached = np.maximum(rest, work), prize - rate * edge**exponent
    attained = reached >= approached - NO_GAIN
    effort = np.where(work >= rest - TOLERANCE * rate, z, 0)
    return Replies(np.where(attained, effort, edge), np.where(attained, reached, approached), attained)


def _tullock(
    slope: Floats, base: Floats, growth: Floats, rate: float, exponent: float
) -> tuple[Floats, Floats, Floats]:
    """Attention is slope · z / (base + growth · z): concave, or flat after a jump if base is 0."""
    # Only the ratios matter, and taking them first keeps extreme units from overflowing.
    slope, base = np.array([slope, base]) / np.where(growth > 0, growth, 1)
    if exponent == 1:
        z = np.clip(np.sqrt(slope * base / rate) - base, 0, 1)
    else:
        z = np.zeros(len(slope))
        for step in 0.5 ** np.arange(1, 54):
            tried = z + step
            rising = slope * base > rate * exponent * tried ** (exponent - 1) * (base + tried) ** 2
            z = np.where(rising, tried, z)
        z[z > 1 - 1e-15] = 1
    return z, np.zeros(len(z)), np.where(base == 0, slope, -np.inf)


def _winner_takes_all(slope: Floats, base: Floats, lift: Floats) -> tuple[Floats, Floats, Floats]:
    """She ties at the effort that catches her last rival, and wins just above it."""
    slope = slope[:, None]
    gaining = ~at_least(lift, slope)
    always_tied = ~gaining & at_least(slope, lift) & (base == 0)
    catch = np.divide(base, slope - lift, out=np.where(always_tied, 0.0, np.inf), where=gaining)
    edge = np.minimum(catch.max(axis=1, initial=0), 1)
    prize = np.where(at_least(edge, 1), -np.inf, 1 / (1 + always_tied.sum(axis=1)))
    return edge, edge, prize


def _searched(game: Game, mechanism: Mechanism, player: int, profiles: Floats) -> Replies:
    rate = game.cost.rates[player]

    def payoff(z: Floats) -> Floats:
        return payoff_curve(game, mechanism, player, profiles, z)

    z, value = maximise(lambda z: payoff(z) / rate, len(profiles), precision=1e-11)
    # A peak that sits on a jump is the open end of a winning interval.
    below = payoff(np.maximum(z - JUMP_WIDTH, 0)[:, None])[:, 0]
    z[z > 1 - JUMP_WIDTH] = 1
    attained = (z == 1) | (value * rate - below < JUMP) | isinstance(mechanism, ProvisionalAllocation)
    return Replies(np.where(~attained & (z < JUMP_WIDTH), 0, z), value * rate, attained)
