"""Reading an interaction graph as a forest, or saying why it is not one."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..model.game import Game
from ..model.numbers import Floats, Indices
from ..model.refusal import Refusal
from .allocation import linear_graph

NO_PARENT = -1
INSTEAD = "optimal_allocation, local_search and gcs apply to any graph"


class NotAForest(Refusal):
    """Some player has two parents, or lies on a cycle."""


@dataclass(frozen=True, eq=False)
class Forest:
    """Each player's `parent` (−1 at a root) and the `spillover` from her. `order` has parents first."""

    parent: Indices
    spillover: Floats
    roots: list[int]
    children: list[list[int]]
    order: list[int]

    def slopes(self, intrinsic: Floats) -> Floats:
        """Each player's quality at full effort. Columns: her parent rests, her parent works."""
        return intrinsic[:, None] + np.outer(self.spillover, [0, 1])


def as_forest(game: Game) -> Forest:
    g = sparse.csr_array(linear_graph(game, "hop").spillovers)
    helpers = np.diff(g.indptr)
    if helpers.max() > 1:
        player = int((helpers > 1).argmax())
        first, second = (game.name(j) for j in g.indices[g.indptr[player] :][:2])
        reason = f"needs a forest, but player {game.name(player)} has two parents, {first} and {second}"
        raise NotAForest("hop", reason, INSTEAD)
    parent, spillover = np.full(game.n, NO_PARENT), np.zeros(game.n)
    parent[helpers == 1], spillover[helpers == 1] = g.indices, g.data

    roots: list[int] = []
    children: list[list[int]] = [[] for _ in range(game.n)]
    for player, above in enumerate(parent.tolist()):
        (roots if above == NO_PARENT else children[above]).append(player)
    order = list(roots)
    for player in order:
        order.extend(children[player])
    if len(order) < game.n:
        stranded = min(set(range(game.n)) - set(order))
        cycle = [game.name(player) for player in _cycle_above(parent, stranded)]
        shown = cycle if len(cycle) <= 12 else [*cycle[:10], "…", cycle[-1]]
        raise NotAForest("hop", f"needs a forest, but {' → '.join(shown)} is a cycle", INSTEAD)
    return Forest(parent, spillover, roots, children, order)


def _cycle_above(parent: Indices, player: int) -> list[int]:
    place: dict[int, int] = {}
    while player not in place:
        place[player] = len(place)
        player = int(parent[player])
    return [player, *reversed(list(place)[place[player] :])]
