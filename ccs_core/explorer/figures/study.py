"""Figures of many random games: the paper's Figures 1 to 3, and GCS against the best."""

from collections.abc import Sequence

import numpy as np

from ...experiments.gap import EXACT_SIZES, Gap
from ...experiments.study import Experiment, predicted_active, predicted_welfare
from ...experiments.sweep import SweepRow
from .theme import (
    ALGORITHMS,
    EQUAL,
    GCS,
    GCS_SHADES,
    OPTIMUM,
    THEORY,
    Figure,
    Style,
    Trace,
    axis,
    dots,
    faded,
    figure,
    line,
)

AXIS_TITLES = {"n": "creators N", "r": "edge probability r", "q_star": "top quality q*"}
MEASURES = {
    "welfare": ("Welfare", "N(q*r)³/2", predicted_welfare),
    "active": ("Creators who work", "rq*N", predicted_active),
}


def panels(experiment: Experiment, rows: Sequence[SweepRow], *, log: bool = False) -> list[Figure]:
    """Welfare and active players: means, bands of three standard deviations, and the predictions."""
    found = {(row.n, row.r, row.q_star, row.algorithm): row for row in rows}
    shades = GCS_SHADES if len(experiment.bases) > 1 else (GCS,)
    # As in the paper, Equal Allocation is drawn for its most favourable curve only.
    curves = [("gcs", "GCS", *pair) for pair in zip(experiment.bases, shades, strict=True)]
    curves.append(("equal", "Equal", experiment.bases[-1], EQUAL))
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
                x, [prediction(*point) for point in points], THEORY._replace(color="#6b7686"), formula, size=8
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
    def series(chosen: list[Gap], style: Style, name: str) -> Trace:
        trace = line([gap.n for gap in chosen], [gap.ratio for gap in chosen], style, name, marked=True)
        return trace | {
            "mode": "lines+markers+text",
            "texttemplate": "%{y:.0%}",
            "textposition": "top center",
        }

    exact = [gap for gap in gaps if gap.n in EXACT_SIZES]
    traces = [
        series(exact, OPTIMUM, "of the optimum" if all(gap.proved for gap in exact) else "of the best found"),
        series([gap for gap in gaps if gap.n not in EXACT_SIZES], ALGORITHMS["local"], "of local search"),
    ]
    x = axis("creators N", type="log", tickvals=[gap.n for gap in gaps])
    return figure(
        "GCS's welfare, as a fraction of the best known", traces, x, axis(None, 0, 1.1, tickformat=".0%")
    )


def study_words(experiment: Experiment, rows: Sequence[SweepRow], trials: int) -> tuple[str, str]:
    multiples = [
        row.welfare_mean / predicted
        for row in rows
        if row.algorithm == "gcs" and (predicted := predicted_welfare(row.n, row.r, row.q_star))
    ]
    fit = "The predicted welfare is zero here."
    if multiples:
        fit = f"GCS's mean welfare is {min(multiples):.2f} to {max(multiples):.2f} times the prediction."
    most = max(row.active_mean for row in rows if row.algorithm == "equal")
    return (
        f"{experiment.title}: {rows[0].trials:,} of {trials:,} games at each setting.",
        f"{fit} Under Equal Allocation, at most {most:.1f} work on average.",
    )
