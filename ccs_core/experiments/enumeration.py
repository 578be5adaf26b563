"""Answers by trying every set of players: slow, but independent of the algorithms that they check."""

import numpy as np

from ..design.allocation import linear_graph, price
from ..model.game import Game
from ..model.numbers import BUDGET, Floats, at_least, grid_steps, whole

MAX_PLAYERS = 16


def _profiles(game: Game) -> tuple[Floats, Floats]:
    """Every 0/1 profile, and the players' slopes at each."""
    n = whole("the number of players", game.n, 1, MAX_PLAYERS)
    x = (np.arange(2**n)[:, None] >> np.arange(n) & 1).astype(float)
    return x, linear_graph(game, "enumeration").slopes(x)


def enumerated_optimum(game: Game, epsilon: float | None = None) -> Floats:
    """The best shares of all, or among multiples of `epsilon`."""
    x, slopes = _profiles(game)
    shares = np.where(x > 0, price(game.cost.rates, slopes), 0)
    if epsilon is not None:
        shares = grid_steps(shares, epsilon) * epsilon
    return shares[np.where(shares.sum(axis=1) <= BUDGET, (x * slopes).sum(axis=1), -1).argmax()]


def enumerated_equilibria(game: Game, shares: Floats) -> Floats:
    """Every 0/1 equilibrium under provisional allocation, one to a row."""
    x, slopes = _profiles(game)
    reward, rates = shares * slopes, game.cost.rates
    return x[np.where(x > 0, at_least(reward, rates), at_least(rates, reward)).all(axis=1)]
