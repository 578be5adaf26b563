"""GCS against Algorithm 2 run literally, and on a large sparse game."""

import numpy as np

import ccs_core as ccs
from ccs_core.design.allocation import linear_graph

from .baselines import algorithm_2, peak_megabytes, seconds, sparse_game


def large(n: int = 100_000, edges: int = 1_000_000) -> None:
    game = sparse_game(n, edges)
    for solver in (ccs.gcs, ccs.equal_allocation):
        elapsed, active = seconds(solver, game), solver(game).equilibrium.active
        print(f"{solver.__name__}, {n:,} players, {edges:,} edges: {elapsed:.2f} s; {active:,} work")
    print(f"peak memory of the process: {peak_megabytes():.0f} MB")


def against_algorithm_2() -> None:
    times = []
    for seed in range(9):
        game = ccs.random_game(1000, 0.5, seed=seed)
        quality = linear_graph(game, "gcs")
        tables = quality.intrinsic, quality.spillovers, game.cost.rates
        assert np.allclose(algorithm_2(*tables), ccs.gcs(game).shares)
        times.append((seconds(ccs.gcs, game, repeats=9), seconds(algorithm_2, *tables, repeats=3)))
    ours, literal = np.median(times, axis=0)
    print(f"N = 1000: gcs {ours * 1e3:.1f} ms, literal {literal * 1e3:.0f} ms, ratio {literal / ours:.0f}")


if __name__ == "__main__":
    large()
    against_algorithm_2()
