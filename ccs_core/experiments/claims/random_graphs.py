"""Checks of GCS on random games (Sections 5 and 6)."""

from collections.abc import Callable
from math import ceil, floor, isclose

import numpy as np

from ...design.equal import equal_allocation
from ...design.gcs import gcs
from ...equilibrium.provisional import greatest_equilibrium
from ...instances.random_games import random_game
from ...model.game import Game, PowerCost
from ...model.numbers import generator
from ..fast_trials import Point, Trials
from ..robustness import dropout
from ..study import STUDY, predicted_active, predicted_welfare
from ..sweep import SweepRow, sweep_points
from .audit import best_found, ceiling, greedy
from .finding import NEAR, Bench, Finding, expect, tally

SMALL_GAME, LARGE_GAME = 100, 1000
# Small games vary more, and cost less.
SMALL_TRIALS, LARGE_TRIALS = 100, 20
# The predictions are asymptotic. They are held to NEAR where they expect at least so many players to work.
CROWD = 100

Points = tuple[Point, ...]
Prediction = Callable[[int, float, float], float]


def with_even_costs(game: Game) -> Game:
    """Section 6's costs with their luck taken out, which is most of what sets a game apart from the limit."""
    return Game(game.quality, PowerCost((np.arange(game.n) + 0.5) / game.n**2))


def theorem_12(bench: Bench, *, draw: Callable[..., Game] = random_game, constant: float = 30) -> Finding:
    """The stated bound is 1 − `constant` / ((q̄r)³ N^¼). For uniform draws it is at its best at q̄r = ½."""
    large = draw(LARGE_GAME, 0.5, seed=bench.seed)
    small = [draw(SMALL_GAME, 0.2, seed=seed) for _, seed in bench.draws(3)]
    in_small = sum(greedy(game).welfare for game in small) / sum(best_found(game).welfare for game in small)
    welfare, best = greedy(large).welfare, best_found(large)
    at_most = welfare / best.welfare
    # Better shares settle a failure, while only a ceiling can settle a success.
    at_least = welfare / ceiling(large, best) if at_most >= 1 - NEAR else 0
    part = f"at least {floor(100 * at_least)}%" if at_least else f"at most {ceil(100 * at_most)}%"
    positive_from = (constant / 0.5**3) ** 4
    return tally(
        [at_least >= 1 - NEAR],
        f"GCS gets {part} of the best welfare among {large.n:,} creators, and at most "
        f"{ceil(100 * in_small)}% over a few small, sparse games. "
        f"The stated bound is untested, as it is negative below {positive_from / 1e9:.1f} billion creators.",
        caveat=positive_from > large.n,
        statistical=True,
    )


def corollary_13(
    bench: Bench, *, prediction: Prediction = predicted_welfare, draws: tuple[float, float] = (0.8, 1)
) -> Finding:
    """The caveat tries another distribution that Section 5 allows: q and g uniform on `draws`, with r = 1."""
    game, expected = (
        with_even_costs(random_game(LARGE_GAME, 0.8, seed=bench.seed)),
        prediction(LARGE_GAME, 0.8, 1),
    )
    reached = greedy(game)
    gap = max(abs(end / expected - 1) for end in (reached.welfare, ceiling(game, reached)))
    mean = generator(bench.seed).uniform(*draws, (SMALL_GAME, SMALL_GAME)).mean()
    excess = prediction(SMALL_GAME, 1, 2 * mean) / (SMALL_GAME * mean)
    return tally(
        [gap <= NEAR],
        f"Among {game.n:,} creators the best welfare is within {ceil(100 * gap)}% of the formula. "
        f"That needs a mean spillover of at most ½: at {mean:.1f}, it promises {excess:.1f} times what all "
        "together could make.",
        caveat=excess > 1,
        statistical=True,
    )


def corollary_14(bench: Bench, *, hidden_cost: float = 0, margin: float = 0) -> Finding:
    """The true costs exceed those that GCS is given by the part `hidden_cost`."""
    results, collapses = [], 0
    for rng, seed in bench.draws(25):
        game = random_game(SMALL_GAME, 0.5, seed=seed)
        allocation = gcs(game, margin=margin) if margin else greedy(game)
        paid, true = allocation.shares > 0, Game(game.quality, PowerCost(game.cost.rates * (1 + hidden_cost)))
        results.append(np.array_equal(greatest_equilibrium(true, allocation.shares).efforts, paid))
        if paid.any():
            collapses += dropout(game, allocation, int(rng.choice(np.flatnonzero(paid)))).active[-1] == 0
    return tally(
        results,
        f"True in {{count}} games. In {collapses} of them, everyone stops if one worker leaves.",
        caveat=collapses > len(results) / 2,
    )


def study(seed: int, points: Points) -> dict[tuple[Point, str], SweepRow]:
    """Section 6's rows, by setting and algorithm."""
    groups = {
        SMALL_TRIALS: [point for point in points if point.n <= SMALL_GAME],
        LARGE_TRIALS: [point for point in points if point.n > SMALL_GAME],
    }
    return {
        (Point(row.n, row.r, row.q_star), row.algorithm): row
        for trials, group in groups.items()
        if group
        for row in sweep_points(group, trials, seed, workers=1)
    }


def strays(seed: int, points: Points) -> set[str]:
    """The algorithms whose public function differs from the study's fast code, on one game a setting."""
    rows = {
        (row.n, row.r, row.q_star, row.algorithm): row for row in sweep_points(points, 1, seed, workers=1)
    }
    found = set()
    for point, game in zip(points, Trials(points, seed).games(0), strict=True):
        for name, allocation in (("gcs", gcs(game)), ("equal", equal_allocation(game))):
            row = rows[*point, name]
            # The fast code works in single precision.
            same_welfare = isclose(allocation.welfare, row.welfare_mean, rel_tol=1e-3)
            # Under equal shares hardly anyone works, so its outcomes alone would hide a fault.
            unequal = name == "equal" and not np.allclose(allocation.shares, 1 / game.n)
            if unequal or not same_welfare or allocation.equilibrium.active != row.active_mean:
                found.add(name)
    return found


def _audited_study(bench: Bench, points: Points, *algorithms: str) -> dict[tuple[Point, str], SweepRow]:
    differing = bench.shared(strays, points).intersection(algorithms)
    expect(not differing, f"the simulation disagreed with the library on {' and '.join(sorted(differing))}")
    return bench.shared(study, points)


def _tracking(bench: Bench, measure: str, prediction: Prediction, points: Points) -> Finding:
    rows, multiples, errors = _audited_study(bench, points, "gcs"), {}, {}
    for point in points:
        row, expected = rows[point, "gcs"], prediction(*point)
        multiples[point] = getattr(row, f"{measure}_mean") / expected
        allowance = 3 * getattr(row, f"{measure}_std") / row.trials**0.5 / expected
        errors[point] = abs(multiples[point] - 1) - allowance
    worst = max(points, key=errors.__getitem__)
    return tally(
        (errors[point] <= NEAR for point in points if predicted_active(*point) >= CROWD),
        f"Close to the formula at {{count}} settings with a crowd at work. With only "
        f"{predicted_active(*worst):.0f} expected to work, it is {multiples[worst]:.1f} times the formula.",
        caveat=errors[worst] > NEAR,
        statistical=True,
    )


def welfare_tracks_prediction(
    bench: Bench, *, prediction: Prediction = predicted_welfare, points: Points = STUDY
) -> Finding:
    return _tracking(bench, "welfare", prediction, points)


def active_tracks_prediction(
    bench: Bench, *, prediction: Prediction = predicted_active, points: Points = STUDY
) -> Finding:
    return _tracking(bench, "active", prediction, points)


def equal_allocation_loses(bench: Bench, *, points: Points = STUDY) -> Finding:
    rows = _audited_study(bench, points, "gcs", "equal")
    return tally(
        (rows[point, "gcs"].welfare_mean > rows[point, "equal"].welfare_mean for point in points),
        "GCS has more mean welfare at {count} settings. With equal shares, at most "
        f"{max(rows[point, 'equal'].active_mean for point in points):.1f} creators work on average.",
        statistical=True,
    )
