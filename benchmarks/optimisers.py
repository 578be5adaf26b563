"""HOP and NSR as N grows, the optimum beside a direct MILP model, and local search."""

import time
from statistics import mean, median

import ccs_core as ccs
from ccs_core.design.allocation import linear_graph
from ccs_core.instances.random_games import TREE_SHAPES

from .baselines import direct_milp, seconds

DENSITIES = (0.2, 0.5, 0.8)
MILP_SECONDS = 20


def grids() -> None:
    for n in (1000, 3000, 10_000):
        trees = [ccs.random_tree_game(n, shape) for shape in TREE_SHAPES]
        hop = max(seconds(ccs.hop, tree, 0.001) for tree in trees)
        # With these costs every step of the grid buys more, which is the worst case.
        curved = ccs.Game(trees[0].quality, ccs.PowerCost([1] * n, 2))
        linear, quadratic = (seconds(ccs.nsr, game, 0.001) for game in (trees[0], curved))
        print(f"N = {n:,}: hop {hop:.2f} s at most, nsr {linear:.2f} s, or {quadratic:.2f} s if quadratic")
    trees = [ccs.random_tree_game(1000, shape) for shape in TREE_SHAPES]
    print(f"optimum, trees of 1,000: {max(seconds(ccs.optimal_allocation, t) for t in trees):.2f} s at most")


def optimum(n: int, seeds: int = 3) -> None:
    ours, theirs, proofs = [], [], 0
    for game in (ccs.random_game(n, r, seed=seed) for r in DENSITIES for seed in range(seeds)):
        start = time.perf_counter()
        best = ccs.optimal_allocation(game)
        middle = time.perf_counter()
        quality = linear_graph(game, "milp")
        welfare, bound = direct_milp(quality.intrinsic, quality.spillovers, game.cost.rates, MILP_SECONDS)
        ours.append(middle - start)
        theirs.append(time.perf_counter() - middle)
        proofs += (proved := bound <= welfare * 1.001)
        assert best.proved_optimal and welfare <= best.welfare * 1.001
        assert not proved or welfare >= best.welfare * 0.999
    print(
        f"optimum, N = {n}: median {median(ours):.3f} s, at most {max(ours):.2f} s. "
        f"milp: median {median(theirs):.1f} s, proving {proofs} of {len(theirs)} within {MILP_SECONDS} s. "
        f"Ratio {median(theirs) / median(ours):.0f}"
    )


def local_search() -> None:
    times = [seconds(ccs.local_search, ccs.random_game(100, r, seed=s)) for r in DENSITIES for s in range(10)]
    games = [ccs.random_game(20, r, seed=seed) for r in DENSITIES for seed in range(100)]
    pairs = [(ccs.local_search(game).welfare, ccs.optimal_allocation(game).welfare) for game in games]
    fraction = mean(found / best for found, best in pairs if best)
    print(f"local search: median {median(times):.3f} s and at most {max(times):.3f} s at N = 100")
    print(f"local search: {fraction:.2%} of the optimum on average at N = 20")


if __name__ == "__main__":
    grids()
    local_search()
    optimum(24)
    optimum(30)
