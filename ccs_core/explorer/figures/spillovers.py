"""Figures for `00_start` and `01_spillovers`."""

import numpy as np

from ...equilibrium.complementarity import AssumptionCheck, cross_partial
from ...model.game import Game
from ...model.numbers import Floats
from ...model.quality import Quality
from . import theme
from .theme import Figure, axis, bars, dots, figure, line, sign_map

EFFORTS = np.linspace(0, 1, 51)


def quality_sources(game: Game, efforts: Floats) -> Figure:
    """Each creator's quality, split into what she would make alone and what the others add."""
    players = np.arange(game.n)
    alone = game.quality.own(players, efforts[:, None], 0 * efforts)[:, 0]
    traces = [
        bars(players + 1, alone, theme.WORKING, "her own"),
        bars(players + 1, game.qualities(efforts) - alone, theme.SPILLOVER, "from spillovers"),
    ]
    return figure(
        "Where quality comes from", traces, axis("creator", dtick=1), axis("quality", 0, 1), barmode="stack"
    )


def my_quality(quality: Quality, others: float, mine: Floats = EFFORTS) -> Floats:
    """The first creator's quality at each of her efforts, when every other creator puts in `others`."""
    return quality.own(np.array([0]), mine[None], np.full(quality.n, others))[0]


def quality_curves(quality: Quality, others: float) -> Figure:
    traces = [
        line(EFFORTS, my_quality(quality, 0), theme.RESTING, "others rest"),
        line(EFFORTS, my_quality(quality, 1), theme.SPILLOVER, "others at full effort"),
        line(
            EFFORTS, my_quality(quality, others), theme.PLAYERS[0], f"others at {others:g}", line={"width": 4}
        ),
    ]
    return figure("My quality curve", traces, "my effort", axis("my quality", rangemode="tozero"))


def return_to_effort(quality: Quality, others: float) -> Figure:
    def gain(level: float) -> float:
        return float(my_quality(quality, level)[-1])

    traces = [
        line(EFFORTS, [gain(level) for level in EFFORTS], theme.WORKING),
        dots([others], [gain(others)], theme.PLAYERS[0]),
    ]
    return figure(
        "What my full effort yields", traces, "the others' effort", axis("my quality", rangemode="tozero")
    )


def assumption_map(quality: Quality, check: AssumptionCheck) -> Figure:
    """The sign of ∂²Q₁/∂x₁∂x₂ for two players, with the witness if there is one."""
    others = np.linspace(0, 0.5, 101)
    values = cross_partial(quality, np.stack(np.meshgrid(EFFORTS, others), axis=-1), 0, 1)
    drawn = sign_map("Sign of ∂²Q₁/∂x₁∂x₂", EFFORTS, others, values, "my effort x₁", "the other's effort x₂")
    if witness := check.negative_cross_partial:
        drawn["data"].append(
            dots([witness.efforts[witness.player]], [witness.efforts[witness.other]], theme.LIMIT, size=15)
        )
    return drawn


def marginal_quality(quality: Quality) -> Figure:
    """∂Q₁/∂x₁ at full effort, as the other's effort grows. Assumption 1 says that it never falls."""
    others = np.linspace(0, 0.5, 101)
    slopes = [np.diff(my_quality(quality, level, np.array([1 - 1e-6, 1])))[0] / 1e-6 for level in others]
    falling = int(np.argmin(slopes))
    traces = [line(others[falling:], slopes[falling:], theme.WORKING, "rises")]
    if falling:
        traces.append(
            line(others[: falling + 1], slopes[: falling + 1], theme.LIMIT, "falls", line={"width": 4})
        )
    return figure("The return on my last bit of effort", traces, "the other's effort x₂", "∂Q₁/∂x₁ at x₁ = 1")
