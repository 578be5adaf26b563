"""An equilibrium of a smooth rule by path following, for games in which play circles it.

Add μ log(x_i (1 − x_i)) to every utility. For a large μ the only equilibrium is near one half, and a
smooth path of equilibria leads from there to μ = 0. It may turn back on the way, so it is followed by
its length. Its coordinates are log(x / (1 − x)) and log μ, in which tiny efforts are as easy as any.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from ..model.game import Game
from ..model.mechanisms import Mechanism, Tullock
from ..model.numbers import Floats, Indices
from ..model.quality import GraphQuality

MAX_STEPS = 1_000
DIFFERENCE = 1e-6
FADING, STEADY = 0.9, 1e-11
# Nominal seconds to read one number, and to search for one reply by value.
CELL_SECONDS, SEARCH_SECONDS = 1e-9, 5e-3

Equations = Callable[[Floats], Floats]


def barrier_path(
    game: Game, free: Indices, others: Floats, steps: int, least: float, rule: Mechanism | None = None
) -> Iterator[Floats]:
    """The profiles along the path, on which the `free` players move and the rest stay as in `others`.

    It ends after so many `steps`, or at the `least` μ. The rule is Tullock's, unless a `rule` is given.
    """
    n, rates, exponent = len(free), game.cost.rates[free], game.cost.exponent
    fixed, closed_form = others.copy(), rule is None and isinstance(game.quality, GraphQuality)
    fixed[free] = 0
    gain = _graph_gain(game, free, fixed) if closed_form else _any_gain(game, free, fixed, rule)

    def equations(points: Floats) -> Floats:
        """The first-order conditions, as the logarithm of each player's gain over her loss."""
        odds, barrier = np.exp(points[..., :n]), np.exp(points[..., n:])
        x = odds / (1 + odds)
        return np.log((gain(x) + barrier) / (exponent * rates * x**exponent + barrier * odds))

    point = np.append(np.zeros(n), np.log(1e3 * exponent * max(rates.max(), 1)))
    heading, length = -np.eye(1, n + 1, n)[0], 1.0
    for _ in range(min(steps, MAX_STEPS)):
        if point[n] < np.log(least) or length < 1e-6:
            return
        with np.errstate(all="ignore"):
            reached = _corrected(equations, point + length * heading, heading, length)
        if reached is None:
            length /= 2
            continue
        turned = (reached - point) / np.linalg.norm(reached - point)
        point, heading = reached, turned
        length = min(length * 1.5, 3 / np.abs(heading).max())
        profile = fixed.copy()
        profile[free] = 1 / (1 + np.exp(-point[:n]))
        yield profile


def end_of_path(before: Floats, x: Floats, reply: Floats) -> Floats | None:
    """Where the path is heading, once each effort is steady or fades with μ.

    The steady ones are kept as they are, since a reply to a tiny effort can be too steep to be read off.
    """
    fading = x < FADING * before
    if not (fading | (np.abs(x - before) <= STEADY * x)).all() or fading.all():
        return None
    return np.where(fading | (reply == 1), reply, x)


def step_seconds(game: Game, moving: int) -> float:
    """What a step costs nominally, with everyone's reply at its end. No clock decides the search."""
    if not isinstance(game.quality, GraphQuality):
        return SEARCH_SECONDS * game.n
    newton = 100 * moving**2 + moving**3 / 10
    return CELL_SECONDS * (newton + 4 * game.quality.spillovers.size + 100 * game.n)


def _graph_gain(game: Game, free: Indices, fixed: Floats) -> Equations:
    """x_i times the slope of her attention in her own effort, for efforts (..., free)."""
    quality = game.quality
    assert isinstance(quality, GraphQuality)
    among = sparse.csr_array(quality.spillovers[np.ix_(free, free)])
    received, given, background = quality.slopes(fixed)[free], quality.given(fixed)[free], game.welfare(fixed)

    def made_at(x: Floats) -> tuple[Floats, Floats]:
        made = x * (received + x @ among.T)
        return made, background + (made + x * given).sum(axis=-1, keepdims=True)

    def gain(x: Floats) -> Floats:
        made, total = made_at(x)
        without = total - made - x * (given + x @ among)
        # For one who has a hand in nearly all quality, that subtraction loses digits.
        for i in np.flatnonzero(np.atleast_2d(without < total / 100)[0]):
            without[..., i] = made_at(x * (np.arange(len(free)) != i))[1][..., 0]
        return made / total * without / total

    return gain


def _any_gain(game: Game, free: Indices, fixed: Floats, rule: Mechanism | None) -> Equations:
    """The same by differences, for any quality and any rule."""
    units, step = np.eye(game.n)[free], 1e-4

    def gain(x: Floats) -> Floats:
        near = [(fixed + x @ units)[..., None, :] * (1 - k * step * units) for k in range(3)]
        attention = (rule or Tullock()).attention(game.quality(np.array(near)))
        own, others = (attention * units).sum(axis=-1), (attention * (1 - units)).sum(axis=-1)
        # Under Tullock the others lose what she wins, and the smaller of the two has more digits to spare.
        here, back, further = own if rule else np.where(own[0] <= others[0], own, -others)
        return np.maximum(3 * here - 4 * back + further, 0) / (2 * step)

    return gain


def _corrected(equations: Equations, guess: Floats, heading: Floats, length: float) -> Floats | None:
    """Newton's method, across the heading. `None` if it strays, as it might to another part of the path."""
    point, limit = guess, max(length / 3, 2e-3 * len(guess) ** 0.5)
    for _ in range(6):
        if not np.abs(point).max() < 600 or not np.isfinite(residual := equations(point)).all():
            return None
        slopes = (equations(point + DIFFERENCE * np.eye(len(point))) - residual).T / DIFFERENCE
        try:
            step = np.linalg.solve(np.vstack([slopes, heading]), np.append(-residual, 0))
        except np.linalg.LinAlgError:
            return None
        if not (size := float(np.linalg.norm(step))) <= limit:
            return None
        point, limit = point + step, size / 2
        if np.abs(step).max() < 1e-7:
            return point
    return None
