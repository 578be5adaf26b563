"""Mechanisms: how the platform shares out attention, seeing only qualities."""

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .arguments import of_profiles
from .game import Game, checked
from .names import Named, Names, aligned, moved, names_of, order
from .numbers import BUDGET, Floats, at_least, vector, whole


class Mechanism(Protocol):
    """Anything that turns the players' qualities into their attention."""

    def attention(self, qualities: Any, /) -> Any: ...


@dataclass(frozen=True)
class WinnerTakesAll:
    """The best quality takes all the attention, and a tie splits it (Section 2.3).

    >>> WinnerTakesAll().attention([0.2, 0.6, 0.6]).tolist()
    [0.0, 0.5, 0.5]
    """

    @of_profiles("qualities")
    def attention(self, qualities: Floats) -> Floats:
        """Each player's attention, from one row of `qualities` or a stack of rows."""
        winners = at_least(qualities, qualities.max(axis=-1, keepdims=True))
        return winners / winners.sum(axis=-1, keepdims=True)


@dataclass(frozen=True)
class Tullock:
    """Attention in proportion to quality, and uniform when all qualities are zero (Section 2.3).

    >>> Tullock().attention([1, 3]).tolist()
    [0.25, 0.75]
    """

    @of_profiles("qualities")
    def attention(self, qualities: Floats) -> Floats:
        """Each player's attention, from one row of `qualities` or a stack of rows."""
        total = qualities.sum(axis=-1, keepdims=True)
        uniform = np.full(qualities.shape, 1 / qualities.shape[-1])
        return np.divide(qualities, total, out=uniform, where=total > 0)


@dataclass(frozen=True, eq=False, init=False)
class ProvisionalAllocation(Named):
    """PRA (Definition 2): player i gets shares[i] · Q_i, and the rest of her share is withheld.

    `shares` has the attention set aside for each player, at most 1 in all. `top_qualities` has the quality
    at which each gets her whole share. That is normalised PRA, which is not in the paper: she gets
    shares[i] · Q_i / top_qualities[i], and nothing if her top quality is zero.

    >>> ProvisionalAllocation([0.5, 0.5]).attention([1, 0.5]).tolist()
    [0.5, 0.25]
    """

    shares: Floats
    top_qualities: Floats | None
    _top_index: ClassVar[Names] = ()

    def __init__(self, shares: ArrayLike, top_qualities: ArrayLike | None = None) -> None:
        p = vector("shares", shares)
        with np.errstate(over="ignore"):
            total = p.sum()
        if total > BUDGET:
            raise ValueError(f"shares add up to {total:.10g}, which is over the budget of 1")
        names, top, top_names = names_of(shares), top_qualities, names_of(top_qualities)
        top = None if top is None else vector("top_qualities", aligned(top, names), len(p))
        top_names = moved(top_names, order(top_names, names)) + names
        self._set(shares=p, top_qualities=top, _index=names, _top_index=top_names)

    def _in_order(self, known: Names) -> Self:
        if not self._top_index:
            return self
        ordered, shares, top = copy(self), self.shares[order(self._index, known)], self.top_qualities
        top = None if top is None else top[order(self._top_index, known)]
        ordered._set(shares=shares, top_qualities=top, _index=(), _top_index=())
        return ordered

    @property
    def n(self) -> int:
        return len(self.shares)

    @property
    def pay(self) -> Floats:
        """The attention that each player gets for a unit of quality."""
        top = self.top_qualities
        return self.shares if top is None else self.shares / np.where(top > 0, top, np.inf)

    @of_profiles("qualities", separable=True)
    def attention(self, qualities: Floats) -> Floats:
        """Each player's attention, from one row of `qualities` or a stack of rows."""
        return self.pay * qualities


@dataclass(frozen=True)
class CustomMechanism:
    """A rule of your own: `function` maps an array of n qualities to n attentions, at most 1 in all.

    If it is `stacked`, it takes a table with a row for each profile and returns one, which is much faster.
    A best response tries efforts in so many even `steps`, so it can miss a peak narrower than one of them.

    >>> CustomMechanism(lambda qualities: qualities**2 / 2).attention([1, 0.5]).tolist()
    [0.5, 0.125]
    """

    function: Callable[[Floats], ArrayLike]
    _: KW_ONLY
    stacked: bool = False
    steps: int = 5_000

    def __post_init__(self) -> None:
        whole("steps", self.steps, 10, 100_000)
        if not callable(self.function):
            raise ValueError(f"function must be callable, not {self.function!r}")

    @of_profiles("qualities")
    def attention(self, qualities: Floats) -> Floats:
        """Each player's attention, from one row of `qualities` or a stack of rows."""
        rows = qualities.reshape(-1, qualities.shape[-1])
        paid = self._result(rows) if self.stacked else np.array([*map(self._result, rows)])
        if self.stacked and np.abs(self._result(rows[-1:]) - paid[-1]).max() > 1e-6:
            raise ValueError(f"the rule pays {rows[-1]} differently in a stack: is axis=-1 missing?")
        if not (paid.min() >= 0 and paid.sum(axis=1).max() <= BUDGET):
            k = ((paid >= 0).all(axis=1) & (paid.sum(axis=1) <= BUDGET)).argmin()
            fault = f"{paid[k].sum():.10g} in all, which is over 1" if paid[k].min() >= 0 else "NaN"
            fault = "a negative amount" if paid[k].min() < 0 else fault
            raise ValueError(f"the rule pays {fault}: {paid[k]} at the qualities {rows[k]}")
        return paid.reshape(qualities.shape)

    def _result(self, given: Floats) -> Floats:
        # Both are copied, since the function may change its argument, or reuse its result.
        result = self.function(given.copy())
        with suppress(TypeError, ValueError):
            if (paid := np.array(result)).shape == given.shape and paid.dtype.char not in "efFDU":
                return paid.astype(float, copy=False)
        wanted = f"{given.shape[-1]} numbers in float64{' for each row' * self.stacked}"
        raise ValueError(f"the rule must return {wanted}, but returns {result!r} at the qualities {given}")


AnyMechanism = TypeVar("AnyMechanism", bound=Mechanism)
KINDS = {each.attention: each.__name__ for each in (WinnerTakesAll, Tullock, ProvisionalAllocation)}


def kind_of(mechanism: Any) -> str:
    """The built-in rule whose short cuts apply, or "". A subclass that changes `attention` has none."""
    method = mechanism.attention
    return KINDS.get(method.__func__, "") if getattr(method, "__self__", None) is mechanism else ""


def guarded(mechanism: Mechanism) -> Any:
    """The mechanism in a form that takes stacks of rows, and refuses to pay what no mechanism may."""
    trusted = type(mechanism) is CustomMechanism or kind_of(mechanism)
    return mechanism if trusted else CustomMechanism(mechanism.attention)


def fitted(game: Game, mechanism: AnyMechanism) -> AnyMechanism:
    """The mechanism with its players in the order of the game. It is refused if it cannot run the game."""
    checked(game)
    if isinstance(mechanism, type) or not callable(getattr(mechanism, "attention", None)):
        raise ValueError(
            "mechanism must be WinnerTakesAll(), Tullock(), ProvisionalAllocation(shares) or "
            f"CustomMechanism(function), not {mechanism!r}"
        )
    if not isinstance(mechanism, ProvisionalAllocation):
        return mechanism
    if len(mechanism.shares) != game.n:
        raise ValueError(f"shares has {len(mechanism.shares)} entries, but the game has {game.n} players")
    return mechanism._in_order(game._index)


def utilities(game: Game, mechanism: Mechanism, x: Floats) -> Floats:
    """Equation (1), attention less cost, for profiles of shape (..., n)."""
    return guarded(mechanism).attention(game.quality(x)) - game.cost(x)
