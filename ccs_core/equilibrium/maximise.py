"""A global search over one effort, for payoffs that have no closed form.

Nothing here has an absolute size. Efforts are searched on a logarithmic scale, a tie is judged against
the cost at stake, and rounding against the gain. So a tiny peak counts, and a residue does not.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..model.numbers import NOISE, TOLERANCE, Flags, Floats

GRID = np.linspace(0, 1, 257)
TINY_EFFORTS = 2 ** -np.geomspace(500, 8.5, 28)
PEAKS, STEPS_A_PEAK = 3, 100
ZOOM = np.linspace(1, 0, 17)
PRECISION = 1e-10
# The step at which a parabola is most exact, in double precision.
STEP = 1e-5
# A product of two smaller efforts would underflow in single precision, and so might a reader's power of one.
LEAST_SAFE = 2.0**-56


class Replies(NamedTuple):
    """Best efforts and their payoffs. Where one is not `attained`, efforts just above it approach it."""

    effort: Floats
    utility: Floats
    attained: Flags


def efforts_to_try(noise: float, steps: int | None = None) -> Floats:
    tiny = TINY_EFFORTS[LEAST_SAFE < TINY_EFFORTS] if steps or noise != NOISE else TINY_EFFORTS
    return np.union1d(tiny, np.linspace(0, 1, steps + 1) if steps else GRID)


def blur(noise: float) -> float:
    """Efforts that differ by less than this part of their size may be the same reply, given such rounding."""
    return 0 if noise == NOISE else noise**0.5


def maximise(
    gain: Callable[[Floats], Floats],
    rates: Floats,
    exponent: float,
    noise: float = NOISE,
    *,
    highest: bool = True,
    steps: int | None = None,
) -> Replies:
    """The z in [0, 1] with the most gain(z) − rate · z^exponent, for each of the `rates`.

    `gain` maps efforts of shape (rows, m) to non-negative gains. The best few peaks on a grid are
    magnified, so only a peak narrower than the grid can be missed. A tie goes to the `highest` effort,
    or else to the lowest. `noise` is the relative rounding in a gain. A reader's rule sets the `steps`.
    """

    def cost(z: Floats) -> Floats:
        return rates[:, None] * z**exponent

    def payoff(z: Floats) -> Floats:
        return gain(z.reshape(len(z), -1)).reshape(z.shape) - cost(z.reshape(len(z), -1)).reshape(z.shape)

    def slack(z: Floats, values: Floats) -> Floats:
        return TOLERANCE * cost(z) + noise * (values + cost(z))

    efforts = efforts_to_try(noise, steps)
    grid = np.tile(efforts, (len(rates), 1))
    values = payoff(grid)
    # An effort whose cost is lost in rounding, or that changes nothing, is no effort at all.
    idle = (cost(grid) <= noise * values) | (np.abs(values - values[:, :1]) <= slack(grid, values))
    idle &= grid < GRID[1]
    idle[:, :2] = True
    just_above_zero = np.where(idle, values, -np.inf).max(axis=1)

    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    is_peak = (values >= padded[:, :-2]) & (values >= padded[:, 2:]) & ~idle
    count = np.clip(is_peak.sum(axis=1).max(), 1, max(PEAKS, len(efforts) // STEPS_A_PEAK))
    at = np.argsort(np.where(is_peak, -values, np.inf), axis=1)[:, :count]
    at = np.where(np.take_along_axis(is_peak, at, axis=1), at, len(efforts) - 1)
    around = np.minimum(at[..., None] + [-1, 0, 1], len(efforts) - 1)
    peaks, heights, smooth = _magnified(payoff, cost, efforts[around], noise, hurried=steps is not None)

    # A smooth peak speaks for its neighbours on the grid, which may lie near enough to tie with it.
    idle[np.nonzero(smooth)[0][:, None], around[smooth]] = True
    z = np.column_stack([grid[:, 0], grid, peaks])
    values = np.column_stack([just_above_zero, np.where(idle, -np.inf, values), heights])
    rows, best = np.arange(len(z)), values.argmax(axis=1)
    margins = slack(z, np.maximum(values, -cost(z)))
    tied = values >= values[rows, best, None] - np.maximum(margins, margins[rows, best, None])
    pick = np.where(tied, z if highest else -z, -np.inf).argmax(axis=1)
    jumps = just_above_zero - padded[:, 1] > noise * just_above_zero + TOLERANCE * padded[:, 1]
    return Replies(z[rows, pick], values[rows, pick], (pick > 0) | ~jumps)


def _magnified(
    payoff: Callable[[Floats], Floats],
    cost: Callable[[Floats], Floats],
    around: Floats,
    noise: float,
    hurried: bool,
) -> tuple[Floats, Floats, Flags]:
    """The peak within each three efforts `around` one on the grid, its height, and whether it is smooth."""
    left, right = np.log(around[..., 0]), np.log(around[..., 2])
    while True:
        tried = left[..., None] + (right - left)[..., None] * ZOOM
        values = payoff(np.exp(tried))
        best = np.take_along_axis(tried, values.argmax(axis=2)[..., None], axis=2)[..., 0]
        radius = (right - left) / (len(ZOOM) - 1)
        # Once the values lie on parabolas, there is no jump or kink left to find.
        settled = hurried and radius.max() < STEP and np.abs(np.diff(values, 3)).max() <= noise
        if settled or radius.max() < max(PRECISION, noise / 10):
            break
        left, right = best - radius, np.minimum(best + radius, 0)

    # Values alone place a smooth peak to only half their digits. A parabola does much better.
    step = STEP * (noise / NOISE) ** 0.4
    z, middle = np.exp(best), np.minimum(best, -step)
    below, here, above = np.moveaxis(payoff(np.exp(middle[..., None] + [-step, 0, step])), 2, 0)
    rounding, bend = noise * (here + cost(z)), 2 * here - below - above
    shift = np.divide(above - below, 2 * bend, out=np.zeros_like(z), where=bend > rounding)
    vertex = np.exp(np.minimum(middle + step * shift.clip(-2, 2), 0))
    height, at_vertex = payoff(z), payoff(vertex)
    smooth = (bend > rounding) & (at_vertex >= height - rounding)
    return np.where(smooth, vertex, z), np.where(smooth, at_vertex, height), smooth
