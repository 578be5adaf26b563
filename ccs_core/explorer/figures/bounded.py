"""Figures and the table for `05_bounded_spillovers`."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...experiments.relaxation import Theorem9
from ...model.game import Game
from ...model.quality import GraphQuality, dense_spillovers
from .theme import ALGORITHMS, LIMIT, OPTIMUM, Figure, Trace, axis, bars, dots, figure, line
from .view import Cell

NSR = ALGORITHMS["nsr"]


def choices(case: Theorem9) -> Figure:
    creators = np.arange(len(case.nsr.shares)) + 1
    traces = [
        bars(creators, case.nsr.shares, NSR, "NSR"),
        bars(creators, case.best.shares, OPTIMUM, "optimum"),
    ]
    return figure("Who is paid", traces, axis("creator", dtick=1), axis("share", rangemode="tozero"))


def _guarantee(x: Sequence[float], cases: Sequence[Theorem9], now: float, case: Theorem9) -> list[Trace]:
    return [
        line(x, [each.ratio for each in cases], NSR, "NSR", marked=True),
        line(x, [each.promised for each in cases], LIMIT, "Theorem 9's floor"),
        dots([now], [case.ratio], NSR._replace(symbol="circle-open"), size=18),
    ]


def against_beta(cases: Sequence[Theorem9], case: Theorem9) -> Figure:
    traces = _guarantee([each.beta for each in cases], cases, case.beta, case)
    return figure(
        "NSR ÷ optimum, as β grows", traces, "spillover bound β", axis(None, 0, 1.08, tickformat=".0%")
    )


def against_epsilon(cases: dict[float, Theorem9], epsilon: float, case: Theorem9) -> Figure:
    traces = _guarantee(list(cases), list(cases.values()), epsilon, case)
    x = axis("grid step ε", type="log", autorange="reversed", tickvals=list(cases)[::2], tickformat="~g")
    return figure("NSR ÷ optimum, as ε shrinks", traces, x, axis(None, 0, 1.08, tickformat=".0%"))


def summary(case: Theorem9, game: Game | None = None) -> tuple[str, str]:
    """A `game` that is small enough to check by hand is spelled out."""
    numbers = ""
    if game and game.n <= 3 and isinstance(quality := game.quality, GraphQuality):
        helped = dense_spillovers(quality).sum(axis=1)
        rows = {"q": quality.intrinsic, "the help received g": helped, "c": game.cost.rates}
        plain = partial(np.format_float_positional, precision=5, trim="-")
        listed = (f"{name} = ({', '.join(map(plain, row))})" for name, row in rows.items())
        numbers = f"Here {', '.join(listed)}. "
    ratio = f"{case.ratio:.{1 if 0 < case.ratio < 0.01 else 0}%}"
    return (
        f"NSR reaches {ratio} of the optimum, where Theorem 9 promises at least {case.promised:.0%}.",
        f"{numbers}NSR gets {case.nsr.equilibrium.active} to work, "
        f"for a true welfare of {case.nsr.welfare:.3f}. "
        f"The best shares on the grid get {case.best.equilibrium.active}, for {case.best.welfare:.3f}.",
    )


def proof_table(case: Theorem9) -> list[list[str | Cell]]:
    rows: list[list[str | Cell]] = [["The proof", "What it says", "In this game", "Verdict"]]
    for step in filter(None, (*case.steps, case.stated, case.repaired, case.within_budget)):
        values = f"{step.left:.3f} {'≤' if step.holds else '>'} {step.right:.3f}"
        verdict = Cell("holds", tone="good") if step.holds else Cell("fails", tone="bad")
        rows.append([step.name, step.meaning, values, verdict])
    if not case.within_budget:
        rows.append(["Ours, halved", "needs β ≤ ½, and each creator affordable alone", "–", "does not apply"])
    return rows
