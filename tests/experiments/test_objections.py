"""Our answers to the room's objections, against closed forms and limits."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import ccs_core as ccs
from ccs_core.experiments.claims import Bench, objections

from ..explorer.lessons import beats, defined_in


def by_hand_tullock(x1, x2):
    first = np.where(x1 > 0, 1 / (1 + 2 * x2), 0.5)
    return first - x1 / 4, 1 - first - x2 / 4


def by_hand_winner(x1, x2, tie=0.5):
    """Creator 1 gets this part of a `tie`."""
    first = np.where(abs(x1 - 2 * x2) < 1e-13, tie, x1 > 2 * x2)
    return first - x1 / 2, 1 - first - x2 / 2


def regrets(payoffs, first, second):
    """Against a fine grid, and at, just under and just over every effort at which a payoff can jump."""
    first, second = np.array(first), np.array(second)
    jumps = np.unique([0, *first / 2, *second * 2])
    tried = np.concatenate([np.linspace(0, 1, 4001), jumps - 1e-9, jumps, jumps + 1e-9]).clip(0, 1)
    now = [each.mean() for each in payoffs(first[:, None], second)]
    return (
        payoffs(tried[:, None], second)[0].mean(axis=1).max() - now[0],
        payoffs(first[:, None], tried)[1].mean(axis=0).max() - now[1],
    )


@pytest.mark.parametrize("trace", [0.1, 0.01, 0.001])
def test_under_tullock_regret_and_welfare_vanish_with_the_trace(trace):
    assert regrets(by_hand_tullock, [0, trace], [0.5]) == approx((trace / 8, 0), abs=1e-8)
    shown = defined_in(12)["lotteries"](ccs.tullock_example(), ccs.Tullock(), [0, trace], [0.5])
    assert shown == approx((trace / 8, trace / 2))


def test_under_tullock_no_lotteries_have_more_welfare_than_six_times_their_regret():
    rng = np.random.default_rng(0)
    for _ in range(50):
        first, second = rng.random((2, 3)) ** 3 * (rng.random((2, 3)) < 0.8)
        regret, welfare = defined_in(12)["lotteries"](ccs.tullock_example(), ccs.Tullock(), first, second)
        assert welfare <= 6 * regret + 1e-5
        assert regret == approx(max(regrets(by_hand_tullock, first, second)), abs=1e-4)


@pytest.mark.parametrize("steps", [5, 25, 50])
def test_under_winner_takes_all_regret_vanishes_with_the_steps_and_welfare_does_not(steps):
    lesson = defined_in(12)
    first, second = lesson["spread"](steps)
    assert regrets(by_hand_winner, first, second) == approx((1 / 4 / steps, 1 / 8 / steps), abs=1e-8)
    shown = lesson["lotteries"](ccs.winner_takes_all_example(), ccs.WinnerTakesAll(), first, second)
    assert shown == approx((1 / 4 / steps, 7 / 8 + 3 / 8 / steps), abs=1e-6)


def test_under_winner_takes_all_it_is_the_even_tie_that_leaves_no_equilibrium():
    first, second = defined_in(12)["spread"](100)
    second = second.clip(0, 0.5)
    assert max(regrets(lambda *x: by_hand_winner(*x, tie=0), first, second)) <= 1 / 400 + 1e-8
    assert regrets(by_hand_winner, first, second)[0] == approx(1 / 4, abs=1 / 400)


def near_the_limit(n, r):
    mean = r / 2 / n
    return ccs.graph_game(np.full(n, mean), mean * (1 - np.eye(n)), np.arange(1, n + 1) / n**2)


@pytest.mark.parametrize("r", [0.3, 0.5, 0.8])
def test_a_unique_equilibrium_has_half_the_team_and_a_quarter_of_the_welfare(r):
    game = near_the_limit(1000, r)
    greedy, chain = ccs.gcs(game), ccs.sequential_allocation(game)
    reached = ccs.least_equilibrium(game, chain.shares)
    assert ccs.least_equilibrium(game, greedy.shares).active == 0
    assert (greedy.equilibrium.active, reached.active) == approx((1000 * r, 500 * r), abs=1)
    assert reached.active == chain.equilibrium.active
    assert reached.welfare / greedy.welfare == approx(1 / 4, abs=0.003)


@pytest.mark.parametrize("e", [0.01, 0.05, 0.2, 0.4])
def test_the_margin_keeps_the_team_at_the_price_that_the_limit_gives(e):
    game, misjudged = near_the_limit(1000, 0.5), defined_in(12)["misjudged"]
    assert misjudged(game, e, 0)[1].active == 0
    runs = [misjudged(game, e, e / (1 - e), seed) for seed in range(10)]
    assert all(result.active == plan.equilibrium.active for plan, result in runs)
    kept = np.mean([result.welfare for _, result in runs]) / ccs.gcs(game).welfare
    # The mean of 1/(1 + u) is atanh(e)/e: so many more seem cheap than are.
    assert kept == approx(((1 - e) * np.arctanh(e) / e) ** 2, rel=0.02)


def test_the_scenes_crowd_bears_out_their_captions():
    def bars(name, beat=-1):
        return beats(name)[beat].chart.to_plotly_json()["data"][0]["x"]

    at_best, from_rest, chain, *_ = bars("least")
    assert from_rest == 0 and chain / at_best == approx(1 / 4, abs=0.02)
    assert bars("wrong_costs", -2) == [100, 0, 98, 98] and bars("wrong_costs") == [100, 0, 98]
    assert [bars("who_gains", beat)[2] for beat in range(3)] == approx([0, 1 / 2, 1 / 36], rel=0.06)


def test_the_folded_answers():
    lesson, game = defined_in(12), ccs.tullock_example()
    coins = [
        lesson["lotteries"](game, ccs.Tullock(), [0] * k + [1e-6] * (4 - k), [0.5])[0] for k in (1, 2, 3)
    ]
    assert [regret < 1e-6 for regret in coins] == [False, True, False]

    trio = ccs.graph_game([1 / 3] * 3, (1 - np.eye(3)) / 3, [0.15, 0.3, 0.45])
    offers = ccs.gcs(trio), ccs.sequential_allocation(trio)
    assert [offer.welfare for offer in offers] == approx([3, 4 / 3])
    assert [ccs.least_equilibrium(trio, offer.shares).welfare for offer in offers] == approx([0, 4 / 3])

    large = near_the_limit(1000, 0.5)
    offers = {margin: ccs.gcs(large, margin=margin) for margin in (0, 0.5, 0.8, 1, 1.25, 2)}
    assert max(offers, key=lambda margin: offers[margin].equilibrium.utilities.sum()) == 1
    assert offers[1].welfare / offers[0].welfare == approx(1 / 4, abs=0.003)


def overpaying(game, margin=0):
    return ccs.gcs(game, margin=margin + 0.001)


def deaf_to_the_margin(game, margin=0):
    return ccs.gcs(game)


def idle(game, margin=0):
    return ccs.gcs(game, margin=1e12)


def doubled_welfare(game, shares):
    found = ccs.greatest_equilibrium(game, shares)
    return replace(found, welfare=2 * found.welfare)


class NothingAtZero(ccs.Tullock):
    def attention(self, qualities):
        return super().attention(qualities) * qualities.any(axis=-1, keepdims=True)


class TiesGoToTheSecond(ccs.WinnerTakesAll):
    def attention(self, qualities):
        return 1.0 * (super().attention(qualities) > [0.5, 0])


@pytest.mark.parametrize(
    "row, name, broken",
    [
        (objections.coins, "Tullock", NothingAtZero),
        (objections.coins, "WinnerTakesAll", TiesGoToTheSecond),
        (objections.coins, "regret", lambda *given: 3 * ccs.regret(*given)),
        (objections.coordination, "least_equilibrium", ccs.greatest_equilibrium),
        (objections.coordination, "sequential_allocation", ccs.gcs),
        (objections.coordination, "gcs", idle),
        (objections.wrong_costs, "gcs", deaf_to_the_margin),
        (objections.wrong_costs, "gcs", idle),
        (objections.wrong_costs, "greatest_equilibrium", doubled_welfare),
        (objections.who_gains, "gcs", overpaying),
        (objections.who_gains, "gcs", idle),
    ],
)
def test_a_row_notices_a_broken_function(monkeypatch, row, name, broken):
    assert row(Bench()).verdict == "consistent"
    monkeypatch.setattr(objections, name, broken)
    assert row(Bench()).verdict in ("counterexample", "not reproduced")


def test_in_a_finite_crowd_the_lowest_price_so_far_beats_the_order_of_cost():
    """The figures are means over other draws, made apart from the lesson."""
    for n, draws, least, most in (100, 60, 0.35, 0.45), (400, 20, 0.25, 0.32):
        games = [ccs.random_game(n, 0.5, seed=seed) for seed in range(draws)]
        sure = sum(
            ccs.least_equilibrium(game, defined_in(12)["lowest_first"](game)).welfare for game in games
        )
        by_cost = sum(ccs.sequential_allocation(game).welfare for game in games)
        assert by_cost < sure and least < sure / sum(ccs.gcs(game).welfare for game in games) < most


@pytest.mark.parametrize("r, least, most", [(0, 0.42, 0.58), (0.05, 0.22, 0.38), (0.5, 0, 0.01)])
def test_wrong_costs_lose_nearly_everything_only_where_help_is_dense(r, least, most):
    games = [ccs.random_game(100, r, seed=seed) for seed in range(100)]
    kept = sum(defined_in(12)["misjudged"](game, 0.01, 0, k)[1].welfare for k, game in enumerate(games))
    assert least <= kept / sum(ccs.gcs(game).welfare for game in games) <= most
