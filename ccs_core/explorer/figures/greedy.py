"""Figures and sentences about one random game, for `07_gcs_vs_equal`."""

from collections.abc import Iterable

import numpy as np

from ...design.allocation import Allocation
from ...design.gcs import cost_order
from ...experiments.robustness import Cascade
from ...model.game import Game
from ...model.numbers import Floats
from . import theme
from .theme import GCS, Figure, axis, count_axis, dots, faded, figure, line, number, plural, ranking

SEQUENTIAL = theme.ALGORITHMS["sequential"]
MAX_POINTS = 250


def shares_by_cost(game: Game, greedy: Allocation) -> Figure:
    """GCS's share for each creator, cheapest first, as one outline, which draws faster than N bars."""
    shares = greedy.shares[cost_order(game)]
    paid = np.count_nonzero(shares)
    x, y = np.append(np.arange(paid + 1), game.n) + 0.5, np.append(shares[:paid], [0, 0])
    outline = {"shape": "hv", "width": 1.5 if paid < 200 else 0.5, "simplify": False}
    traces = [
        line(x, y, GCS, "GCS", fill="tozeroy", fillcolor=faded(GCS, 0.45), line=outline),
        line([0.5, game.n + 0.5], [1 / game.n] * 2, theme.EQUAL, "Equal Allocation"),
    ]
    traces[0]["hovertemplate"] = "share %{y:.3~g}"
    return figure("Who is paid what", traces, "creators, cheapest first", axis("share", rangemode="tozero"))


def budget_curve(needed: Floats, greedy: Allocation) -> Figure:
    """The budget that the k cheapest need. A long curve is thinned, except around where GCS stops."""
    n, stop = len(needed), greedy.equilibrium.active
    k = np.union1d(np.linspace(1, n, MAX_POINTS).astype(int), np.arange(stop - 10, stop + 10).clip(1, n))
    traces = [line(k, needed[k - 1], GCS, marked=n <= 30), line([0, n], [1, 1], theme.LIMIT, "budget")]
    if stop:
        traces.append(dots([stop], [needed[stop - 1]], GCS, f"GCS stops at k = {stop}", size=13))
    y = axis("budget needed", 0, float(np.clip(1.1 * needed[-1], 1.25, 3)))
    return figure("Why GCS stops", traces, count_axis("k, the number of cheapest creators paid", n), y)


def unravelling(rounds: Iterable[Floats]) -> Figure:
    active = [int(np.count_nonzero(x)) for x in rounds]
    trace = line(range(len(active)), active, theme.EQUAL, marked=True, cliponaxis=False)
    if len(active) <= 12:
        trace |= {"mode": "lines+markers+text", "text": active, "textposition": "top right"}
    x, y = count_axis("round", len(active) - 1), axis("working", 0, 1.25 * active[0])
    return figure("Equal Allocation unravels", [trace], x, y)


def scores(greedy: Allocation, equal: Allocation, welfare: float, active: float) -> Figure:
    """Both outcomes beside the predicted `welfare` and `active` count, on two scales side by side."""
    left = ranking(
        "",
        [
            ("GCS", greedy.welfare, GCS),
            ("predicted", welfare, theme.THEORY),
            ("Equal", equal.welfare, theme.EQUAL),
        ],
    )
    counts = (greedy.equilibrium.active, GCS), (active, theme.THEORY), (equal.equilibrium.active, theme.EQUAL)
    right = ranking("", [(name, *count) for name, count in zip(left["data"][0]["y"], counts, strict=True)])
    x, x2 = (
        half["layout"]["xaxis"] | {"title": {"text": title, "standoff": 4}, "domain": domain}
        for half, title, domain in (
            (left, "welfare", [0, 0.48]),
            (right, "working", [0.52, 1]),
        )
    )
    traces = [left["data"][0], right["data"][0] | {"xaxis": "x2"}]
    return figure("Against N(q*r)³/2 and rq*N", traces, x, left["layout"]["yaxis"], xaxis2=x2)


def summary(greedy: Allocation, equal: Allocation, needed: Floats) -> tuple[str, str]:
    k, left = greedy.equilibrium.active, equal.equilibrium
    if k == len(needed):
        why = f"GCS can afford everyone, with {needed[-1]:.1%} of the budget."
    elif k:
        over = f"{number(max(100 * (needed[k] - 1), 0.01))}%"
        why = f"GCS spends {needed[k - 1]:.1%} of the budget; one more creator would overrun it by {over}."
    else:
        why = "No group of cheapest creators is affordable, so GCS pays nobody."
    return (
        f"{k:,} work under GCS, and {left.active:,} under Equal Allocation.",
        f"{why} Equal Allocation settles after {plural(left.rounds, 'round')}.",
    )


def cascades(tight: Cascade, padded: Cascade, sequential: Cascade) -> Figure:
    curves = (
        (tight, GCS, "GCS"),
        (padded, theme.MARGIN, "with the margin"),
        (sequential, SEQUENTIAL, "sequential"),
    )
    last = max(len(cascade.active) for cascade, _, _ in curves)
    traces = [
        line(
            range(last + 1),
            np.pad(cascade.active, (0, last + 1 - len(cascade.active)), "edge"),
            style,
            name,
            marked=True,
        )
        for cascade, style, name in curves
    ]
    x, y = count_axis("rounds after she leaves", last), axis("working", rangemode="tozero")
    return figure("The cascade", traces, x, y)


def fragility(tight: Cascade, padded: Cascade, sequential: Cascade, margin: float) -> tuple[str, str]:
    def fate(cascade: Cascade) -> str:
        return f"{cascade.active[-1]} of {cascade.active[0]} keep working"

    def kept(cascade: Cascade) -> str:
        return f"{cascade.welfare_before / tight.welfare_before:.0%}" if tight.welfare_before else "none"

    unpaid = "" if len(tight.active) > 1 else " The one who left was not being paid."
    safer = f"With a margin of {margin:.0%}, welfare starts at {kept(padded)} of GCS's, and {fate(padded)}. "
    ordered = (
        f"The sequential allocation starts at {kept(sequential)} of GCS's welfare, and {fate(sequential)}."
    )
    return f"Under GCS, {fate(tight)}.{unpaid}", safer + ordered if margin else ordered


def price_of_safety(padded: dict[float, Cascade], sequential: Cascade, margin: float) -> Figure:
    margins = list(padded)
    traces = [
        line(margins, [each.welfare_before for each in padded.values()], GCS, "before she leaves"),
        line(margins, [each.welfare_after for each in padded.values()], theme.MARGIN, "after", marked=True),
        line([margins[0], margins[-1]], [sequential.welfare_before] * 2, SEQUENTIAL, "sequential, before"),
    ]
    now = {"type": "line", "x0": margin, "x1": margin, "yref": "paper", "y0": 0, "y1": 1}
    now["line"] = {"color": theme.THEORY.color, "dash": "dot", "width": 1.5}
    x, y = axis("safety margin", tickformat=".0%"), axis("welfare", rangemode="tozero")
    return figure("What safety costs", traces, x, y, shapes=[now])
