"""Figures of many random games: the paper's Figures 1 to 3, and GCS against the best."""

from collections.abc import Sequence

import numpy as np

from ...experiments.gcs_vs_optimum import ROUNDS, Gap
from ...experiments.study import Experiment, predicted_active, predicted_welfare
from ...experiments.sweep import SweepRow
from . import theme
from .theme import GCS, Figure, Style, Trace, axis, dots, faded, figure, line, number, plural

LARGE_TEAM = 30
AXIS_TITLES = {"n": "creators N", "r": "edge probability r", "q_star": "top quality q*"}
MEASURES = {
    "welfare": ("Welfare", "N(q*r)³/2", predicted_welfare),
    "active": ("Creators who work", "rq*N", predicted_active),
}


def panels(experiment: Experiment, rows: Sequence[SweepRow], *, log: bool = False) -> list[Figure]:
    """Welfare and active players: means, bands of three standard deviations, and the predictions."""
    found = {(row.n, row.r, row.q_star, row.algorithm): row for row in rows}
    shades = theme.GCS_SHADES if len(experiment.bases) > 1 else (GCS,)
    # As in the paper, Equal Allocation is drawn for its most favourable curve only.
    curves = [("gcs", "GCS", *pair) for pair in zip(experiment.bases, shades, strict=True)]
    curves.append(("equal", "Equal", experiment.bases[-1], theme.EQUAL))
    points = experiment.points
    drawn = []
    for measure, (title, formula, prediction) in MEASURES.items():
        traces = []
        for algorithm, label, base, style in curves:
            curve = [found[*point, algorithm] for point in experiment.curve(base)]
            name = f"{label}, {experiment.describe(base)}" if len(shades) > 1 else label
            traces += _banded(curve, experiment.axis, measure, style, name, log)
        x = [getattr(point, experiment.axis) for point in points]
        traces.append(
            dots(
                x,
                [prediction(*point) for point in points],
                theme.THEORY._replace(color="#6b7686"),
                formula,
                size=8,
            )
        )
        y = axis(None, type="log", dtick=1) if log else axis(None, rangemode="tozero")
        drawn.append(
            figure(f"{title}: mean ± 3 standard deviations", traces, AXIS_TITLES[experiment.axis], y)
        )
    return drawn


def _banded(
    rows: list[SweepRow], along: str, measure: str, style: Style, name: str, log: bool
) -> list[Trace]:
    x = np.array([getattr(row, along) for row in rows])
    mean, std = (np.array([getattr(row, f"{measure}_{part}") for row in rows]) for part in ("mean", "std"))
    # Nothing is negative, and a logarithmic axis has no zero to stop at.
    low = np.maximum(mean - 3 * std, mean / 10 if log else 0)
    band = line(np.append(x, x[::-1]), np.append(mean + 3 * std, low[::-1]), style, line={"width": 0})
    band |= {"fill": "toself", "fillcolor": faded(style, 0.16), "hoverinfo": "skip", "hovertemplate": None}
    return [band, line(x, mean, style, name, marked=True)]


def gap_curve(gaps: Sequence[Gap]) -> Figure:
    """The band in which GCS's part of the optimum lies. It is a line where the optimum is proved."""
    sizes, most, least = ([getattr(gap, name) for gap in gaps] for name in ("n", "ratio", "floor"))
    labels = [
        f"{gap.ratio:.0%}"
        if f"{gap.floor:.0%}" == f"{gap.ratio:.0%}"
        else f"{100 * gap.floor:.0f}–{gap.ratio:.0%}"
        for gap in gaps
    ]
    traces = [
        line(sizes, least, theme.BOUND, "against a proved ceiling", marked=True),
        line(sizes, most, GCS, "against the best found", marked=True, cliponaxis=False),
    ]
    traces[1] |= {"fill": "tonexty", "fillcolor": faded(GCS, 0.25), "text": labels}
    traces[1] |= {"mode": "lines+markers+text", "textposition": "top center"}
    x = axis("creators N", np.log10(6.5), np.log10(1300), type="log", tickvals=sizes or list(ROUNDS))
    return figure("GCS's welfare, as a part of the optimum", traces, x, axis(None, 0, 1.12, tickformat=".0%"))


def gap_words(gaps: Sequence[Gap]) -> tuple[str, str]:
    largest = gaps[-1]
    verdict = "That band is too wide to say whether GCS is within a tenth of the optimum there."
    if largest.floor >= 0.9 or largest.ratio < 0.9:
        verdict = f"So there it is {'' if largest.floor >= 0.9 else 'not '}within a tenth of the optimum."
    return (
        f"At N = {largest.n}, GCS has {largest.floor:.1%} to {largest.ratio:.1%} of the optimum.",
        f"{verdict} These are ratios of means, over {plural(gaps[0].games, 'game')} at N = {gaps[0].n} "
        f"and {largest.games} at N = {largest.n}. Each game's ceiling is proved.",
    )


def study_words(experiment: Experiment, rows: Sequence[SweepRow], trials: int) -> tuple[str, str]:
    large, small = list[float](), list[float]()
    for row in rows:
        if row.algorithm == "gcs" and (predicted := predicted_welfare(row.n, row.r, row.q_star)):
            crowded = predicted_active(row.n, row.r, row.q_star) >= LARGE_TEAM
            (large if crowded else small).append(row.welfare_mean / predicted)
    fit = "" if large or small else "The predicted welfare is zero here."
    if large:
        fit = (
            f"Where at least {LARGE_TEAM} should work, GCS's mean welfare is {min(large):.2f} to "
            f"{max(large):.2f} times the prediction."
        )
    if small:
        fit += (
            f" Where under {LARGE_TEAM} should work, it is up to {number(max(small))} times the prediction, "
            "which leaves out each creator's own skill."
        )
    most = max(row.active_mean for row in rows if row.algorithm == "equal")
    return (
        f"{experiment.title}: {rows[0].trials:,} of {trials:,} games at each setting.",
        f"{fit.strip()} Under Equal Allocation, at most {most:.1f} work on average.",
    )
