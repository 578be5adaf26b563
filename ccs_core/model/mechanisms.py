"""Mechanisms: how the platform shares out attention, seeing only qualities.

`attention` takes qualities of shape (..., n) and returns the same shape.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .game import Game
from .numbers import BUDGET, Floats, at_least, vector


@dataclass(frozen=True)
class WinnerTakesAll:
    """The best quality takes all the attention, and a tie splits it (Section 2.3)."""

    def attention(self, qualities: Floats) -> Floats:
        winners = at_least(qualities, qualities.max(axis=-1, keepdims=True))
        return winners / winners.sum(axis=-1, keepdims=True)


@dataclass(frozen=True)
class Tullock:
    """Attention in proportion to quality, and uniform when all qualities are zero (Section 2.3)."""

    def attention(self, qualities: Floats) -> Floats:
        total = qualities.sum(axis=-1, keepdims=True)
        uniform = np.full(qualities.shape, 1 / qualities.shape[-1])
        return np.divide(qualities, total, out=uniform, where=total > 0)


@dataclass(frozen=True, eq=False, init=False)
class ProvisionalAllocation:
    """Definition 2: player i gets shares[i] · Q_i, and the rest of her share is withheld.

    With `top_qualities` it is normalised PRA, which is not in the paper: she gets
    shares[i] · Q_i / top_qualities[i], and nothing if her top quality is zero.
    """

    shares: Floats
    top_qualities: Floats | None

    def __init__(self, shares: ArrayLike, top_qualities: ArrayLike | None = None) -> None:
        p = vector("shares", shares)
        if p.sum() > BUDGET:
            raise ValueError(f"shares add up to {p.sum():.10g}, which is over the budget of 1")
        object.__setattr__(self, "shares", p)
        top = None if top_qualities is None else vector("top_qualities", top_qualities, len(p))
        object.__setattr__(self, "top_qualities", top)

    @property
    def pay(self) -> Floats:
        """The attention that each player gets for a unit of quality."""
        top = self.top_qualities
        return self.shares if top is None else self.shares / np.where(top > 0, top, np.inf)

    def attention(self, qualities: Floats) -> Floats:
        return self.pay * qualities


Mechanism = WinnerTakesAll | Tullock | ProvisionalAllocation


def check_mechanism(game: Game, mechanism: Mechanism) -> None:
    """Refuse a mechanism that cannot run this game."""
    if not isinstance(mechanism, Mechanism):
        raise ValueError(
            "mechanism must be WinnerTakesAll(), Tullock() or ProvisionalAllocation(shares), "
            f"not {mechanism!r}"
        )
    if isinstance(mechanism, ProvisionalAllocation) and len(mechanism.shares) != game.n:
        raise ValueError(f"shares has {len(mechanism.shares)} entries, but the game has {game.n} players")


def utilities(game: Game, mechanism: Mechanism, x: Floats) -> Floats:
    """Equation (1), attention less cost, for profiles of shape (..., n)."""
    return mechanism.attention(game.quality(x)) - game.cost(x)
