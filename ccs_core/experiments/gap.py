"""How far GCS is from the best allocation on random games."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..design.gcs import gcs
from ..design.local_search import local_search
from ..design.optimal import optimal_allocation
from ..instances.random_games import random_game
from ..model.numbers import generator

EXACT_SIZES = (8, 12, 16, 20, 24)
SEARCHED_SIZES = (50, 100, 200, 400)


class Gap(NamedTuple):
    """GCS's mean welfare as a fraction of the best known. It is `proved` if every optimum was."""

    n: int
    ratio: float
    proved: bool


def gaps(r: float, q_star: float, games: int, seed: int) -> Iterator[list[Gap]]:
    """The estimates after each further game of every size: the optimum if small, else local search."""
    sizes = EXACT_SIZES + SEARCHED_SIZES
    totals, proved = np.zeros((len(sizes), 2)), dict.fromkeys(sizes, True)
    for seeds in generator(seed).integers(2**31, size=(games, len(sizes))).tolist():
        for total, n, game_seed in zip(totals, sizes, seeds, strict=True):
            game = random_game(n, r, q_star, seed=game_seed)
            best = optimal_allocation(game, time_limit=2) if n in EXACT_SIZES else local_search(game)
            total += gcs(game).welfare, best.welfare
            proved[n] &= best.proved_optimal
        yield [
            Gap(n, greedy / best if best else 1, proved[n])
            for n, (greedy, best) in zip(sizes, totals.tolist(), strict=True)
        ]
