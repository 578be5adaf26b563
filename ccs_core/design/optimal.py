"""The optimum of Problem (2), against which the paper's algorithms can be compared."""

import time
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..model.game import Game
from ..model.numbers import BUDGET, TOLERANCE, Flags, number
from . import branch_and_bound, local_search
from .allocation import Allocation, allocate, linear_graph, price, tight_shares
from .forest import NotAForest
from .forest_optimum import forest_optimum
from .gcs import gcs


def optimal_allocation(game: Game, time_limit: float = 60) -> Allocation:
    """The best shares for a graph game with linear costs, with a proved `upper_bound`.

    Forests are solved by HOP without a grid, and other games of up to 200 players by branch and
    bound. The bound equals the welfare once the optimum is proved. After `time_limit` seconds, or
    in a larger game, the result is the best found and the bound may lie above it.
    """
    linear_graph(game, "optimal_allocation")
    deadline = time.monotonic() + number("time_limit", time_limit, above=True)
    with suppress(NotAForest):
        chosen, bound = forest_optimum(game, deadline)
        return _with_bound(game, max(chosen, gcs(game).shares > 0, key=game.welfare), bound)

    small = game.n <= local_search.MAX_PLAYERS
    chosen = local_search.improved_set(game, deadline) if small else gcs(game).shares > 0
    bound = _knapsack_bound(game)
    if game.n <= branch_and_bound.MAX_PLAYERS:
        chosen, unexplored = branch_and_bound.branch_and_bound(game, chosen, deadline)
        bound = min(bound, unexplored)
    return _with_bound(game, chosen, bound)


def _with_bound(game: Game, chosen: Flags, bound: float) -> Allocation:
    allocation = allocate(game, tight_shares(game, np.flatnonzero(chosen).tolist()))
    proved = bound <= allocation.welfare * (1 + TOLERANCE)
    return replace(allocation, upper_bound=allocation.welfare if proved else bound)


def _knapsack_bound(game: Game) -> float:
    """The welfare if everyone had every spillover, and players could be bought in fractions."""
    slopes = linear_graph(game, "optimal_allocation").slopes(np.ones(game.n))
    prices = price(game.cost.rates, slopes)
    slopes, prices = slopes[prices <= BUDGET], prices[prices <= BUDGET]
    order = np.argsort(prices / slopes)
    spent, gained = np.append(0, prices[order].cumsum()), np.append(0, slopes[order].cumsum())
    return float(np.interp(BUDGET, spent, gained))
