"""Small games with a name."""

from ..model.game import Game, graph_game
from ..model.numbers import number


def tullock_example() -> Game:
    """Proposition 4: Q₁ = x₁/2 and Q₂ = x₁x₂, with costs of 1/4, have no equilibrium under Tullock."""
    return graph_game([0.5, 0], [[0, 0], [1, 0]], [0.25, 0.25])


def winner_takes_all_example() -> Game:
    """Proposition 4: Q₁ = x₁ and Q₂ = 2x₂, with costs of 1/2, have none under Winner-Takes-All."""
    return graph_game([1, 2], [[0, 0], [0, 0]], [0.5, 0.5])


def no_ratio_example(beta: float = 0.1, faint: float = 0.001) -> Game:
    """A creator who is just too dear alone, and a `faint` one whose help makes her affordable.

    NSR pays only the faint one, so its part of the optimum can be as small as we like. Not in the paper.
    """
    g = 0.5 * number("beta", beta)
    return graph_game([0.5, number("faint", faint, above=True)], [[0, g], [0, 0]], [0.52, faint / 100])


def theorem_9_example(beta: float = 0.1) -> Game:
    """Two players who each need a share of 0.54 alone. At β = 0.1 they need 0.491 together.

    NSR can pay only one, while the optimum pays both, which contradicts Theorem 9.
    """
    g = 0.5 * number("beta", beta)
    return graph_game([0.5, 0.5], [[0, g], [g, 0]], [0.27, 0.27])
