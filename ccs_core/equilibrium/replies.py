"""Unchecked best responses: a numerical search for any mechanism, and short cuts for the paper's three."""

from itertools import product
from typing import Any

import numpy as np
from scipy import sparse

from ..model.game import Game
from ..model.mechanisms import Mechanism, guarded, kind_of
from ..model.numbers import TOLERANCE, Floats, Indices, whole
from ..model.quality import GraphQuality, ScalingLawQuality
from .maximise import Replies, maximise
from .provisional import linear_reward_reply, pra_replies
from .tullock import position_of, positions, tullock_replies
from .winner_takes_all import outbid, outbid_by_search, rivals_of, rivals_of_all

MAX_PLAYERS, CELLS_IN_CACHE = 200, 100_000
JUST_PAST, LEAST_JUMP = 3 * TOLERANCE, 1e-6
EVERYONE = slice(None)


def replies(game: Game, mechanism: Mechanism, x: Floats, who: Any = EVERYONE) -> Replies:
    """Everyone's best response to the profile x, or that of the player `who` to each row of x."""
    short_cuts = {"Tullock": _tullock, "WinnerTakesAll": _winner_takes_all, "ProvisionalAllocation": _pra}
    return short_cuts.get(kind_of(mechanism), _any_rule)(simplified(game, mechanism), mechanism, who, x)


def simplified(game: Game, mechanism: Mechanism) -> Game:
    """Scaling laws multiply all efforts by one factor, which a contest ignores: it sees Q_i = x_i."""
    quality = game.quality
    if not isinstance(quality, ScalingLawQuality) or kind_of(mechanism) not in ("Tullock", "WinnerTakesAll"):
        return game
    q = np.full(game.n, float(quality.slope(1) > 0))
    return Game(GraphQuality(q, sparse.csr_array((game.n, game.n))), game.cost)


def _any_rule(game: Game, mechanism: Mechanism, who: Any, x: Floats) -> Replies:
    rule, n = guarded(mechanism), game.n
    if steps := getattr(rule, "steps", None):
        whole("the number of players under a rule of your own", n, 1, MAX_PLAYERS)
    if who is not EVERYONE:
        return _searched(game, rule, steps, np.full(len(x), who), x)
    batches = np.array_split(np.arange(n), min(n, 1 + n * n * steps // CELLS_IN_CACHE) if steps else n)
    return _joined([_searched(game, rule, steps, players, x[None]) for players in batches])


def _searched(game: Game, rule: Mechanism, steps: int | None, players: Indices, profiles: Floats) -> Replies:
    own, rates = players[:, None, None] == np.arange(game.n), game.cost.rates[players]

    def made(z: Floats) -> Floats:
        return game.quality(np.where(own, z[..., None], profiles[:, None]))

    def paid(qualities: Floats) -> Floats:
        return rule.attention(qualities)[np.arange(len(players)), :, players]

    found = maximise(lambda z: paid(made(z)), rates, game.cost.exponent, game.quality.noise, steps=steps)
    if not steps:
        return found
    # A search ends just past a jump. If that is at a rival's quality or at a round number, we ask the rule
    # whether to tie with it is enough. If it is not, her best utility is only approached.
    there = made(found.effort[:, None])
    hers = there[own][:, None, None]
    mark = np.where(hers.round(4) > hers * (1 - JUST_PAST), np.minimum(hers.round(4), hers), hers)
    loss = paid(there) - paid(np.where(np.abs(there - hers) < JUST_PAST * hers, mark, there))
    return found._replace(attained=found.attained & ((loss[:, 0] < LEAST_JUMP) | (found.effort == 1)))


def _tullock(game: Game, mechanism: Mechanism, who: Any, x: Floats) -> Replies:
    if not isinstance(quality := game.quality, GraphQuality):
        return _any_rule(game, mechanism, who, x)
    position = positions(quality, x) if who is EVERYONE else position_of(quality, who, x)
    return tullock_replies(position, game.cost.rates[who], game.cost.exponent, game.n)


def _winner_takes_all(game: Game, mechanism: Mechanism, who: Any, x: Floats) -> Replies:
    if not isinstance(quality := game.quality, GraphQuality):
        asked = product(range(game.n), [x]) if who is EVERYONE else product([who], x)
        return Replies(*map(np.array, zip(*(outbid_by_search(game, *each) for each in asked), strict=True)))
    slopes, rates, exponent = quality.slopes(x), game.cost.rates, game.cost.exponent
    batches = rivals_of_all(quality, x) if who is EVERYONE else [(who, rivals_of(quality, who, x))]
    return _joined([outbid(slopes[..., i], rivals, rates[i], exponent, game.n) for i, rivals in batches])


def _pra(game: Game, mechanism: Any, who: Any, x: Floats) -> Replies:
    if who is EVERYONE:
        z = pra_replies(game, players := np.arange(game.n), mechanism.pay, x)
        best = mechanism.pay * game.quality._own(players, z[:, None], x)[:, 0] - game.cost(z)
        return Replies(z, best, np.ones(game.n, dtype=bool))
    if not isinstance(game.quality, GraphQuality):
        return _any_rule(game, mechanism, who, x)
    reward, rate = mechanism.pay[who] * game.quality.slopes(x)[:, who], game.cost.rates[who]
    z = linear_reward_reply(reward, rate, game.cost.exponent)
    return Replies(z, np.maximum(reward * z - rate * z**game.cost.exponent, 0), np.ones(len(z), dtype=bool))


def _joined(parts: list[Replies]) -> Replies:
    return Replies(*map(np.concatenate, zip(*parts, strict=True)))
