"""Figures and sentences for `03_pra_equilibrium`."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from ...design.allocation import Allocation
from ...equilibrium.provisional import Equilibrium
from ...experiments.continuum import has_continuum
from ...model.game import Game
from ...model.mechanisms import ProvisionalAllocation
from ...model.numbers import TOLERANCE, Floats
from . import theme
from .theme import Figure, axis, bars, effort_grid, figure, number, ranking, sign_map

VISIBLE_MOVE = 1e-3
MAX_ROUNDS = 8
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
    """Each player's effort in the rounds up to `shown`. A long path skips rounds."""
    rounds = (
        np.unique(np.geomspace(1, last + 1, 4 * MAX_ROUNDS if last < MAX_ROUNDS else MAX_ROUNDS).round()) - 1
    )
    efforts = np.where(rounds <= shown, path[np.minimum(rounds.astype(int), len(path) - 1)].T, np.nan)
    return effort_grid(title, efforts, [f"creator {i + 1}" for i in range(len(efforts))], rounds, "round")


def against_best(shares: Floats, best: Allocation) -> Figure:
    creators = np.arange(len(shares)) + 1
    labels = {"texttemplate": "%{y:.2f}", "textposition": "outside", "cliponaxis": False}
    traces = [
        bars(creators, shares, theme.WORKING, "yours", **labels),
        bars(
            creators,
            best.shares,
            theme.OPTIMUM,
            "the best" if best.proved_optimal else "the best found",
            **labels,
        ),
    ]
    top = 1.3 * max(shares.max(), best.shares.max(), 0.1)
    return figure("Your shares, and the best", traces, axis("creator", dtick=1), axis("share", 0, top))


def best_words(yours: Equilibrium, best: Allocation) -> tuple[str, str]:
    if not best.welfare:
        return "No shares that we can find get anyone to work.", "Lower the cost, or raise the spillover."
    known = "optimum" if best.proved_optimal else "best found"
    proof = (
        "That is proved."
        if best.proved_optimal
        else f"It is proved only that no shares give more than {number(best.upper_bound or 0)}."
    )
    return (
        f"Your shares reach {yours.welfare / best.welfare:.1%} of the {known}.",
        f"They give a welfare of {number(yours.welfare)}, against {number(best.welfare)}. {proof}",
    )


def utilities(greatest: Equilibrium, least: Equilibrium) -> Figure:
    creators = np.arange(len(greatest.efforts)) + 1
    labels = {"texttemplate": "%{y:.3f}", "textposition": "outside", "cliponaxis": False}
    traces = [
        bars(creators, greatest.utilities, theme.WORKING, "greatest equilibrium", **labels),
        bars(creators, least.utilities, theme.RESTING, "least", **labels),
    ]
    top = max(1.25 * greatest.utilities.max(), 0.01)
    return figure("Each creator's utility", traces, axis("creator", dtick=1), axis("utility", 0, top))


def attention(shares: Floats, greatest: Equilibrium, least: Equilibrium) -> Figure:
    given = np.array([shares @ greatest.qualities, shares @ least.qualities])
    parts = (
        ("given", given, theme.WORKING),
        ("withheld", shares.sum() - given, theme.SPILLOVER),
        ("never offered", np.full(2, max(0, 1 - shares.sum())), theme.THEORY),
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


def deterrence(negative: Mapping[str, float]) -> Figure:
    drawn = ranking("The negative part", [(name, part, theme.LIMIT) for name, part in negative.items()])
    drawn["data"][0]["text"] = [f"{part:.0%}" for part in negative.values()]
    return drawn


def summary(
    shares: Floats, greatest: Equilibrium, least: Equilibrium, game: Game | None = None
) -> tuple[str, str]:
    withheld = f"{shares @ (1 - greatest.qualities):.0%} of all attention is reserved but withheld"
    if (spare := 1 - shares.sum()) >= 0.005:
        withheld += f", and {spare:.0%} is never offered"
    if game and has_continuum(game, ProvisionalAllocation(shares), [greatest.efforts, least.efforts]):
        withheld += ". A creator is indifferent, so the equilibria form a continuum"
    if np.abs(greatest.efforts - least.efforts).max() < VISIBLE_MOVE:
        return (
            f"Both starts reach the same equilibrium, with a welfare of {number(greatest.welfare)}.",
            f"{withheld}.",
        )
    change = greatest.utilities - least.utilities
    better, worse = (int((sign * change > TOLERANCE).sum()) for sign in (1, -1))
    return (
        f"Several equilibria: welfare is {number(greatest.welfare)} in the greatest, "
        f"and {number(least.welfare)} in the least.",
        f"In the greatest, {better} of the creators are better off and {worse} worse off; {withheld}.",
    )
