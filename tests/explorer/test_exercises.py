"""The answers folded under the lessons' exercises, and the figures in their prose, against the library."""

from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from pytest import approx

import ccs_core as ccs
from ccs_core.equilibrium.complementarity import cross_partial
from ccs_core.experiments.relaxation import theorem_9

from .lessons import defined_in, panels, view_at

NONE = np.zeros((2, 2))


def test_01_spillovers():
    assert "0.600, against 0.300" in view_at("tilt", others=0.75).headline
    quality = ccs.ScalingLawQuality(2, a=0.1, b=0.9, data_scale=0.01, prior_data=0.05, alpha=0.45)
    assert np.sign(cross_partial(quality, np.array([[1, 0.39], [1, 0.41]]), 0, 1)).tolist() == [-1, 1]


def test_02_instability():
    for x1 in (0.01, 1):
        assert ccs.best_response(ccs.tullock_example(), ccs.Tullock(), 1, [x1, 0]).effort == approx(
            0.914, abs=5e-4
        )
    games = [ccs.graph_game([1, 1], NONE, [c, c]) for c in (0.5, 0.51)]
    assert [ccs.find_equilibrium(game, ccs.WinnerTakesAll()).found for game in games] == [True, False]
    for q2 in (0.01, 0.5):
        view = view_at("contest", q2=q2)
        assert (
            view.headline.startswith("There is an equilibrium")
            and not view.figures[0]["layout"]["annotations"]
        )
    assert "The jump" in view_at("contest").figures[0]["layout"]["annotations"][1]["text"]


def test_03_pra():
    game = ccs.graph_game([0.55, 0.25, 0.2], 0.2 * (1 - np.eye(3)), [0.15] * 3)
    assert [ccs.greatest_equilibrium(game, [0.3, 0.3, p]).active for p in (0.24, 0.25)] == [1, 3]
    assert [ccs.least_equilibrium(game, [0.3, p, 0.3]).active for p in (0.33, 0.34)] == [1, 3]


def test_03_tullock_always_has_a_negative_region():
    for q, g12, g21 in product((0.05, 0.5), (0, 0.25, 0.5), (0, 0.25, 0.5)):
        assert view_at("signs", q=q, g12=g12, g21=g21).figures[0]["data"][0]["z"].min() == -1


def test_04_hardness():
    assert ccs.tight_shares(ccs.clique_game(nx.path_graph(3)), range(3)).sum() == approx(4 / 3)
    petersen = nx.petersen_graph()
    assert ccs.optimal_allocation(ccs.clique_game(petersen)).welfare == approx(0.4)
    for pair in set(combinations(petersen, 2)) - set(petersen.edges):
        assert ccs.optimal_allocation(ccs.clique_game(nx.Graph([*petersen.edges, pair]))).welfare == approx(
            0.9
        )


def test_05_bounded_spillovers():
    assert [theorem_9(ccs.theorem_9_example(beta), 0.01).stated.holds for beta in (0.079, 0.08)] == [
        True,
        False,
    ]
    for epsilon in (0.01, 0.001, 0.0001):
        case = theorem_9(ccs.theorem_9_example(), epsilon)
        assert (case.ratio, case.promised) == approx((0.45, 0.91), abs=0.005)
        assert [step.holds for step in (*case.steps, case.repaired)] == [True, False, True, True]


def test_06_hop():
    assert ccs.hop(ccs.random_tree_game(60), 0.1).equilibrium.active == 10
    apart = ccs.random_tree_game(15, "binary", 0)
    assert ccs.hop(apart, 0.02).welfare == approx(ccs.nsr(apart, 0.02).welfare)
    assert [trace["name"] for trace in view_at("hop", strength=0).figures[1]["data"]] == [
        "she has no parent",
        "chosen",
    ]
    halves = ccs.graph_game([1, 1], NONE, [0.5, 0.5])
    assert [ccs.hop(halves, epsilon).equilibrium.active for epsilon in (0.5, 0.2)] == [2, 1]


def test_07_gcs():
    game = ccs.random_game(2000, 0.8)
    assert ccs.budget_needed(game)[[799, 1599]] == approx([0.5, 1], rel=0.08)
    half, _, whole, _ = ccs.sweep(n=[1000], r=[0.4, 0.8], trials=30, workers=1)
    assert whole.welfare_mean / half.welfare_mean == approx(8, rel=0.08)
    assert 1 - ccs.gcs(game, margin=0.1).welfare / ccs.gcs(game).welfare == approx(0.17, abs=0.03)


@pytest.mark.parametrize("strength, applies", [(0, True), (1, False)])
def test_08_your_network(strength, applies):
    welfare = {row[0]: row[1] for row in view_at("yours", strength=strength).table if len(row) > 1}
    assert (welfare["HOP"] != "–") == applies and float(welfare["Local search"]) >= float(welfare["GCS"])


def test_05_a_faint_helper():
    case = theorem_9(defined_in(5)["bounded"]("faint", 0.1), 0.01)
    assert (case.beta, case.nsr.welfare, case.best.welfare) == approx((0.1, 0.001, 0.551))
    assert case.within_budget is None and case.repaired.holds
    tight = theorem_9(ccs.theorem_9_example(), 0.01).within_budget
    assert tight.left == approx(tight.right)


def test_10_contests():
    market, mechanisms = defined_in(10)["market"], defined_in(10)["mechanisms"]
    everyone = np.ones(100)
    assert market().welfare(everyone) / 100 == approx(0.25, abs=0.01)
    assert market(own=0.01).qualities(everyone) == approx(ccs.random_game(100, 0.5).qualities(everyone))
    whole, half = mechanisms(market()), mechanisms(market(q_star=0.5))
    assert half["tullock"].efforts == approx(whole["tullock"].efforts)
    assert half["normalised"].equilibrium.active == whole["normalised"].equilibrium.active == 100
    assert half["optimal"].equilibrium.active / whole["optimal"].equilibrium.active == approx(0.5, abs=0.1)

    assert defined_in(10)["pra_wins"].beats()[1].table[1:] == [
        ["Tullock", "0.13", "0.31", "0.44"],
        ["PRA", "1.50", "0.00", "0.00"],
    ]

    presets = panels()["duel"][1].presets
    assert [view_at("duel", **preset).headline.split(",")[0] for preset in list(presets.values())[:3]] == [
        "Tullock beats the best PRA found",
        "PRA beats Tullock",
        "PRA and Tullock tie",
    ]
    assert "circles" in view_at("duel", **presets["Play that circles"]).table[2][1].text


def test_11_open_questions():
    lesson = defined_in(11)
    for g, mixed in (0.49, 1.98), (0.5, 2):
        helps = np.kron(np.eye(2), [[0, 0.5], [0.5, 0]])
        helps[0, 2] = helps[2, 0] = g
        game = ccs.graph_game([0.5] * 4, helps, [0.25, 0.75] * 2)
        assert (game.welfare([1, 0, 1, 0]), game.welfare([1, 1, 0, 0])) == approx((mixed, 2))
    play = ccs.best_response_dynamics(lesson["replacing"](1), ccs.ProvisionalAllocation([0.2, 0.5]), [1, 1])
    assert play.outcome == "equilibrium" and play.path[-1].tolist() == [0, 1]
    needed, welfare = lesson["cheapest_teams"](lesson["trio"])
    assert (*needed, *welfare) == approx((0, 1, 3 / 2, 2, 0, 1 / 3, 4 / 3, 3))
    assert [lesson["team_sizes"](needed, 1 + b * welfare / 3)[0] for b in (4.4, 4.5)] == [1, 3]


@pytest.mark.parametrize("seed", range(5))
def test_11_the_table_of_teams_matches_their_prices(seed):
    game = ccs.two_communities(9, 0.8, 0.3, seed=seed)
    table, (left, right) = defined_in(11)["welfare_by_team"](game)
    for a, b in np.ndindex(table.shape):
        shares = ccs.tight_shares(game, [*left[:a], *right[:b]])
        assert table[a, b] == approx(game.welfare(shares > 0) * (shares.sum() <= 1))


@pytest.mark.parametrize("power", [1, 2])
def test_11_the_circling_game_breaks_assumption_1_and_harms_nobody(power):
    signs = ccs.check_assumptions(defined_in(11)["replacing"](power).quality)
    assert signs.negative_cross_partial and not signs.negative_spillover


def test_11_the_trap_is_marked_between_its_thresholds():
    trap = defined_in(11)["trap"]
    pulls = 0, 35, 45, 60, 70, 80  # The limit's thresholds are 40 and 62.5.
    assert [b for b in pulls if "**trap**" in trap.beats(b=b)[1].caption] == [45, 60]


def test_11_gain_and_loss_match_a_game_with_no_luck():
    n, across, e = 1000, 0.2, 0.4
    helps = np.kron([[1, across], [across, 1]], np.ones((n // 2, n // 2))) * (1 - np.eye(n)) / 2 / n
    game = ccs.graph_game(np.full(n, 1e-9), helps, np.tile(np.arange(n // 2) + 0.5, 2) * 2 / n**2)

    def team(a, b):
        shares = ccs.tight_shares(game, [*range(a), *range(n // 2, n // 2 + b)])
        return np.array([game.welfare(shares > 0), shares.sum() ** 2])

    ratios = team(round(250 * (1 + e)), round(250 * (1 - e))) / team(250, 250)
    assert ratios == approx(defined_in(11)["leaning"](across, e), rel=0.002)


def test_11_the_limit_has_its_threshold_at_a_third():
    limit = defined_in(11)["in_the_limit"]
    assert limit(0) == approx((1, 0.5), abs=1e-3) and limit(1 / 3) == limit(1) == (0.5, 1)
    assert limit(0.32)[0] > 0.5 and limit(0.1) == approx((0.99, 0.66), abs=0.01)
