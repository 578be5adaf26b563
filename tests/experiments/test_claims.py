"""Every verdict follows its claim: it changes when the claim is made false, and when it is made true."""

import inspect
from functools import cache

import numpy as np
import pytest

import ccs_core as ccs
from ccs_core.experiments.claims import CLAIMS, Bench
from ccs_core.experiments.fast_trials import Point
from ccs_core.experiments.study import predicted_active, predicted_welfare
from ccs_core.instances.reductions import bounded_clique_game

BENCH = Bench(seed=1)
ROWS = {claim.result: claim for claim in CLAIMS}
FAILED = ("counterexample", "not reproduced")


@cache
def as_stated(result):
    return ROWS[result].check(BENCH)


def with_costs(game, rates):
    return ccs.Game(game.quality, ccs.PowerCost(rates * np.ones(game.n)))


def cheaper(make, factor):
    def changed(*arguments, **options):
        game = make(*arguments, **options)
        return with_costs(game, game.cost.rates * factor)

    return changed


def crowding(n, r, seed):
    """Any other worker ruins my quality, so each creator alone is an equilibrium."""
    quality = ccs.CustomQuality(n, lambda x: x * np.where(np.eye(n), 1, 1 - x).prod(axis=1))
    return ccs.Game(quality, ccs.PowerCost(np.full(n, 0.01)))


def for_normalised(quality):
    return lambda n, r, seed: ccs.Game(ccs.CustomQuality(2, quality), ccs.PowerCost([0.4, 0.4]))


CROWDS = (Point(300, 0.8, 1),)

# For each row, changes to the game, the distribution or the formula, each of which makes its claim false.
MADE_FALSE = {
    "Lemma 3": [{"data": (0.1, 0.5)}],
    "Proposition 4": [
        {"under_winner": lambda: ccs.graph_game([1, 1], np.zeros((2, 2)), [0.5, 0.5])},
        {"under_tullock": lambda: ccs.graph_game([0.5, 0.01], [[0, 0], [1, 0]], [0.25, 0.25])},
    ],
    "Lemma 15": [{"draw": crowding}],
    "Theorem 5": [{"draw": crowding}],
    "Theorem 6": [{"least_slope": 0.01}, {"budget": 2}],
    "Theorem 7": [{"reduction": cheaper(ccs.clique_game, 0.8)}],
    "Corollary 8": [{"reduction": cheaper(ccs.clique_game, 0.8)}],
    "Theorem 9": [{"beta": 0.15}],
    "Lemma 10": [{"others": 1}],
    "Theorem 12": [{"draw": lambda n, r, seed: ccs.two_communities(n, r, 0, seed=seed)}],
    "Corollary 13": [{"prediction": lambda *point: 1.15 * predicted_welfare(*point)}],
    "Corollary 14": [{"hidden_cost": 1e-6}],
    "Lemma 16": [{"reduction": cheaper(ccs.clique_game, 0.7)}],
    "Theorem 17": [{"reduction": cheaper(ccs.knapsack_game, 0.9)}],
    "Theorem 11": [{"finer": 10}],
    "Section 6: welfare": [{"prediction": lambda *point: 1.2 * predicted_welfare(*point)}],
    "Section 6: workers": [{"prediction": lambda *point: 1.2 * predicted_active(*point)}],
    "Section 6: baseline": [{"points": (Point(1, 0.5, 1),)}],
    "Lemma 22": [{"power": 0.4}, {"power": 0.6}],
    "Lemma 23": [{"costs": np.ones_like}, {"costs": lambda uniform: 0.8 * uniform}],
    "Lemma 24": [{"loss": 1}],
    "Lemma 25": [{"loss": 25, "constant": 25}],
    "Lemma 25, mended": [{"constant": 23}, {"constant": 49}],
    "The grid breaks both repairs": [{"epsilon": 0.01}],
    "Lemma 26": [{"loss": 2}],
    "Lemma 27": [{"loss": 24}],
    "Lemma 28": [{"multiple": 2.1}],
    "Lemma 29": [{"loss": 0.25}],
    "Lemma 30": [{"multiple": 1.9}],
    "Lemma 31": [{"multiple": 8}],
    "Tullock settles": [{"draw": lambda n, r, seed: ccs.tullock_example()}],
    "Winner-Takes-All does not": [{"intrinsic": (0,)}],
    "A contest can win": [{"draw": lambda n, r, seed: ccs.random_game(n, 0.95, seed=2)}],
    "PRA spends better": [{"draw": lambda n, r, seed: with_costs(ccs.random_game(n, r, seed=seed), 0.2 / n)}],
    "PRA can win": [{"own": 0.2, "spillover": 0}],
    "Normalised PRA": [
        {"draw": for_normalised(lambda x: np.full(2, x.mean()))},
        {"draw": for_normalised(lambda x: 2 * x - x**2)},
        {"draw": cheaper(ccs.random_game, 4)},
    ],
    "NSR has no ratio": [{"example": ccs.no_ratio_example}],
    "What NSR guarantees": [{"extra": 0.5}, {"part": 0.51}],
    "No algorithm does better": [
        {"reduction": lambda graph, k, *rest: bounded_clique_game(graph, k - 1, *rest)}
    ],
    "Our ceilings": [{"part": 0.99}],
    "Two communities": [{"threshold": 0.3}, {"threshold": 0.36}, {"apart": 0.7}],
    "Without Assumption 1": [{"power": 2}, {"convex": 1}],
    "Growing traffic": [{"traffic": lambda welfare: 1000 * (welfare < 0.15)}, {"rho": 0.6}],
    "Tossing coins": [
        {"under_tullock": lambda: ccs.graph_game([0.5, 0.01], [[0, 0], [1, 0]], [0.25, 0.25])},
        {"under_winner": lambda: ccs.graph_game([1, 1], np.zeros((2, 2)), [0.5, 0.5])},
        {"under_winner": lambda: ccs.graph_game([1, 2], np.zeros((2, 2)), [1, 0.5])},
    ],
    "The least equilibrium": [{"margin": 20}, {"part": 0.27}, {"part": 0.23}],
    "Wrong costs": [{"error": 0}, {"margin": lambda e: e}, {"power": 1}, {"power": 3}],
    "Who gains": [{"margin": 0.001}, {"about": 0.25}],
}

# The rows that are not green: the verdict, and a change that mends what is wrong or meets the caveat.
MADE_TRUE = {
    "Theorem 9": ("counterexample", [{"beta": 0}, {"epsilon": 0.2}]),
    "Lemma 22": ("slip", [{"power": 1}]),
    "Lemma 25": ("counterexample", [{"constant": 25}, {"loss": 60}]),
    "Lemma 29": ("slip", [{"multiple": 2}]),
    "Lemma 31": ("slip", [{"multiple": 0.5}]),
    "Theorem 6": ("caveat", [{"rival": lambda made: 2 * made - made**2}]),
    "Theorem 12": ("caveat", [{"constant": 0.01}]),
    "Corollary 13": ("caveat", [{"draws": (0, 0.9)}]),
    "Corollary 14": ("caveat", [{"margin": 0.3}]),
    "Section 6: welfare": ("caveat", [{"points": CROWDS}]),
    "Section 6: workers": ("caveat", [{"points": CROWDS}]),
    "Lemma 24": ("caveat", [{"printed": 1}]),
    "Lemma 26": ("caveat", [{"power": 1}]),
    "Lemma 30": ("caveat", [{"printed": 1}]),
    "Normalised PRA": ("caveat", [{"draw": lambda n, r, seed: ccs.random_game(n, 0, seed=seed)}]),
}


@pytest.mark.parametrize("result", ROWS)
def test_each_row_has_its_verdict_and_a_way_to_change_it(result):
    verdict, mended = MADE_TRUE.get(result, ("consistent", []))
    assert as_stated(result).verdict == verdict and as_stated(result).instances > 0
    assert MADE_FALSE[result] and (mended or verdict == "consistent")
    hypotheses = set(inspect.signature(ROWS[result].check).parameters) - {"bench"}
    assert hypotheses <= {name for change in MADE_FALSE[result] + mended for name in change}


@pytest.mark.parametrize(
    "result, change", [(result, change) for result, changes in MADE_FALSE.items() for change in changes]
)
def test_a_false_claim_fails(result, change):
    found = ROWS[result].check(BENCH, **change)
    # Without Assumption 1, the library refuses to name a greatest equilibrium.
    assert found.verdict in FAILED or (result, found.verdict) == ("Theorem 5", "our fault")


@pytest.mark.parametrize(
    "result, change", [(result, change) for result, (_, changes) in MADE_TRUE.items() for change in changes]
)
def test_a_mended_claim_is_consistent(result, change):
    assert ROWS[result].check(BENCH, **change).verdict == "consistent"
