"""GCS against Algorithm 2 run literally, and on a large sparse game."""

import resource
import sys

import numpy as np
from scipy import sparse

import ccs_core as ccs
from ccs_core.design.allocation import linear_graph

from .baselines import algorithm_2, seconds


def sparse_game(n: int = 100_000, edges: int = 1_000_000) -> None:
    rng = np.random.default_rng(0)
    targets = rng.integers(n, size=edges)
    sources = (targets + rng.integers(1, n, size=edges)) % n
    g = sparse.csr_array((rng.random(edges), (targets, sources)), shape=(n, n))
    q, c = rng.random(n), (1 - rng.random(n)) * 10 / n
    for solver in (ccs.gcs, ccs.equal_allocation):
        elapsed = seconds(lambda solver=solver: solver(ccs.graph_game(q, g, c)))
        active = solver(ccs.graph_game(q, g, c)).equilibrium.active
        print(f"{solver.__name__}, {n:,} players, {edges:,} edges: {elapsed:.2f} s; {active:,} work")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(f"peak memory of the process: {peak / 1e6:.0f} MB")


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
    sparse_game()
    against_algorithm_2()
