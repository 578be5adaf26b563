"""A reader's own rule, against closed forms and a dense scan of every effort."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import ccs_core as ccs
from ccs_core.explorer import Picture, Room

from ..exact import seeds

EFFORTS = np.linspace(0, 1, 20_001)


def power(r):
    return lambda made: ccs.Tullock().attention(made**r)


def split_prize(made):
    winners = made >= 0.3
    return winners / np.maximum(winners.sum(axis=-1, keepdims=True), 1)


# Each takes a stack of rows, for up to three players.
RULES = {
    "concave": power(0.5),
    "convex": power(1.5),
    "target": lambda made: (made >= 1 / np.pi) / 3,
    "split prize": split_prize,
    "stairs": lambda made: np.floor(37 * made) / 111,
    "cliff": lambda made: made * (made <= 0.27),
    "window": lambda made: (made + (abs(made - 0.21371) < 4e-4)) / 6,
    "help": lambda made: np.roll(made, 1, axis=-1) / 3,
}


def stacked(function, **options):
    return ccs.CustomMechanism(function, stacked=True, **options)


def rivals(n, cost, exponent=1):
    return ccs.Game(ccs.GraphQuality(np.ones(n), np.zeros((n, n))), ccs.PowerCost([cost] * n, exponent))


def drawn(rng):
    n = int(rng.integers(2, 4))
    graph = ccs.GraphQuality(rng.uniform(0.2, 0.5, n), rng.uniform(0, 0.25, (n, n)) * (1 - np.eye(n)))
    scaling = ccs.ScalingLawQuality(n, a=0.5, b=0.5, data_scale=0.5, prior_data=0.5)
    cost = ccs.PowerCost(rng.uniform(0.03, 0.4, n), rng.choice([1, 2]))
    return ccs.Game(graph if rng.random() < 0.7 else scaling, cost)


def scanned(game, function, x):
    tried = np.where(np.eye(game.n, dtype=bool), EFFORTS[:, None, None], x)
    best = (function(game.quality(tried)) - game.cost(tried)).max(axis=0).diagonal()
    return np.maximum(best - function(game.quality(x)) + game.cost(x), 0)


@given(seeds, st.sampled_from(list(RULES)))
@settings(max_examples=40)
def test_regret_is_at_least_what_a_scan_finds_and_little_more(seed, name):
    game = drawn(rng := np.random.default_rng(seed))
    x = rng.random(game.n)
    excess = ccs.regret(game, stacked(RULES[name]), x) - scanned(game, RULES[name], x)
    assert excess.min() > -1e-9 and excess.max() < 1e-4


@pytest.mark.parametrize("name", RULES)
def test_every_equilibrium_survives_a_scan(name):
    games = [drawn(np.random.default_rng(seed)) for seed in range(4)]
    searches = [(game, ccs.find_equilibrium(game, stacked(RULES[name]))) for game in games]
    gains = [scanned(game, RULES[name], search.efforts).max() for game, search in searches if search.found]
    assert len(gains) >= 2 and max(gains) < 1e-9


@pytest.mark.parametrize("n, r", [(2, 2), (3, 0.5), (40, 1)])
def test_a_power_contest_has_the_textbook_equilibrium(n, r):
    search = ccs.find_equilibrium(rivals(n, 0.8), stacked(power(r), steps=200))
    assert search.found and search.efforts == approx(r * (n - 1) / (n**2 * 0.8), rel=1e-6)


def test_like_rivals_may_settle_unalike():
    """Five cannot all work at r = 1.5, but up to three can while the others rest."""
    x = ccs.find_equilibrium(rivals(5, 1), stacked(power(1.5))).efforts
    k = np.count_nonzero(x)
    assert k in (2, 3) and x[x > 0] == approx(1.5 * (k - 1) / k**2)


def test_an_equilibrium_that_play_circles_is_found():
    drawn = ccs.random_game(3, 0.2, seed=6)
    game = ccs.Game(drawn.quality, ccs.PowerCost(20 * drawn.cost.rates))
    search = ccs.find_equilibrium(game, stacked(power(1)))
    assert search.found and search.efforts == approx(ccs.find_equilibrium(game, ccs.Tullock()).efforts)


def test_finding_none_is_called_evidence():
    search = ccs.find_equilibrium(rivals(2, 1), stacked(power(3)))
    assert search.outcome == "none found" and "only evidence" in search._repr_html_()
    assert search.regret == approx(scanned(rivals(2, 1), power(3), search.efforts).max(), abs=1e-6)


def test_a_custom_quality_under_a_custom_rule():
    """Each maximises x (1 + y) / 4 − x², so x = (1 + y) / 8."""
    game = ccs.Game(ccs.CustomQuality(2, lambda x: x * (1 + x[::-1]) / 2), ccs.PowerCost([1, 1], 2))
    rule = ccs.CustomMechanism(lambda made: made / 2, steps=100)
    assert ccs.find_equilibrium(game, rule).efforts == approx([1 / 7] * 2)
    assert ccs.best_response_dynamics(game, rule, [1, 1]).path[-1] == approx([1 / 7] * 2)


@pytest.mark.parametrize("passes, attained", [(np.greater_equal, True), (np.greater, False)])
def test_a_threshold_that_must_be_passed_has_no_least_effort(passes, attained):
    game, rule = (
        ccs.graph_game([0.7, 0.9], [[0, 0.1], [0.1, 0]], [0.2, 0.2]),
        stacked(lambda q: passes(q, 0.3) / 2),
    )
    reply = ccs.best_response(game, rule, 0, [0, 0])
    assert (reply.effort, reply.utility, reply.attained) == (approx(3 / 7), approx(0.5 - 0.6 / 7), attained)
    assert ccs.find_equilibrium(game, rule).found == attained


def test_winner_takes_all_written_out_is_outbid_and_cycles():
    game, rule = ccs.winner_takes_all_example(), stacked(ccs.WinnerTakesAll().attention, steps=100)
    reply = ccs.best_response(game, rule, 1, [2 / 3, 0])
    assert (reply.effort, reply.attained) == (approx(1 / 3), False)
    assert ccs.best_response_dynamics(game, rule, [0, 0], nudge=0.1).path[:, 1].max() > 0.5


@pytest.mark.parametrize(
    "parent, arguments",
    [(ccs.Tullock, ()), (ccs.WinnerTakesAll, ()), (ccs.ProvisionalAllocation, ([0.5, 0.5],))],
)
def test_a_subclass_keeps_its_short_cuts_only_with_its_parents_attention(parent, arguments):
    class Renamed(parent):
        pass

    class Changed(parent):
        def attention(self, qualities):
            return [qualities[1] / 2, qualities[1] / 4]

    patched = Renamed(*arguments)
    patched.attention = Changed(*arguments).attention
    game, x = ccs.graph_game([0.1, 0.1], [[0, 0], [0.8, 0]], [0.2, 0.2]), [0.5, 0.5]
    for mechanism in Changed(*arguments), patched:
        assert ccs.regret(game, mechanism, x) == approx([0, 0.0375], abs=1e-12)
        assert "attention 0.12" in Picture(game, x, mechanism, show="attention").svg()
    # Only a closed form takes so many players.
    shares = ([1 / 300] * 300,) * len(arguments)
    crowd, x = rivals(300, 0.5), np.linspace(0, 1, 300)
    assert (ccs.regret(crowd, Renamed(*shares), x) == ccs.regret(crowd, parent(*shares), x)).all()
    with pytest.raises(ValueError, match="players under a rule of your own must be from 1 to 200"):
        ccs.find_equilibrium(crowd, Changed(*shares))


def test_a_subclass_keeps_its_rule_when_its_shares_are_matched_by_name():
    class Squared(ccs.ProvisionalAllocation):
        def attention(self, qualities):
            return self.shares * qualities**2

    game = ccs.Game(rivals(2, 0.1).quality, ccs.PowerCost([0.1, 0.1]), ["ann", "bo"])
    regret = ccs.regret(game, Squared(pd.Series({"bo": 0.6, "ann": 0.2})), [0.5, 0.5])
    assert regret == approx([0.1, 0.4])


def test_a_rule_may_change_its_argument_and_reuse_its_result():
    out = np.zeros(2)

    def careless(qualities):
        qualities /= 2
        out[:] = qualities
        return out

    rows = np.array([[1, 0.5], [0.2, 0.4]])
    assert ccs.CustomMechanism(careless).attention(rows).tolist() == [[0.5, 0.25], [0.1, 0.2]]
    assert rows[0, 0] == 1


@pytest.mark.parametrize(
    "rule, cause",
    [
        (ccs.CustomMechanism(lambda q: q + 0.2), r"pays 1\.0\d* in all.*qualities \[0\.10\d* +0\.5 *\]"),
        (ccs.CustomMechanism(lambda q: q - 0.1), r"negative.*qualities \[0\. +0\.5\]"),
        (ccs.CustomMechanism(lambda q: [np.nan, 0]), r"NaN.*qualities \[0\. +0\.5\]"),
        (ccs.CustomMechanism(lambda q: [np.inf, 0]), "pays inf in all"),
        (ccs.CustomMechanism(lambda q: [0.5]), r"2 numbers.*\[0\.5\] at the qualities"),
        (ccs.CustomMechanism(lambda q: None), "2 numbers.*None"),
        (ccs.CustomMechanism(lambda q: [[0], 0]), "2 numbers"),
        (ccs.CustomMechanism(lambda q: np.float32(q / 2)), "in float64"),
        (stacked(lambda q: q / q.sum()), "axis=-1"),
        (np.sqrt, r"CustomMechanism\(function\)"),
        (ccs.Tullock, r"Tullock\(\)"),
    ],
)
def test_what_is_no_mechanism_is_refused_with_its_cause(rule, cause):
    with pytest.raises(ValueError, match=cause):
        ccs.regret(rivals(2, 0.5), rule, [0, 0.5])


def test_her_own_error_keeps_its_traceback():
    def broken(qualities):
        raise ValueError("mine")

    with pytest.raises(ValueError, match=r"^mine$") as caught:
        ccs.find_equilibrium(rivals(2, 0.5), ccs.CustomMechanism(broken))
    assert caught.traceback[-1].name == "broken"


@pytest.mark.parametrize("game", [ccs.tullock_example(), lambda n: rivals(n, 0.01)])
def test_a_room_plays_a_rule_written_out_as_it_plays_the_original(game):
    own, known = (
        list(Room().play(game, each, rounds=2))[-1]
        for each in (ccs.CustomMechanism(lambda made: list(ccs.Tullock().attention(made))), ccs.Tullock())
    )
    assert own.answers == known.answers and own.payoffs == approx(known.payoffs)
