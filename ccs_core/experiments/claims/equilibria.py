"""Checks of Sections 2 to 3.3."""

from collections.abc import Callable

import numpy as np

from ...equilibrium.complementarity import rule_effect, strategic_effect
from ...equilibrium.response import regret
from ...instances.examples import tullock_example, winner_takes_all_example
from ...instances.random_games import random_game
from ...model.game import Game, PowerCost, graph_game
from ...model.mechanisms import ProvisionalAllocation, Tullock, WinnerTakesAll, utilities
from ...model.numbers import TOLERANCE, Floats
from ...model.quality import CustomQuality, ScalingLawQuality
from ..enumeration import enumerated_equilibria
from .finding import Bench, Finding, tally


def lemma_3(bench: Bench) -> Finding:
    results = []
    for rng, seed in bench.draws(50):
        alpha, a = rng.uniform(0.05, 0.5), rng.random()
        d = alpha + rng.uniform(0.001, 1)
        scaling = ScalingLawQuality(
            4, a=a, b=1 - a, data_scale=d * rng.uniform(0.1, 1), prior_data=d, alpha=alpha
        )
        for quality in (scaling, random_game(4, 0.7, seed=seed).quality):
            results.append(bench.check_assumptions(quality, seed=seed).passed)
    return tally(results, "No negative derivative in {count} qualities.")


def proposition_4(bench: Bench) -> Finding:
    wta = bench.find_equilibrium(winner_takes_all_example(), WinnerTakesAll())
    tullock = bench.find_equilibrium(tullock_example(), Tullock())
    return tally(
        (not wta.found, not tullock.found),
        f"No equilibrium in {{count}} games. The least regret found is {wta.regret:.4f} under "
        f"Winner-Takes-All and {tullock.regret:.4f} under Tullock.",
    )


def theorem_5(bench: Bench) -> Finding:
    results, several = [], 0
    for rng, seed in bench.draws(200):
        drawn = random_game(7, 0.9, seed=seed)
        game, shares = Game(drawn.quality, PowerCost(drawn.cost.rates * 0.4)), rng.dirichlet(np.full(7, 8))
        mechanism, top = ProvisionalAllocation(shares), bench.greatest_equilibrium(game, shares)
        every = enumerated_equilibria(game, shares)
        several += len(every) > 1
        results.append(
            regret(game, mechanism, top.efforts).max() <= TOLERANCE
            and (utilities(game, mechanism, every) <= top.utilities + TOLERANCE).all()
            and (game.quality(every).sum(axis=1) <= top.welfare + TOLERANCE).all()
        )
    return tally(results, f"No regret, and dominant, in {{count}} games. {several} had several equilibria.")


def lemma_15(bench: Bench) -> Finding:
    results, tullock = [], 0
    for rng, seed in bench.draws(100):
        game, x = random_game(3, 0.8, seed=seed), rng.uniform(0.05, 0.95, (50, 3))
        pra = ProvisionalAllocation(rng.dirichlet(np.ones(3)))
        results.append(bench.strategic_effect(game, pra, x, 0, 1).min() >= 0)
        tullock += strategic_effect(game, Tullock(), x, 0, 1).min() < 0
    return tally(results, f"PRA keeps complementarities in {{count}} games. Tullock loses them in {tullock}.")


def _uneven_rule(rng: np.random.Generator) -> Callable[[Floats], Floats]:
    """A smooth mechanism for three players that is not monotone: two kinds of contest, and a penalty."""
    power = rng.uniform(0.5, 4)
    rules = (
        lambda made: Tullock().attention(made**power),
        lambda made: Tullock().attention(np.exp(power * made)),
        lambda made: made * (1 - made.mean(axis=-1, keepdims=True)) / 3,
    )
    return rules[rng.integers(3)]


def _breaking_game(point: Floats, k: int) -> Game:
    """The game of the proof: all qualities stay at `point`, but x₁x₂ adds to quality k."""
    return Game(CustomQuality(3, lambda x: point + 0.1 * x[0] * x[1] * np.eye(3)[k]), PowerCost(np.ones(3)))


def theorem_6(bench: Bench) -> Finding:
    results, squared = [], []
    for rng, seed in bench.draws(40):
        rule, point = _uneven_rule(rng), rng.uniform(0.1, 0.9, 3)
        game = _breaking_game(point, int(rule(point + 1e-6 * np.eye(3))[:, 0].argmin()))
        allowed = bench.check_assumptions(game.quality, samples=5).passed
        results.append(allowed and bench.rule_effect(game, rule, np.zeros(3), 0, 1) < 0)
        x = rng.uniform(0.05, 0.95, (50, 3))
        squared.append(rule_effect(random_game(3, 0.8, seed=seed), np.square, x, 0, 1).min() >= 0)
    pair = graph_game([0.5, 0.5], [[0, 0.5], [0.5, 0]], [1, 1])
    concave = float(rule_effect(pair, lambda made: 2 * made - made**2, np.array([0.9, 0.9]), 0, 1))
    return tally(
        results,
        "Complementarities break for {count} such mechanisms. The conditions do not single out PRA: paying "
        f"p·Q² keeps complementarities in {sum(squared)} of {len(squared)} games. Nor do they suffice: "
        f"p(2Q − Q²) meets them, and has a cross-partial of {'−' * (concave < 0)}{abs(concave):.2f}p.",
        caveat=all(squared) or concave < 0,
    )
