"""A global search over one effort, for payoffs that have no closed form."""

from collections.abc import Callable

import numpy as np

from ..model.numbers import TOLERANCE, Floats

GRID = np.linspace(0, 1, 257)
PEAKS = 3
ZOOM = np.linspace(-1, 1, 17)


def maximise(
    payoff: Callable[[Floats], Floats], rows: int, *, highest: bool = True, precision: float = 1e-9
) -> tuple[Floats, Floats]:
    """The best effort in [0, 1] and its payoff, for `rows` problems at once.

    `payoff` maps efforts of shape (rows, m) to payoffs. The best few peaks on a grid are each
    magnified to `precision`, so only a peak narrower than the grid can be missed. A tie goes to the
    `highest` effort, or else to the lowest.
    """
    values = payoff(np.tile(GRID, (rows, 1)))
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=-np.inf)
    is_peak = (values >= padded[:, :-2]) & (values >= padded[:, 2:])
    count = min(PEAKS, is_peak.sum(axis=1).max())
    z = GRID[np.argsort(np.where(is_peak, -values, np.inf), axis=1)[:, :count]]

    radius = GRID[1]
    while radius > precision:
        tried = np.clip(z[:, :, None] + radius * ZOOM, 0, 1)
        best = payoff(tried.reshape(rows, -1)).reshape(tried.shape).argmax(axis=2)
        z = np.clip(z + radius * ZOOM[best], 0, 1)
        radius *= ZOOM[1] - ZOOM[0]

    z = np.column_stack([z, np.zeros(rows), np.ones(rows)])
    values = payoff(z)
    return _break_ties(z, values, highest)


def _break_ties(z: Floats, values: Floats, highest: bool) -> tuple[Floats, Floats]:
    """Callers scale payoffs so that full effort costs about 1, which makes the tolerance relative."""
    tied = values >= values.max(axis=1, keepdims=True) - TOLERANCE
    pick = np.where(tied, z if highest else -z, -np.inf).argmax(axis=1)
    rows = np.arange(len(z))
    return z[rows, pick], values[rows, pick]
