"""Figures and sentences for `02_instability`."""

import numpy as np

from ...equilibrium.dynamics import Dynamics
from ...equilibrium.response import best_response, payoff_curve, regret
from ...equilibrium.search import EquilibriumSearch
from ...equilibrium.square import regret_map, reply_curve
from ...model.game import Game
from ...model.mechanisms import Mechanism
from ...model.numbers import TOLERANCE, Floats
from .theme import (
    LIMIT,
    OPTIMUM,
    PLAYERS,
    RESTING,
    Figure,
    Style,
    Trace,
    axis,
    dots,
    faded,
    figure,
    line,
    plural,
)

GRID = np.arange(101) / 100
FINE = np.union1d(np.arange(201) / 200, [1e-6])
SUBSCRIPTS = "₁₂"
NOW = Style("#5c6bc0")
JUMP = 0.12


def _broken(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """A curve with a gap, not a line, at each jump."""
    rise = np.abs(np.diff(y))
    gaps = np.flatnonzero((rise > JUMP) | ((rise > 0.01) & (np.diff(x) < 1e-5))) + 1
    return np.insert(x, gaps, np.nan), np.insert(y.round(4), gaps, np.nan)


def _reply_traces(game: Game, mechanism: Mechanism, player: int) -> list[Trace]:
    """The reply curve. If it jumps as the rival's effort reaches 0, its end is hollow and a dot is true."""
    own, style = reply_curve(game, mechanism, player, FINE).effort, PLAYERS[player]

    def placed(rival: Floats, mine: Floats) -> tuple[Floats, Floats]:
        return (mine, rival) if player == 0 else (rival, mine)

    traces = [line(*placed(*_broken(FINE, own)), style, f"{player + 1}'s reply", line={"width": 3.5})]
    if abs(own[1] - own[0]) > 0.01:
        symbols = {"symbol": ["circle", "circle-open"], "line": {"width": 2.5, "color": style.color}}
        traces.append(dots(*placed(np.zeros(2), own[:2]), style, size=13, marker=symbols))
    return traces


def effort_square(game: Game, mechanism: Mechanism, search: EquilibriumSearch, path: Floats) -> Figure:
    """Regret at every profile, both reply curves, and the play so far, which ends at `path[-1]`."""
    # The square root spends more of the colour on small regrets, where the question is decided.
    shades = np.sqrt(regret_map(game, mechanism, GRID, GRID)).round(3)
    ticks = np.array([0, 0.05, 0.25, 0.5, 1])
    heat = {"type": "heatmap", "x": GRID, "y": GRID, "z": shades, "zmin": 0, "zmax": 1, "zsmooth": "fast"}
    heat["colorscale"] = [[0, faded(LIMIT, 0)], [1, faded(LIMIT, 0.62)]]
    heat["colorbar"] = {
        "title": {"text": "regret"},
        "thickness": 12,
        "tickvals": np.sqrt(ticks),
        "ticktext": ticks,
    }
    heat["hovertemplate"] = "click to try (%{x:.2f}, %{y:.2f})<extra></extra>"
    best = OPTIMUM._replace(symbol="star") if search.found else RESTING._replace(symbol="diamond-open")
    overlay = [
        *_reply_traces(game, mechanism, 0),
        *_reply_traces(game, mechanism, 1),
        line(path[:, 0], path[:, 1], NOW, marked=True, line={"width": 1.5}),
        dots(
            search.efforts[:1],
            search.efforts[1:],
            best,
            "equilibrium" if search.found else "least regret",
            size=20 if search.found else 12,
        ),
        dots(path[-1:, 0], path[-1:, 1], NOW, "now", size=13),
    ]
    traces = [heat, *(trace | {"hoverinfo": "skip", "hovertemplate": None} for trace in overlay)]
    x, y = (axis(f"effort x{k}", -0.025, 1.025, showgrid=False, zeroline=False) for k in SUBSCRIPTS)
    return figure("Who would move? Click any profile", traces, x, y)


def payoffs(game: Game, mechanism: Mechanism, player: int, x: Floats) -> Figure:
    """The player's utility along her own effort, with where she is and where she would go."""
    reply, style = best_response(game, mechanism, player, x), PLAYERS[player]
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
        return f"There is an equilibrium, at {where}."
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
        target = f"{'' if reply.attained else 'just above '}{reply.effort:.3g}"
        moves.append(
            f"creator {player + 1} "
            + (f"gains {gain:.3g} by moving to {target}" if gain > TOLERANCE else "stays")
        )
    return f"At ({x[0]:.3g}, {x[1]:.3g}), {moves[0]}, and {moves[1]}."


def ending(dynamics: Dynamics) -> str:
    return {
        "equilibrium": "Taking turns, they settle.",
        "cycle": f"Taking turns, they cycle every {plural(dynamics.period or 0, 'round')}.",
        "stalled": "Taking turns, they stall, but only because their steps have a least size.",
        "unsettled": f"Taking turns, they have not settled after {len(dynamics.path) // 2} rounds.",
    }[dynamics.outcome]
