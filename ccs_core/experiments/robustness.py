"""What one creator's departure does to an allocation."""

from typing import NamedTuple

import numpy as np

from ..design.allocation import Allocation, linear_graph
from ..equilibrium.provisional import pra_replies
from ..model.game import Game
from ..model.numbers import whole


class Cascade(NamedTuple):
    """How many work before the departure and in each round after it, and the welfare at both ends."""

    active: list[int]
    welfare_before: float
    welfare_after: float


def dropout(game: Game, allocation: Allocation, player: int) -> Cascade:
    """The player stops for good, while the others keep their shares and reply, round after round."""
    linear_graph(game, "dropout")
    players = np.arange(game.n)
    shares = np.where(players == whole("player", player, 0, game.n - 1), 0, allocation.shares)
    x, active = allocation.equilibrium.efforts, [allocation.equilibrium.active]
    while (reply := pra_replies(game, players, shares, x)).sum() < active[-1]:
        x = reply
        active.append(int(x.sum()))
    return Cascade(active, allocation.welfare, game.welfare(x))
