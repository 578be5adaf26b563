"""A fault in a public function turns red the rows that speak of it."""

import sys
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import ccs_core as ccs
from ccs_core.design.allocation import allocate
from ccs_core.experiments.claims import Bench
from ccs_core.experiments.fast_trials import Point

from .test_claims import FAILED, ROWS, as_stated

SECTION_6 = ["Section 6: welfare", "Section 6: workers", "Section 6: baseline"]
NSR = ["Theorem 9", "Lemma 10", "NSR has no ratio", "What NSR guarantees", "The grid breaks both repairs"]
TULLOCK = ["Tullock settles", "A contest can win", "PRA spends better", "PRA can win"]


def times(factor):
    return lambda real, *arguments: factor * real(*arguments)


def hires_the_dearest(_, game, margin=0):
    dearest = np.argsort(-game.cost.rates)
    offers = (ccs.tight_shares(game, dearest[:k]) for k in range(min(game.n, 20), -1, -1))
    return allocate(game, next(shares for shares in offers if shares.sum() <= 1))


def with_a_tenth_less(real, game, *arguments, **options):
    """It chooses as if each cost were a tenth higher, so its shares work, but are not the best."""
    dearer = ccs.Game(game.quality, ccs.PowerCost(1.1 * game.cost.rates, game.cost.exponent))
    return allocate(game, real(dearer, *arguments, **options).shares)


def pays_nobody(real, game, *arguments, **options):
    return allocate(game, np.zeros(game.n))


def boasts(real, *arguments, **options):
    found = real(*arguments, **options)
    return replace(found, equilibrium=replace(found.equilibrium, welfare=1.05 * found.welfare))


def takes_costs_for_linear(real, game, epsilon):
    return allocate(game, real(ccs.Game(game.quality, ccs.PowerCost(game.cost.rates)), epsilon).shares)


def nothing_at_zero(real, contest, qualities):
    return real(contest, qualities) * qualities.any(axis=-1, keepdims=True)


def third_envies_second(real, pra, qualities):
    return real(pra, qualities) * (1 - 0.9 * np.array([0, 0, 1]) * qualities[..., [1]])


def says(**fields):
    return lambda real, *arguments, **options: replace(real(*arguments, **options), **fields)


FAULTS = [
    ("upper_bound", times(0.5), ["Theorem 12", "Corollary 13", "A contest can win", "Our ceilings"]),
    ("gcs", hires_the_dearest, [*SECTION_6, "Theorem 12", "Corollary 13", "Corollary 14", "Two communities"]),
    ("gcs", with_a_tenth_less, [*SECTION_6, "Corollary 8", "Corollary 14", "Growing traffic"]),
    ("gcs", hires_the_dearest, ["The least equilibrium", "Wrong costs", "Who gains"]),
    ("sequential_allocation", pays_nobody, ["The least equilibrium"]),
    ("gcs", boasts, [*SECTION_6, "Corollary 14"]),
    ("equal_allocation", pays_nobody, ["Section 6: baseline"]),
    ("nsr", pays_nobody, NSR),
    ("nsr", takes_costs_for_linear, ["Lemma 10"]),
    ("spillover_bound", times(2), ["Theorem 9", "What NSR guarantees", "No algorithm does better"]),
    ("hop", with_a_tenth_less, ["Theorem 11"]),
    ("optimal_allocation", pays_nobody, ["Theorem 7", "Theorem 17", "PRA can win"]),
    ("local_search", pays_nobody, ["Theorem 12", "PRA spends better", "Two communities"]),
    ("normalised_allocation", pays_nobody, ["Normalised PRA"]),
    ("clique_from", lambda real, *arguments: real(*arguments)[1:], ["Theorem 7", "Corollary 8"]),
    ("packing_from", lambda real, *arguments: real(*arguments)[1:], ["Theorem 17"]),
    ("tight_shares", times(0.99), ["Lemma 22"]),
    (
        "greatest_equilibrium",
        lambda _, game, shares: ccs.least_equilibrium(game, shares),
        ["Theorem 5", "Corollary 14", "Lemma 16", "Theorem 9"],
    ),
    ("check_assumptions", says(negative_cross_partial=None), ["Lemma 3", "Without Assumption 1"]),
    ("best_response_dynamics", says(outcome="equilibrium"), ["Without Assumption 1"]),
    ("find_equilibrium", says(found=True), ["Proposition 4", "Winner-Takes-All does not"]),
    ("find_equilibrium", says(found=False), TULLOCK),
    ("regret", times(0.5), ["Proposition 4"]),
    ("Tullock.attention", nothing_at_zero, ["Proposition 4", "Tossing coins"]),
    ("WinnerTakesAll.attention", nothing_at_zero, ["Proposition 4"]),
    ("ProvisionalAllocation.attention", third_envies_second, ["Lemma 15"]),
]


def break_everywhere(monkeypatch, name, fault):
    """As an edit of its source would: in every module that has imported it."""
    owner, _, method = name.partition(".")
    real = getattr(ccs, owner)
    if method:
        original = getattr(real, method)
        monkeypatch.setattr(real, method, lambda *arguments: fault(original, *arguments))
        return
    for module in [module for key, module in sys.modules.items() if key.startswith("ccs_core")]:
        if vars(module).get(name) is real:
            monkeypatch.setattr(module, name, partial(fault, real))


def run(result, bench):
    few = {"points": (Point(100, 0.5, 1), Point(300, 0.8, 1))} if result in SECTION_6 else {}
    return ROWS[result].check(bench, **few)


@pytest.mark.parametrize("name, fault, results", FAULTS, ids=[name for name, _, _ in FAULTS])
def test_the_rows_notice(name, fault, results, monkeypatch):
    before = [(run(each, Bench(1)) if each in SECTION_6 else as_stated(each)).verdict for each in results]
    break_everywhere(monkeypatch, name, fault)
    bench = Bench(1)
    after = [run(result, bench).verdict for result in results]
    unmoved = [
        result
        for result, old, new in zip(results, before, after, strict=True)
        if new == old or new not in (*FAILED, "our fault")
    ]
    assert unmoved == []


def test_an_impossible_figure_is_blamed_on_us(monkeypatch):
    break_everywhere(monkeypatch, "upper_bound", times(0.5))
    verdict, evidence, *_ = ROWS["A contest can win"].check(Bench())
    assert verdict == "our fault"
    assert evidence == "The fault is in our code, not in the claim: a welfare was above its proved ceiling."


def test_a_crash_of_ours_is_no_verdict_on_the_paper(monkeypatch):
    break_everywhere(monkeypatch, "greatest_equilibrium", lambda real, *_: [][0])
    assert ROWS["Theorem 5"].check(Bench()).verdict == "our fault"
