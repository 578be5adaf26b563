"""The proof of Theorem 9, step by step, on one small game."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..design.allocation import Allocation, allocate, linear_graph
from ..design.nsr import nsr, spillover_bound
from ..equilibrium.provisional import greatest_equilibrium
from ..model.game import Game, PowerCost, graph_game
from ..model.numbers import BUDGET, at_least
from .enumeration import best_welfare, enumerated_optimum, enumerated_teams


class Inequality(NamedTuple):
    name: str
    meaning: str
    left: float
    right: float

    @property
    def holds(self) -> bool:
        return bool(at_least(self.right, self.left))


@dataclass(frozen=True)
class Theorem9:
    """NSR beside the `best` shares on the same grid, and each inequality of the proof as left ≤ right."""

    beta: float
    nsr: Allocation
    best: Allocation
    steps: tuple[Inequality, Inequality, Inequality]
    stated: Inequality
    repaired: Inequality
    # Ours. It is `None` where its hypotheses fail: β ≤ 1/2, and each player affordable alone.
    within_budget: Inequality | None

    @property
    def ratio(self) -> float:
        return self.nsr.welfare / self.best.welfare if self.best.welfare else 1

    @property
    def promised(self) -> float:
        return 1 / (1 + self.beta)


def without_spillovers(game: Game) -> Game:
    """The game that NSR solves."""
    q = linear_graph(game, "without_spillovers").intrinsic
    return graph_game(q, np.zeros((game.n, game.n)), game.cost.rates)


def luckiest_nsr(game: Game, epsilon: float) -> float:
    """The most true welfare that any optimum of the relaxation gives. Algorithm 1 may return any of them.

    Shares are such an optimum if they cover the prices, alone, of a team that is best without spillovers.
    What is left of the budget may happen to cover another team's true prices as well.
    """
    alone, relaxed = enumerated_teams(without_spillovers(game), epsilon)
    together, welfare = enumerated_teams(game, epsilon)
    fits = alone.sum(axis=1) <= BUDGET
    optima = alone[fits & at_least(relaxed, relaxed[fits].max())]
    return float(max(welfare[np.maximum(shares, together).sum(axis=1) <= BUDGET].max() for shares in optima))


def theorem_9(game: Game, epsilon: float, solver: Callable[[Game, float], Allocation] = nsr) -> Theorem9:
    beta, alone = spillover_bound(game), without_spillovers(game)
    chosen, best = solver(game, epsilon), allocate(game, enumerated_optimum(game, epsilon))
    best_alone = alone.welfare(best.equilibrium.efforts)
    relaxed = greatest_equilibrium(alone, chosen.shares).welfare
    steps = (
        Inequality(
            "Step (4)",
            "optimum ÷ (1 + β) ≤ its workers' welfare alone",
            best.welfare / (1 + beta),
            best_alone,
        ),
        Inequality("Step (5)", "its workers' welfare alone ≤ NSR's welfare alone", best_alone, relaxed),
        Inequality("Step (6)", "NSR's welfare alone ≤ NSR's true welfare", relaxed, chosen.welfare),
    )
    stated = Inequality("Theorem 9", "optimum ÷ (1 + β) ≤ NSR's true welfare", steps[0].left, chosen.welfare)
    # A budget and a step that are both divided by 1 + β are the same as costs multiplied by it.
    dearer = Game(game.quality, PowerCost(game.cost.rates * (1 + beta)))
    repaired = Inequality(
        "Ours, restated",
        "the same, for the optimum with budget and step ÷ (1 + β)",
        best_welfare(dearer, epsilon) / (1 + beta),
        chosen.welfare,
    )
    halved = Inequality(
        "Ours, halved",
        "with no grid, optimum ÷ 2(1 + β) ≤ NSR's welfare alone",
        best_welfare(game) / (2 + 2 * beta),
        best_welfare(alone),
    )
    applies = at_least(0.5, beta) and at_least(alone.qualities(np.ones(game.n)), game.cost.rates).all()
    return Theorem9(beta, chosen, best, steps, stated, repaired, halved if applies else None)
