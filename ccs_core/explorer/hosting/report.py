"""The report of `ccs reproduce`: one HTML file that needs nothing else."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from jinja2 import Template

from ...experiments.study import AXES, FIGURES, SYMBOLS
from ...experiments.sweep import SweepRow
from ..assets import plotly_script
from ..figures.study import panels
from ..figures.view import to_json


def report(rows: Sequence[SweepRow], seed: int) -> str:
    sections = [
        {
            "title": experiment.title,
            "values": f"{SYMBOLS[experiment.axis]} = {', '.join(f'{v:g}' for v in AXES[experiment.axis])}",
            "curves": "; ".join(experiment.describe(base) for base in experiment.bases),
        }
        for experiment in FIGURES
    ]
    figures = [panel for experiment in FIGURES for panel in panels(experiment, rows)]
    return Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"), autoescape=True).render(
        sections=sections,
        figures=to_json(figures).replace("<", "\\u003c"),
        plotly=plotly_script().read_text(encoding="utf-8"),
        settings=len({(row.n, row.r, row.q_star) for row in rows}),
        trials=rows[0].trials,
        seed=seed,
        versions=", ".join(f"{name} {version(name)}" for name in ("ccs-explorer", "numpy")),
    )
