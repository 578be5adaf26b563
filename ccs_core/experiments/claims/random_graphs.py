"""Checks of GCS on random games (Sections 5 and 6)."""

from collections.abc import Callable

import numpy as np

from ...design.local_search import local_search
from ...instances.random_games import random_game
from ..robustness import dropout
from ..study import STUDY, predicted_active, predicted_welfare
from ..trial import Point
from .finding import Bench, Finding, tally

# The predictions are asymptotic. They are held to NEAR where they expect at least LARGE players to work.
LARGE, NEAR = 100, 0.1


def theorem_12(bench: Bench) -> Finding:
    def fraction(n: int, count: int) -> float:
        games = [random_game(n, 0.5, seed=seed) for _, seed in bench.draws(count)]
        solver = bench.optimal_allocation if n <= 24 else local_search
        return sum(bench.gcs(game).welfare for game in games) / sum(solver(game).welfare for game in games)

    small, medium, large = fraction(16, 40), fraction(100, 10), fraction(600, 3)
    # The bound 1 − 30 / ((q̄r)³ N^¼), at the most favourable q̄r of 1/2.
    positive_from = (30 / 0.5**3) ** 4
    return tally(
        (small < large, large >= 1 - NEAR),
        f"The bound is negative until N = {positive_from / 1e9:.1f} billion, so we test the trend. "
        f"At r = 0.5, GCS has {small:.0%} of the optimum at N = 16, and {medium:.0%} and {large:.0%} of "
        "local search at N = 100 and 600.",
        caveat=positive_from > 600,
        statistical=True,
    )


def corollary_13(bench: Bench) -> Finding:
    def multiple(n: int, r: float) -> float:
        return bench.study[n, r, 1, "gcs"].welfare_mean / predicted_welfare(n, r, 1)

    large, sparse = [multiple(1000, r) for r in (0.2, 0.5, 0.8)], multiple(100, 0.05)
    return tally(
        (abs(value - 1) <= NEAR for value in large),
        f"Read as a limit of welfare ÷ N. At N = 1000, GCS has {min(large):.2f} to {max(large):.2f} times "
        f"the formula. At N = 100 and r = 0.05 it has {sparse:.1f} times as much.",
        caveat=abs(sparse - 1) > NEAR,
        statistical=True,
    )


def corollary_14(bench: Bench) -> Finding:
    results, collapses = [], 0
    for rng, seed in bench.draws(200):
        game = random_game(100, 0.5, seed=seed)
        allocation = bench.gcs(game)
        paid = allocation.shares > 0
        results.append(np.array_equal(bench.greatest_equilibrium(game, allocation.shares).efforts, paid))
        if paid.any():
            collapses += dropout(game, allocation, int(rng.choice(np.flatnonzero(paid)))).active[-1] == 0
    return tally(
        results,
        f"True in {{count}} games. But one creator's departure unravels everyone in {collapses}.",
        caveat=collapses > len(results) / 2,
    )


def _tracking(bench: Bench, measure: str, prediction: Callable[[int, float, float], float]) -> Finding:
    def error(point: Point) -> float:
        """The relative gap that remains after allowing three standard errors."""
        row, expected = bench.study[*point, "gcs"], prediction(*point)
        allowance = 3 * getattr(row, f"{measure}_std") / row.trials**0.5
        return (abs(getattr(row, f"{measure}_mean") - expected) - allowance) / expected

    errors = {point: error(point) for point in STUDY}
    large = [error for point, error in errors.items() if predicted_active(*point) >= LARGE]
    others = [error for point, error in errors.items() if predicted_active(*point) < LARGE]
    return tally(
        (error <= NEAR for error in large),
        f"Within {NEAR:.0%} and sampling error at {{count}} settings with rq*N ≥ {LARGE}, and at "
        f"{sum(error <= NEAR for error in others)} of the other {len(others)}.",
        caveat=max(others) > NEAR,
        statistical=True,
    )


def welfare_tracks_prediction(bench: Bench) -> Finding:
    return _tracking(bench, "welfare", predicted_welfare)


def active_tracks_prediction(bench: Bench) -> Finding:
    return _tracking(bench, "active", predicted_active)


def equal_allocation_loses(bench: Bench) -> Finding:
    pairs = [(bench.study[*point, "gcs"], bench.study[*point, "equal"]) for point in STUDY]
    return tally(
        (greedy.welfare_mean > equal.welfare_mean for greedy, equal in pairs),
        "GCS has more mean welfare at {count} settings. Under Equal Allocation at most "
        f"{max(equal.active_mean for _, equal in pairs):.1f} creators work on average.",
        statistical=True,
    )
