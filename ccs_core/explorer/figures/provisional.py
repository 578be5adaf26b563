"""Figures and sentences for `03_pra_equilibrium`."""

from collections.abc import Callable, Iterable

import numpy as np

from ...equilibrium.provisional import Equilibrium
from ...model.numbers import TOLERANCE, Floats
from .theme import (
    PLAYERS,
    RESTING,
    SPILLOVER,
    THEORY,
    WORKING,
    Figure,
    axis,
    bars,
    count_axis,
    figure,
    line,
    sign_map,
)

VISIBLE_MOVE = 1e-3
INTERIOR = np.linspace(0.02, 0.98, 49)


def _visible(rounds: Iterable[Floats]) -> Floats:
    """The rounds until the eye can no longer tell the efforts from their limit."""
    path = np.array(list(rounds))
    return path[: int((np.abs(path - path[-1]).max(axis=1) < VISIBLE_MOVE).argmax()) + 1]


def descents(
    from_top: Iterable[Floats], from_bottom: Iterable[Floats], shown: int
) -> tuple[list[Figure], int]:
    """Both paths up to the round `shown`, and the last round worth showing."""
    paths = {"From full effort": _visible(from_top), "From no effort": _visible(from_bottom)}
    last = max(map(len, paths.values()))
    return [_descent(title, path, min(shown, last), last) for title, path in paths.items()], last


def _descent(title: str, path: Floats, shown: int, last: int) -> Figure:
    """Each player's effort over the first `shown` of `last` rounds."""
    rounds = np.arange(shown + 1)
    efforts = path[np.minimum(rounds, len(path) - 1)]
    traces = [
        # Later players are drawn smaller, so that equal efforts don't hide each other.
        line(rounds, efforts[:, i], style, f"creator {i + 1}", marked=last <= 25, line={"width": 4 - i})
        | {
            "marker": {"symbol": style.symbol, "size": 15 - 4.5 * i, "color": style.color},
            "cliponaxis": False,
        }
        for i, style in enumerate(PLAYERS[: path.shape[1]])
    ]
    return figure(title, traces, count_axis("round", last), axis("effort", -0.08, 1.08))


def utilities(greatest: Equilibrium, least: Equilibrium) -> Figure:
    creators = np.arange(len(greatest.efforts)) + 1
    labels = {"texttemplate": "%{y:.3f}", "textposition": "outside", "cliponaxis": False}
    traces = [
        bars(creators, greatest.utilities, WORKING, "greatest equilibrium", **labels),
        bars(creators, least.utilities, RESTING, "least", **labels),
    ]
    top = max(1.25 * greatest.utilities.max(), 0.01)
    return figure("Each creator's utility", traces, axis("creator", dtick=1), axis("utility", 0, top))


def attention(shares: Floats, greatest: Equilibrium, least: Equilibrium) -> Figure:
    given = np.array([shares @ greatest.qualities, shares @ least.qualities])
    parts = (
        ("given", given, WORKING),
        ("withheld", shares.sum() - given, SPILLOVER),
        ("never offered", np.full(2, max(0, 1 - shares.sum())), THEORY),
    )
    traces = [bars(x, ["greatest", "least"], style, name, orientation="h") for name, x, style in parts]
    drawn = figure(
        "Where attention goes", traces, axis(None, 0, 1, tickformat=".0%"), axis(None, autorange="reversed")
    )
    drawn["layout"]["barmode"] = "stack"
    return drawn


def signs(title: str, effect: Callable[[Floats], Floats]) -> tuple[Figure, float]:
    """A map of the sign of `effect` over the effort square, and the fraction where it is negative."""
    values = effect(np.stack(np.meshgrid(INTERIOR, INTERIOR), axis=-1))
    return sign_map(title, INTERIOR, INTERIOR, values, "effort x₁", "effort x₂"), float((values < 0).mean())


def summary(shares: Floats, greatest: Equilibrium, least: Equilibrium) -> tuple[str, str]:
    withheld = f"{shares @ (1 - greatest.qualities):.0%} of all attention is reserved but withheld"
    if (spare := 1 - shares.sum()) >= 0.005:
        withheld += f", and {spare:.0%} is never offered"
    if np.abs(greatest.efforts - least.efforts).max() < VISIBLE_MOVE:
        return (
            f"Both starts reach the same equilibrium, with a welfare of {greatest.welfare:.3g}.",
            f"{withheld}.",
        )
    change = greatest.utilities - least.utilities
    better, worse = (int((sign * change > TOLERANCE).sum()) for sign in (1, -1))
    return (
        f"Several equilibria: welfare is {greatest.welfare:.3g} in the greatest, "
        f"and {least.welfare:.3g} in the least.",
        f"In the greatest, {better} of the creators are better off and {worse} worse off; {withheld}.",
    )
