"""Tullock's equilibrium, verified, beside one round of the players' best responses taken in turn."""

import time

import numpy as np

import ccs_core as ccs

from .baselines import peak_megabytes, seconds, sparse_game

SAMPLE = 20


def report(name: str, game: ccs.Game) -> None:
    start = time.perf_counter()
    search = ccs.find_equilibrium(game, ccs.Tullock())
    elapsed, x = time.perf_counter() - start, np.ones(game.n)
    turn = seconds(ccs.best_response, game, ccs.Tullock(), 0, x, repeats=SAMPLE)
    print(
        f"{name}: {search.outcome} in {elapsed:.2f} s, regret {search.regret:.0e}, "
        f"{peak_megabytes():.0f} MB; {elapsed / (turn * game.n):.2g} of one round in turn"
    )


if __name__ == "__main__":
    for title, game in (
        ("N = 1000", ccs.random_game(1000, 0.5)),
        ("100,000", sparse_game(100_000, 1_000_000)),
    ):
        for level, exponent in ((1, 1), (20, 1), (3, 2)):
            cost = ccs.PowerCost(game.cost.rates * level, exponent)
            report(f"{title}, costs × {level} to the power {exponent}", ccs.Game(game.quality, cost))
        print(f"{title}, Winner-Takes-All: {seconds(ccs.find_equilibrium, game, ccs.WinnerTakesAll()):.2f} s")
