"""Checks of the reductions, NSR and HOP (Sections 3.4 and 4, Appendices B to D)."""

from itertools import combinations
from math import isclose

import networkx as nx
import numpy as np

from ...design.allocation import allocate
from ...instances.examples import theorem_9_example
from ...instances.random_games import TREE_SHAPES, bounded_game, random_tree_game
from ...instances.reductions import clique_game, knapsack_game
from ..enumeration import enumerated_optimum
from ..relaxation import theorem_9, without_spillovers
from .finding import Bench, Finding, tally

GRIDS = (0.1, 0.07, 0.05, 0.01)


def theorem_7(bench: Bench) -> Finding:
    results = []
    for rng, seed in bench.draws(30):
        graph = nx.gnp_random_graph(12, rng.uniform(0.2, 0.9), seed=seed)
        k = nx.max_weight_clique(graph, weight=None)[1]
        results.append(isclose(bench.optimal_allocation(clique_game(graph)).welfare, k**2 / 12))
    return tally(results, "The optimum is k²/N in {count} graphs.")


def lemma_16(bench: Bench) -> Finding:
    results, working = [], 0
    for rng, seed in bench.draws(300):
        graph = nx.gnp_random_graph(8, 0.7, seed=seed)
        paid = rng.choice(8, rng.integers(1, 6), replace=False)
        shares = np.zeros(8)
        shares[paid] = 1 / len(paid) if rng.random() < 0.8 else rng.dirichlet(np.ones(len(paid)))
        active = np.flatnonzero(bench.greatest_equilibrium(clique_game(graph), shares).efforts)
        working += len(active) > 0
        joined = all(graph.has_edge(u, v) for u, v in combinations(active, 2))
        results.append(joined and np.allclose(shares[active] * len(active), 1))
    return tally(results, f"True for {{count}} allocations. Someone worked under {working}.")


def theorem_17(bench: Bench) -> Finding:
    results = []
    for rng, _ in bench.draws(50):
        values, weights, capacity = (
            rng.integers(1, 50, 20),
            rng.integers(1, 30, 20),
            int(rng.integers(30, 200)),
        )
        best = np.zeros(capacity + 1)
        for value, weight in zip(values, weights, strict=True):
            best[weight:] = np.maximum(best[weight:], best[:-weight] + value)
        results.append(
            isclose(bench.optimal_allocation(knapsack_game(values, weights, capacity)).welfare, best[-1])
        )
    return tally(results, "The two agree on {count} knapsacks.")


def theorem_9_bound(bench: Bench) -> Finding:
    pair = theorem_9(theorem_9_example(), 0.01, bench.nsr)
    games = [bounded_game(6, rng.uniform(0.05, 1), seed=seed) for rng, seed in bench.draws(99)]
    cases = [pair, *(theorem_9(game, 0.01, bench.nsr) for game in games)]
    return tally(
        (case.stated.holds for case in cases),
        f"With two players, NSR reaches {pair.ratio:.2f} of the optimum where {pair.promised:.2f} is "
        "promised. The bound holds in {count} games.",
    )


def lemma_10(bench: Bench) -> Finding:
    results = []
    for rng, seed in bench.draws(100):
        game, epsilon = bounded_game(8, 0.5, seed=seed), rng.choice(GRIDS)
        alone = without_spillovers(game)
        found, best = bench.nsr(game, epsilon).shares, enumerated_optimum(alone, epsilon)
        results.append(isclose(allocate(alone, found).welfare, allocate(alone, best).welfare))
    return tally(results, "The two agree on {count} games.")


def theorem_21(bench: Bench) -> Finding:
    results = []
    for rng, seed in bench.draws(100):
        game = random_tree_game(10, str(rng.choice(TREE_SHAPES)), rng.uniform(0, 3), seed=seed)
        epsilon = rng.choice(GRIDS)
        best = allocate(game, enumerated_optimum(game, epsilon))
        results.append(isclose(bench.hop(game, epsilon).welfare, best.welfare))
    return tally(results, "The two agree on {count} trees.")
