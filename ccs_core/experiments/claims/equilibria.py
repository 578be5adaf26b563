"""Checks of Sections 2 to 3.3."""

import numpy as np

from ...equilibrium.complementarity import squared_share_effect
from ...equilibrium.response import regret
from ...instances.examples import tullock_example, winner_takes_all_example
from ...instances.random_games import random_game
from ...model.game import Game, PowerCost
from ...model.mechanisms import ProvisionalAllocation, Tullock, WinnerTakesAll, utilities
from ...model.numbers import TOLERANCE
from ...model.quality import ScalingLawQuality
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


def theorem_6(bench: Bench) -> Finding:
    results, tullock, squared = [], 0, 0
    for rng, seed in bench.draws(100):
        game, x = random_game(3, 0.8, seed=seed), rng.uniform(0.05, 0.95, (50, 3))
        pra = ProvisionalAllocation(rng.dirichlet(np.ones(3)))
        results.append(bench.strategic_effect(game, pra, x, 0, 1).min() >= 0)
        tullock += bench.strategic_effect(game, Tullock(), x, 0, 1).min() < 0
        squared += squared_share_effect(game, pra.shares, x, 0, 1).min() >= 0
    return tally(
        [kept and tullock > 0 for kept in results],
        f"PRA keeps complementarities in {{count}} games, and Tullock, which is not monotone, loses them "
        f"in {tullock}. Paying p·Q² keeps them in {squared}, so the conditions do not single out PRA.",
        caveat=squared == len(results),
    )
