"""The one tolerance for ties, and the checks that turn arguments into trusted numbers."""

import math
from numbers import Integral, Real
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

# Relative. GCS and HOP pay exactly a player's threshold, so rounding must not decide a tie.
TOLERANCE = 1e-9
BUDGET = 1 + TOLERANCE


def at_least(a: Any, b: Any) -> Any:
    """Whether a ≥ b for non-negative numbers or arrays, counting a near tie as a tie.

    >>> 0.1 * 0.7 >= 0.07, at_least(0.1 * 0.7, 0.07)
    (False, True)
    """
    return a >= b * (1 - TOLERANCE)


def grid_steps(shares: Floats, epsilon: float) -> Floats:
    """How many steps of ε cover each share.

    >>> grid_steps(np.array([0.07, 0.071]), 0.01).tolist()
    [7.0, 8.0]
    """
    return np.ceil(shares / epsilon * (1 - TOLERANCE))


def number(name: str, value: Any, low: float = 0, high: float = math.inf, *, above: bool = False) -> float:
    """`value` as a finite float from `low` (excluded if `above`) to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(cast(float, value)) < 1e308:
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    checked = float(value)
    if checked < low or checked > high or (above and checked == low):
        wanted = f"above {low:g}" if above else f"at least {low:g}"
        if high < math.inf:
            wanted += f" and at most {high:g}"
        raise ValueError(f"{name} must be {wanted}, not {checked:g}")
    return checked


def whole(name: str, value: Any, low: int = 0, high: float = math.inf) -> int:
    """`value` as an int from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    checked = int(value)
    if not low <= checked <= high:
        wanted = f"from {low:,} to {high:,}" if high < math.inf else f"at least {low:,}"
        raise ValueError(f"{name} must be {wanted}, not {checked:,}")
    return checked


def table(name: str, values: ArrayLike) -> Floats:
    """A read-only copy of `values`, all finite and non-negative."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("complex values")
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be an array of real numbers ({error})") from None
    if array.size and not (array.min() >= 0 and array.max() < math.inf):
        where = np.argwhere(~(np.isfinite(array) & (array >= 0)))[0].tolist()
        raise ValueError(f"{name} must be finite and non-negative, but holds {array[*where]:g} at {where}")
    return frozen(array)


def vector(name: str, values: ArrayLike, n: int | None = None) -> Floats:
    """A `table` with one entry for each player."""
    array = table(name, values)
    if array.ndim != 1 or not array.size or (n is not None and len(array) != n):
        count = "one or more" if n is None else n
        raise ValueError(f"{name} must list {count} numbers, one for each player, not shape {array.shape}")
    return array


def profile(efforts: ArrayLike, n: int, name: str = "efforts") -> Floats:
    """A `vector` of efforts in [0, 1]."""
    x = vector(name, efforts, n)
    if x.max() > 1:
        raise ValueError(f"{name} must lie in [0, 1], but holds {x.max():g} at [{x.argmax()}]")
    return x


def frozen(array: Floats) -> Floats:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Random numbers fixed by `seed`. Each `stream` is independent of the others."""
    return np.random.default_rng(np.random.SeedSequence(whole("seed", seed), spawn_key=stream))
