"""CPU time of a reader's rule beside a closed form, and of her sweep beside a plain loop."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import ccs_core as ccs
from ccs_core.model.numbers import Floats

TRIALS = 1000


def cpu_seconds(function: Callable[..., Any], *arguments: Any) -> float:
    """The least of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        function(*arguments)
        times.append(time.process_time() - start)
    return min(times)


def one_row(qualities: Floats) -> Floats:
    return qualities / qualities.sum() if qualities.any() else np.full(len(qualities), 1 / len(qualities))


def many_rows(qualities: Floats) -> Floats:
    total = qualities.sum(axis=-1, keepdims=True)
    return np.divide(qualities, total, out=np.full(qualities.shape, 1 / qualities.shape[-1]), where=total > 0)


def rules(n: int, stacked: bool) -> None:
    rule, drawn = (
        ccs.CustomMechanism(many_rows if stacked else one_row, stacked=stacked),
        ccs.random_game(n, 0.5),
    )
    games = {
        "like rivals": ccs.graph_game(np.ones(n), np.zeros((n, n)), np.full(n, 0.8)),
        "random": drawn,
        "curved costs": ccs.Game(drawn.quality, ccs.PowerCost(3 * drawn.cost.rates, 2)),
    }
    for name, game in games.items():
        ours, closed = (cpu_seconds(ccs.find_equilibrium, game, each) for each in (rule, ccs.Tullock()))
        outcome = ccs.find_equilibrium(game, rule).outcome
        print(f"N = {n}, {name}: {outcome} in {ours:.2f} s, {ours / closed:.0f} times the closed form")


def by_skill(game: Any) -> Floats:
    return game.quality.intrinsic / game.quality.intrinsic.sum()


def swept(algorithm: Callable[[ccs.Game], Any], n: int, trials: int = TRIALS) -> None:
    ccs.sweep([n], [0.5], trials=trials, algorithms={"hers": algorithm})


def looped(algorithm: Callable[[ccs.Game], Any], n: int) -> list[float]:
    """It takes an Allocation's welfare on trust, where the sweep works it out again."""
    found = ((game := ccs.random_game(n, 0.5, seed=seed), algorithm(game)) for seed in range(TRIALS))
    return [
        (each if isinstance(each, ccs.Allocation) else ccs.greatest_equilibrium(game, each)).welfare
        for game, each in found
    ]


def main() -> None:
    for n in (2, 10, 100):
        rules(n, stacked=n == 100)
    seconds = cpu_seconds(ccs.find_equilibrium, ccs.tullock_example(), ccs.CustomMechanism(one_row))
    print(f"N = 2, a game with no equilibrium: {seconds:.2f} s")
    for algorithm in (by_skill, ccs.gcs):
        for n in (10, 100):
            ratio = cpu_seconds(swept, algorithm, n) / cpu_seconds(looped, algorithm, n)
            print(f"A sweep of {algorithm.__name__} at N = {n}: {ratio:.2f} times a plain loop")
    for trials in (3_000, 30_000):
        tracemalloc.start()
        swept(by_skill, 10, trials)
        print(f"{trials:,} trials: at most {tracemalloc.get_traced_memory()[1] / 1e6:.2f} MB")
        tracemalloc.stop()


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
