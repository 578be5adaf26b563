"""Figures and sentences for `02_instability`."""

from typing import Any

import numpy as np

from ...contests.search import EquilibriumSearch
from ...contests.two_players import CORNERS, regret_map, reply_curve
from ...equilibrium.dynamics import Dynamics
from ...equilibrium.response import best_response, payoff_curve, regret
from ...experiments.continuum import has_continuum
from ...model.game import Game
from ...model.mechanisms import Mechanism
from ...model.numbers import TOLERANCE, Floats
from . import theme
from .theme import Figure, Style, Trace, axis, dots, figure, line, number, plural

GRID = np.arange(101) / 100
FINE = np.union1d(np.arange(101) / 100, np.geomspace(1e-9, 0.02, 40))
SUBSCRIPTS = "₁₂"
NOW = Style("#5c6bc0")
JUMP = 0.12
# Exactly no effort gets a strip of its own, outside the square. What happens only there is the whole point.
STRIP, ZERO = (-0.15, -0.025), -0.0875
LEVELS = [0.003, 0.03, 0.06, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8]
SHADES = [
    *("#ffffff", "#fffadf", "#ffeeb0", "#fedc8a", "#fdc06c"),
    *("#f9a158", "#ee7f4a", "#d95f45", "#b94545", "#8f3348"),
]


def _placed(efforts: Any, exactly: Any = True) -> Floats:
    return np.where((np.asarray(efforts) == 0) & exactly, ZERO, efforts)


def _broken(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A curve with a gap, not a line, at each jump."""
    rise = np.abs(np.diff(y))
    gaps = np.flatnonzero((rise > JUMP) | ((rise > 0.01) & (x[:-1] <= 0))) + 1
    return np.insert(x.round(4), gaps, np.nan), np.insert(y.round(4), gaps, np.nan)


def _regret_traces(game: Game, mechanism: Mechanism) -> list[Trace]:
    """The square and the strips beside it. A click on a strip counts as an effort of 0."""
    efforts = np.concatenate([[0, 1e-9], GRID[1:]])
    bands = np.searchsorted(LEVELS, regret_map(game, mechanism, efforts, efforts))
    scale = [[(k + end) / len(SHADES), shade] for k, shade in enumerate(SHADES) for end in (0, 1)]
    heat = {
        "type": "heatmap",
        "zmin": -0.5,
        "zmax": len(SHADES) - 0.5,
        "colorscale": scale,
        "showscale": False,
    }
    square = {"x": GRID, "y": GRID, "z": bands[1:, 1:], "zsmooth": "fast"}
    square["hovertemplate"] = "try (%{x:.2f}, %{y:.2f})<extra></extra>"
    left = {
        "x": STRIP,
        "y": GRID,
        "z": bands[1:, :1],
        "meta": {"x": 0},
        "hovertemplate": "try (0, %{y:.2f})<extra></extra>",
    }
    below = {
        "x": GRID,
        "y": STRIP,
        "z": bands[:1, 1:],
        "meta": {"y": 0},
        "hovertemplate": "try (%{x:.2f}, 0)<extra></extra>",
    }
    corner = {
        "x": STRIP,
        "y": STRIP,
        "z": bands[:1, :1],
        "meta": {"x": 0, "y": 0},
        "hovertemplate": "try (0, 0)<extra></extra>",
    }
    return [heat | part for part in (square, left, below, corner)]


def _reply_traces(game: Game, mechanism: Mechanism, player: int) -> tuple[list[Trace], list[dict[str, Any]]]:
    """The reply curve. If it jumps as the rival's effort reaches 0, an arrow leads to the true reply."""
    (own, _, attained), style = reply_curve(game, mechanism, player, FINE), theme.PLAYERS[player]
    mine = _placed(own, attained)

    def placed(rival: Any, hers: Any) -> tuple[Any, Any]:
        return (hers, rival) if player == 0 else (rival, hers)

    curve = placed(*_broken(FINE[1:], mine[1:]))
    traces = [
        line(*curve, style, line={"width": 7, "color": "#fff", "dash": "solid"}),
        line(*curve, style, f"{player + 1}'s reply", line={"width": 4}),
        dots(*placed([ZERO], mine[:1]), style, size=13),
    ]
    if abs(own[1] - own[0]) < 0.01:
        return traces, []
    traces.append(
        dots(
            *placed([0], mine[1:2]),
            style,
            size=15,
            marker={"color": "#fff", "line": {"width": 3, "color": style.color}},
        )
    )
    (x, y), (tail_x, tail_y) = placed(ZERO, mine[0]), placed(ZERO, mine[1])
    arrow = {
        "x": x,
        "y": y,
        "ax": tail_x,
        "ay": tail_y,
        "axref": "x",
        "ayref": "y",
        "text": "",
        "standoff": 9,
    }
    arrow |= {"arrowwidth": 4, "arrowhead": 2, "arrowsize": 0.8, "arrowcolor": "#1d2733"}
    text = f"<b>The jump:</b> {player + 1} replies {own[1]:.2f} to a trace,<br>but {own[0]:.2f} to none"
    label = {"text": text, "showarrow": False, "align": "left", "xanchor": "left"}
    label |= {
        "x": 0.04,
        "y": 0.78 if player else 0.08,
        "bgcolor": "#fff",
        "font": {"color": "#1d2733"},
        "borderpad": 3,
    }
    return traces, [arrow, label]


def effort_square(game: Game, mechanism: Mechanism, search: EquilibriumSearch, path: Floats) -> Figure:
    """Regret at every profile, both reply curves, and the play so far, which ends at `path[-1]`."""
    (first, notes), (second, more) = (_reply_traces(game, mechanism, player) for player in (0, 1))
    best = theme.OPTIMUM._replace(symbol="star") if search.found else theme.RESTING._replace(symbol="diamond")
    edge, path = {"line": {"color": "#fff", "width": 1.5}}, _placed(path)
    name, size = ("equilibrium", 24) if search.found else ("least regret", 13)
    name = "one of many equilibria" if continuum(game, mechanism, search) else name
    overlay = [
        # Both white edges go beneath both curves, which can coincide.
        first[0],
        second[0],
        *first[1:],
        *second[1:],
        line(path[:, 0], path[:, 1], NOW, marked=True, line={"width": 2}),
        dots(_placed(search.efforts[:1]), _placed(search.efforts[1:]), best, name, size=size, marker=edge),
        dots(path[-1:, 0], path[-1:, 1], NOW, "now", size=15, marker=edge),
    ]
    traces = [
        *_regret_traces(game, mechanism),
        *(each | {"hoverinfo": "skip", "hovertemplate": None} for each in overlay),
    ]
    return figure(
        "White is no regret, dark is much",
        traces,
        *_axes(),
        plot_bgcolor=theme.RESTING.color,
        annotations=notes + more,
    )


def regret_square(game: Game, mechanism: Mechanism, search: EquilibriumSearch) -> Figure:
    """Only the map, with its calmest point."""
    style = (
        theme.OPTIMUM._replace(symbol="star") if search.found else theme.WORKING._replace(symbol="diamond")
    )
    name = "the equilibrium" if search.found else "the least regret"
    best = dots(
        _placed(search.efforts[:1]),
        _placed(search.efforts[1:]),
        style,
        name,
        size=18,
        marker={"line": {"color": "#fff", "width": 1}},
    )
    traces = [
        each | {"hoverinfo": "skip", "hovertemplate": None}
        for each in (*_regret_traces(game, mechanism), best)
    ]
    # Band k lies between the levels k − 1 and k.
    ticks = {"tickvals": np.arange(len(LEVELS))[::2] + 0.5, "ticktext": LEVELS[::2]}
    traces[0] |= {"showscale": True, "colorbar": ticks | {"thickness": 14}}
    return figure("Regret", traces, *_axes(), plot_bgcolor=theme.RESTING.color)


def _axes() -> list[dict[str, Any]]:
    ticks = {
        "tickvals": [ZERO, 0.5, 1],
        "ticktext": ["exactly 0", 0.5, 1],
        "showgrid": False,
        "zeroline": False,
    }
    return [axis(f"creator {k}'s effort", STRIP[0], 1.02, **ticks) for k in (1, 2)]


def continuum(game: Game, mechanism: Mechanism, search: EquilibriumSearch) -> str:
    """A sentence, if the equilibria are not isolated."""
    if search.found and has_continuum(game, mechanism, [search.efforts, *CORNERS]):
        return " A creator is indifferent, so the equilibria form a continuum."
    return ""


def payoffs(game: Game, mechanism: Mechanism, player: int, x: Floats) -> Figure:
    """The player's utility along her own effort, with where she is and where she would go."""
    reply, style = best_response(game, mechanism, player, x), theme.PLAYERS[player]
    z = np.union1d(FINE, np.clip([reply.effort, reply.effort + 1e-6], 0, 1))
    utility = payoff_curve(game, mechanism, player, x, z)
    now = payoff_curve(game, mechanism, player, x, x[[player]])
    target = style._replace(symbol="circle" if reply.attained else "circle-open")
    traces = [
        line(*_broken(z, utility), style),
        dots([0], utility[:1], style, size=6),
        dots(
            [reply.effort],
            [reply.utility],
            target,
            "best" if reply.attained else "best, never reached",
            size=17,
        ),
        dots(x[[player]], now, NOW, "now", size=10),
    ]
    effort = axis(f"her effort x{SUBSCRIPTS[player]}", -0.025, 1.025, zeroline=False)
    return figure(f"Creator {player + 1}'s payoff", traces, effort, "utility")


def verdict(search: EquilibriumSearch) -> str:
    where = f"({search.efforts[0]:.3f}, {search.efforts[1]:.3f})"
    if search.found:
        but = "" if search.reached else ", but damped play does not reach it"
        return f"There is an equilibrium, at {where}{but}."
    opening = (
        "No pure equilibrium exists (an exhaustive test)."
        if search.conclusive
        else "A numerical search finds no equilibrium."
    )
    if search.regret < 1e-4:
        return f"{opening} Regret nearly vanishes near {where}, but no profile there is stable."
    return f"{opening} The least regret found is {search.regret:.4f}."


def deviations(game: Game, mechanism: Mechanism, x: Floats) -> str:
    """Who would leave the profile x, where to, and for what gain."""
    moves = []
    for player, gain in enumerate(regret(game, mechanism, x)):
        reply = best_response(game, mechanism, player, x)
        target = f"{'' if reply.attained else 'just above '}{number(reply.effort)}"
        moves.append(
            f"creator {player + 1} "
            + (f"gains {number(gain)} by moving to {target}" if gain > TOLERANCE else "stays")
        )
    return f"At ({number(x[0])}, {number(x[1])}), {moves[0]}, and {moves[1]}."


def ending(dynamics: Dynamics) -> str:
    return {
        "equilibrium": "Taking turns, they settle.",
        "cycle": f"Taking turns, they cycle every {plural(dynamics.period or 0, 'round')}.",
        "stalled": "Taking turns, they stall, but only because their steps have a least size.",
        "unsettled": f"Taking turns, they have not settled after {len(dynamics.path) // 2} rounds.",
    }[dynamics.outcome]
