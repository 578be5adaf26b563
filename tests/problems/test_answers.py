"""Each problem's check, on right answers other than the solution, and on likely mistakes."""

from functools import cache
from itertools import combinations, product

import numpy as np
import pytest

import ccs_core as ccs
from ccs_core.explorer import exercise

from ..driver import ROOT
from ..explorer.lessons import cells

SOURCE = ROOT / "notebooks/problems/source/problem_set.ipynb"


@cache
def solved():
    """What the teacher's copy defines. nbval runs the cells that only check."""
    scope = {}
    for cell in cells(SOURCE):
        if cell["cell_type"] == "code" and ".check(" not in cell["source"]:
            exec(cell["source"], scope)
    return scope


def solution(name):
    return lambda *arguments: solved()[name](*arguments)


price, best_reply, hop, referee = map(solution, ["price", "best_reply", "hop", "referee"])


def teams(game):
    return [team for size in range(game.n + 1) for team in combinations(range(game.n), size)]


def fits(game, team):
    return sum(price(game, i, team) for i in team) <= 1 + 1e-9


def welfare(game, team):
    return game.welfare([i in team for i in range(game.n)])


def price_that_changes_the_team(game, i, team):
    team.append(i)
    return game.cost.rates[[i]] / game.qualities([j in team for j in range(game.n)])[i]


def transposed(game):
    return ccs.graph_game(game.quality.intrinsic, game.quality.spillovers.T, game.cost.rates)


def largest_willing(game, shares):
    return [t for t in teams(game) if all(price(game, i, t) <= shares[i] + 1e-12 for i in t)][-1]


def rounds(game, shares, start, count=9, slack=1e-12):
    team = start
    for _ in range(count):
        team = [i for i in range(game.n) if price(game, i, team) <= shares[i] + slack]
    return np.array(team, dtype=int)


def best_of(grid, others_stay=False):
    def reply(game, rule, i, efforts):
        before = game.qualities(efforts)

        def utility(effort):
            efforts[i] = effort
            made = game.qualities(efforts)
            made = np.where(np.arange(game.n) == i, made, before) if others_stay else made
            return rule(made)[i] - game.cost.rates[i] * effort

        return max(grid, key=utility)

    return reply


def cheapest(game, order, first_failure=False):
    fitting = [fits(game, order[:k]) for k in range(game.n + 1)]
    k = [*fitting, False].index(False) - 1 if first_failure else np.flatnonzero(fitting)[-1]
    return tuple(ccs.tight_shares(game, order[:k]))


def joined(q, g, c, both_ways=True):
    def game(n, edges):
        helps = [
            [g * ((u, v) in edges or (both_ways and (v, u) in edges)) for v in range(n)] for u in range(n)
        ]
        return ccs.graph_game([q] * n, helps, [c] * n)

    return game


def hop_forwards(game, steps, rounded=np.ceil):
    """The best team so far, for each number of steps spent and each choice for the last creator."""
    best = {(0, False): (0, frozenset())}
    for i in range(game.n):
        before, best = best, {}
        for ((spent, _), (made, team)), works in product(before.items(), (False, True)):
            cost = price(game, i, team & {i - 1})
            state = spent + works * rounded(cost * steps - 1e-9), works
            made += works * game.cost.rates[i] / cost
            if state[0] <= steps and made > best.get(state, [-1])[0]:
                best[state] = made, team | {i} if works else team
    return max(best.values(), key=lambda each: each[0])[1]


def pair(g, c, q=0.5):
    return ccs.graph_game([q, q], [[0, g], [g, 0]], [c, c])


def by_help_for_cost(game):
    order = np.argsort(-game.quality.spillovers.sum(axis=0) / game.cost.rates)
    return [order[:k] for k in range(game.n + 1) if fits(game, order[:k])][-1]


def by_the_library(game, rule):
    play = ccs.best_response_dynamics(game, ccs.CustomMechanism(rule, steps=50), [1] * game.n, max_rounds=15)
    return play.path[-1] if play.outcome == "equilibrium" else "unsettled"


def one_round(game, rule):
    x = [1] * game.n
    for i in range(game.n):
        x[i] = best_reply(game, rule, i, x)
    return x


# For each problem: a second right answer, and then wrong ones, each with words from the check's remark.
ANSWERS = {
    1: [
        price_that_changes_the_team,
        (lambda game, i, team: price(transposed(game), i, team), "smaller share"),
        (lambda game, i, team: price(game, i, range(game.n)), "would not cover"),
        (
            lambda game, i, team: float(game.cost.rates[i]) / float(game.qualities([1] * game.n)[i] * 0),
            "Zero",
        ),
        (lambda game, i, team: "0.5", "one number"),
    ],
    2: [
        largest_willing,
        (lambda game, shares: rounds(game, shares, start=[]), "also has"),
        (lambda game, shares: rounds(game, shares, range(game.n), count=2), "over her share"),
        (lambda game, shares: rounds(game, shares, range(game.n), slack=0), "let a tie work"),
        (lambda game, shares: ccs.greatest_equilibrium(game, shares).efforts, "Return a team"),
    ],
    3: [
        best_of(np.linspace(1, 0, 131)),
        (best_of([0, 1]), "she could have"),
        (best_of(np.linspace(0, 1, 11)), "she could have"),
        (best_of(np.linspace(0, 1, 101), others_stay=True), "she could have"),
    ],
    4: [
        lambda game: cheapest(game, sorted(range(game.n), key=lambda i: (game.cost.rates[i], -i))),
        (lambda game: cheapest(game, game.cost.rates.argsort(), first_failure=True), "the 2 cheapest"),
        (lambda game: cheapest(game, (game.cost.rates / game.quality.intrinsic).argsort()), "cheapest"),
        (lambda game: ccs.gcs(game).shares[game.cost.rates.argsort()], "cheapest"),
        (lambda game: ccs.tight_shares(game, range(game.n)), "over 1"),
    ],
    5: [
        joined(0.1, 0.1, 0.1),
        (joined(0.1, 0.1, 0.1, both_ways=False), "is a clique"),
        (joined(0.1, 0.2, 0.1), "is no clique"),
    ],
    6: [
        hop_forwards,
        (lambda game, steps: hop_forwards(game, steps, rounded=np.round), "steps"),
        (lambda game, steps: hop(game, steps - 1), "one that fits"),
        (lambda game, steps: np.flatnonzero(ccs.nsr(game, 1 / steps).shares), "one that fits"),
    ],
    7: [
        lambda beta: ccs.graph_game([0.5, 0.001], [[0, beta / 2], [0, 0]], [0.505, 0.00001]),
        (lambda beta: pair(beta / 2, 0.1), "NSR keeps it"),
        (lambda beta: pair(beta, 0.255), "Help adds"),
        (lambda beta: pair(beta, 0.51, q=1), "over 1"),
    ],
    8: [
        by_help_for_cost,
        (lambda game: np.flatnonzero(ccs.gcs(game).shares), "1.00 times"),
        (lambda game: range(game.n), "over 1"),
    ],
    9: [by_the_library, (one_round, "regret"), (lambda game, rule: "unsettled", "play settles")],
}


@pytest.mark.parametrize("number", ANSWERS)
def test_another_right_answer_passes_and_each_mistake_is_named(number):
    right, *wrong = ANSWERS[number]
    check = solved()[f"problem_{number}"].check
    assert check(right), check(right)
    for attempt, words in wrong:
        mark = check(attempt)
        assert not mark and words in mark.remark, mark


@pytest.mark.parametrize(
    "rule, words",
    [
        (lambda qualities: [(each >= 0.3) / len(qualities) for each in qualities], "Right"),
        (lambda qualities: qualities, "over 1"),
        (lambda qualities: qualities / 4, "is PRA"),
        (ccs.Tullock().attention, "is tullock"),
        (lambda qualities: qualities * np.nan, "Look at my_rule"),
        (lambda qualities: 0 * qualities + 0.1, "the same"),
    ],
)
def test_her_rule_must_be_new_and_within_the_budget(rule, words):
    mark = solved()["on_trial"](rule).check(referee)
    assert words in mark.remark and bool(mark) == (words == "Right")


def test_near_misses_are_refused():
    names = solved()

    def without_forgiving(game):
        order = game.cost.rates.argsort()
        shares = (ccs.tight_shares(game, order[:k]) for k in range(game.n, -1, -1))
        return next(each for each in shares if each.sum() <= 1)

    def asks_only_the_first(game, rule):
        x = [1.0] * game.n
        for i in [*range(game.n)] * 20:
            x[i] = names["best_reply"](game, rule, i, x)
        return x if ccs.regret(game, ccs.CustomMechanism(rule), x)[0] <= 0.01 else "unsettled"

    assert not names["problem_4"].check(without_forgiving) and not names["problem_9"].check(
        asks_only_the_first
    )
    assert "Invent another" in names["on_trial"](names["tullock"]).check(referee).remark
    assert "Return a team" in names["problem_8"].check(lambda game: np.ones(game.n) / 2).remark


def test_trying_every_team_is_stopped_on_the_long_chain(monkeypatch):
    def slow(game, steps):
        while game.n == 40:
            pass
        return hop(game, steps)

    monkeypatch.setattr(exercise, "MAX_SECONDS", 0.5)
    mark = solved()["problem_6"].check(slow)
    assert "stopped" in mark.remark and "a game of 40" in mark.remark and mark.case[0].n == 40
