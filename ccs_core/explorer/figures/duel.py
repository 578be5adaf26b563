"""Figures, the table and sentences for `10_contests_vs_pra`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...experiments.duel import Outcome, Tally
from ...model.game import Game
from .theme import ALGORITHMS, THEORY, Figure, axis, effort_grid, faded, figure, number, ranking
from .view import Cell

NAMES = {
    "wta": "Winner-Takes-All",
    "tullock": "Tullock",
    "optimal": "Best PRA found",
    "same_payout": "Tullock, same payout",
    "normalised": "Normalised PRA",
}
SETTLES = {
    "reached": Cell("yes", tone="good"),
    "not reached": Cell("one exists; play circles it", tone="warn"),
    "none exists": Cell("no, proved", tone="bad"),
    "none found": Cell("none found", tone="bad"),
}
# Welfare within this factor is a tie.
NEAR = 1.01


def welfare(game: Game, outcomes: Mapping[str, Outcome]) -> Figure:
    rows = [(NAMES[key], each.welfare, ALGORITHMS[key]) for key, each in outcomes.items()]
    drawn = ranking("Welfare", [*rows, ("Everyone works", game.welfare(np.ones(game.n)), THEORY)])
    for place, each in enumerate(outcomes.values()):
        if each.efforts is None:
            drawn["data"][0]["text"][place] = "no equilibrium found"
    return drawn


def efforts(game: Game, outcomes: Mapping[str, Outcome]) -> Figure:
    order = np.argsort(game.cost.rates, kind="stable")
    settled = {NAMES[key]: each.efforts[order] for key, each in outcomes.items() if each.efforts is not None}
    title = "Who works, and how hard: solid is full effort"
    return effort_grid(
        title, np.array([*settled.values()]), list(settled), range(1, game.n + 1), "creators, cheapest first"
    )


def table(outcomes: Mapping[str, Outcome]) -> list[list[str | Cell]]:
    rows: list[list[str | Cell]] = [
        [
            "Mechanism",
            "Settles?",
            "Welfare",
            "Working",
            "Their mean effort",
            "Attention paid",
            "Welfare from no effort",
        ]
    ]
    for key, each in outcomes.items():
        results = ["–"] * 5
        if each.efforts is not None:
            working = each.efforts[each.efforts > 0]
            results = [
                number(each.welfare),
                str(len(working)),
                f"{working.mean():.2f}" if len(working) else "–",
            ]
            results += [f"{each.paid:.0%}", "for PRA only" if each.cold is None else number(each.cold)]
        rows.append([NAMES[key], SETTLES[each.settles], *results])
    return rows


def verdict(outcomes: Mapping[str, Outcome]) -> tuple[str, str]:
    contest, pra, normalised = (outcomes[key] for key in ("tullock", "optimal", "normalised"))
    rest = f"Normalised PRA gives {number(normalised.welfare)}."
    if (small := outcomes.get("same_payout")) and small.efforts is not None:
        rest = (
            f"Tullock pays out all the attention, and PRA {pra.paid:.0%}. "
            f"For that payout, Tullock gives {number(small.welfare)}. {rest}"
        )
    if pra.bound is not None:
        rest += f" No PRA gives more than {number(pra.bound)}, which is proved."
    if contest.efforts is None:
        return f"No equilibrium was found under Tullock. PRA settles, at {number(pra.welfare)}.", rest
    ours, theirs = number(pra.welfare), number(contest.welfare)
    if contest.welfare > NEAR * pra.welfare:
        return f"Tullock beats the best PRA found, by {theirs} to {ours}.", rest
    if pra.welfare > NEAR * contest.welfare:
        return f"PRA beats Tullock, by {ours} to {theirs}.", rest
    return f"PRA and Tullock tie, at {ours} and {theirs}.", rest


def _leads(tally: Tally) -> np.ndarray:
    """PRA's mean welfare over Tullock's. It is NaN where no game has come in."""
    ours, theirs = tally.welfare + 1e-12
    return np.where(tally.games > 0, ours / theirs, np.nan)


def winners(
    tally: Tally, rival: str, rows: tuple[str, Sequence[Any]], columns: tuple[str, Sequence[Any]]
) -> Figure:
    """`rows` and `columns` are each an axis title and its values."""

    def label(lead: float) -> str:
        if not (lead > NEAR or lead < 1 / NEAR):
            return "" if np.isnan(lead) else "tie"
        factor = max(lead, 1 / lead)
        times = "over ×99" if factor > 99 else f"×{factor:.{2 if factor < 2 else 1 if factor < 10 else 0}f}"
        return f"{'PRA' if lead > 1 else 'Tullock'}<br>{times}"

    leads = _leads(tally)
    # The root gives a narrow lead a visible colour.
    shades = np.sign(leads - 1) * np.sqrt(np.abs(np.tanh(np.log(leads))))
    colors = (
        faded(ALGORITHMS["tullock"], 0.6),
        faded(THEORY._replace(color="#e8ecf1"), 0.6),
        faded(ALGORITHMS[rival], 0.6),
    )
    heat = {
        "type": "heatmap",
        "z": shades.round(2),
        "zmin": -1,
        "zmax": 1,
        "xgap": 2,
        "ygap": 2,
    }
    heat |= {"colorscale": [*zip((0, 0.5, 1), colors, strict=True)], "showscale": False, "hoverinfo": "skip"}
    y, x = np.indices(leads.shape).reshape(2, -1)
    words = {
        "type": "scatter",
        "mode": "text",
        "x": x,
        "y": y,
        "text": [*map(label, leads.ravel())],
        "hoverinfo": "skip",
    }
    across, up = (
        axis(
            title,
            -0.5,
            len(values) - 0.5,
            tickvals=range(len(values)),
            ticktext=[f"{value:g}" for value in values],
        )
        | {"showgrid": False, "zeroline": False}
        for title, values in (columns, rows)
    )
    return figure(f"{NAMES[rival]} against Tullock: who has more welfare", [heat, words], across, up)


def count_winners(tally: Tally, rival: str, games: int) -> tuple[str, str]:
    leads = _leads(tally)
    ours, theirs, known = (leads > NEAR).sum(), (leads < 1 / NEAR).sum(), np.isfinite(leads).sum()
    return (
        f"{NAMES[rival]} leads in {ours} of {known} settings, and Tullock in {theirs}.",
        f"These are ratios of mean welfare, after {int(tally.rounds)} of {games} games at each setting. "
        "A game in which Tullock has no known equilibrium is left out. This is measured, not proved.",
    )
