"""Drawing players and the spillovers between them."""

from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from ...design.allocation import Allocation
from ...model.game import Game
from ...model.numbers import Flags, Floats, Indices
from ...model.quality import GraphQuality
from .theme import RESTING, WORKING, Figure, Style, Trace, dots, faded, figure, line, literal

MAX_NAMED = 40
MAX_ARROWS = 150
MAX_DRAWN_PLAYERS = 400
MAX_DRAWN_LINKS = 4_000


def can_draw(game: Game) -> bool:
    graph = isinstance(game.quality, GraphQuality)
    return graph and game.n <= MAX_DRAWN_PLAYERS and len(links(game)[0]) <= MAX_DRAWN_LINKS


def links(game: Game) -> tuple[Indices, Indices]:
    """The source and the target of each spillover."""
    assert isinstance(game.quality, GraphQuality)
    g = sparse.coo_array(game.quality.spillovers)
    return g.col, g.row


def circle(n: int) -> Floats:
    angle = 2 * np.pi * np.arange(n) / n
    return np.column_stack([np.sin(angle), np.cos(angle)])


def spring(game: Game) -> Floats:
    """Places that put linked players near each other. They depend on the links alone."""
    return _spring(game.n, tuple(sorted({(min(pair), max(pair)) for pair in zip(*links(game), strict=True)})))


@lru_cache(maxsize=4)
def _spring(n: int, edges: tuple[tuple[int, int], ...]) -> Floats:
    import networkx as nx

    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    # Links to a faint hub keep separate components from flying apart.
    graph.add_edges_from(((n, player) for player in range(n)), weight=0.15)
    places = nx.spring_layout(graph, k=2.4 / n**0.5, iterations=150, seed=1)
    return np.array([places[player] for player in range(n)])


def edge_traces(
    places: Floats, sources: Indices, targets: Indices, working: Flags, *, arrows: bool
) -> list[Trace]:
    """Spillovers between two workers are live, and are drawn darker."""
    traces = []
    live = working[sources] & working[targets]
    crowding = min(1, (60 / max(len(sources), 1)) ** 0.5)
    for chosen, style, opacity, width in ((~live, RESTING, 0.7, 1.2), (live, WORKING, 0.8, 1 + crowding)):
        start, end = places[sources[chosen]], places[targets[chosen]]
        x, y = (
            np.stack([start, 0.35 * start + 0.65 * end, end, end * np.nan], axis=1).reshape(-1, 2).round(3).T
        )
        color = faded(style, round(opacity * max(crowding, 0.35), 2))
        trace = line(x, y, style, line={"color": color, "dash": "solid", "width": width})
        trace |= {"hoverinfo": "skip", "hovertemplate": None}
        if arrows and len(sources) <= MAX_ARROWS:
            size = np.tile([0, 12, 0, 0], len(start))
            marker = {"symbol": "arrow", "angleref": "previous", "size": size, "color": color, "opacity": 1}
            trace |= {"mode": "lines+markers", "marker": marker | {"line": {"width": 0}}}
        traces.append(trace)
    return traces


def node_trace(places: Floats, chosen: Flags, style: Style, name: str, sizes: Any, tips: list[str]) -> Trace:
    """Each point carries its player's index, for clicks. An open symbol is filled, to hide the edges."""
    players = np.flatnonzero(chosen)
    x, y = places[players].round(3).T
    trace = dots(x, y, style, name, size=np.broadcast_to(sizes, len(places))[players], customdata=players)
    if "open" in style.symbol:
        trace["marker"] |= {"symbol": style.symbol.removesuffix("-open"), "color": "#f4f6f9"}
    return trace | {"hovertext": [tips[i] for i in players], "hoverinfo": "text", "hovertemplate": None}


def with_labels(trace: Trace, labels: list[str], color: str | None) -> Trace:
    """Write short labels inside the points in `color`, or else above them."""
    text = [literal(labels[i]) for i in trace["customdata"]]
    font = {"size": 12, "color": color} if color else {"size": 11}
    position = "middle center" if color else "top center"
    return trace | {"mode": "markers+text", "text": text, "textposition": position, "textfont": font}


def canvas(title: str, traces: list[Trace], places: Floats, *, square: bool = True) -> Figure:
    low, high = places.min(axis=0), places.max(axis=0)
    room = 0.09 * np.maximum(high - low, 1e-3)
    x, y = ({"visible": False, "range": [low[k] - room[k], high[k] + room[k]]} for k in (0, 1))
    drawn = figure(title, traces, x, y | ({"scaleanchor": "x"} if square else {}))
    drawn["layout"]["legend"]["itemsizing"] = "constant"
    return drawn


def player_traces(game: Game, places: Floats, shares: Floats, working: Flags) -> list[Trace]:
    """Workers filled and sized by share, and the rest hollow."""
    names = [game.name(i) for i in range(game.n)]
    inside = game.n <= MAX_NAMED and max(map(len, names)) <= 2
    smallest = (22 if game.n <= 20 else 18) if inside else 9 if game.n <= 100 else 6
    sizes = (smallest * (1 + (0.7 if inside else 1.5) * np.sqrt(shares / (shares.max() or 1)))).round(1)
    tips = [
        f"{literal(name[:80])}: share {share:.3g}, {'works' if works else 'rests'}"
        for name, share, works in zip(names, shares, working, strict=True)
    ]
    traces = []
    for chosen, style, name, ink in (
        (~working, RESTING, "rests", "#1d2733"),
        (working, WORKING, "works", "#fff"),
    ):
        trace = node_trace(places, chosen, style, name, sizes, tips)
        if game.n <= MAX_NAMED:
            trace = with_labels(trace, [name[:14] for name in names], ink if inside else None)
        traces.append(trace)
    return traces


def network(title: str, game: Game, allocation: Allocation, places: Floats | None = None) -> Figure:
    """Who works, with what share, and whose spillovers reach whom."""
    spread = places is None
    places = spring(game) if places is None else places
    working = allocation.equilibrium.efforts > 0
    sources, targets = links(game)
    mutual = set(zip(sources, targets, strict=True)) == set(zip(targets, sources, strict=True))
    once = sources < targets if mutual else slice(None)
    edges = edge_traces(places, sources[once], targets[once], working, arrows=not mutual)
    return canvas(
        title, edges + player_traces(game, places, allocation.shares, working), places, square=not spread
    )
