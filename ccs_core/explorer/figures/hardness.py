"""Figures and sentences for `04_hardness`."""

from typing import Any

import numpy as np

from ...design.allocation import Allocation, allocate, tight_shares
from ...experiments.cliques import BothWays
from ...instances.reductions import packing_from
from ...model.game import Game
from ...model.numbers import BUDGET, Floats, at_least
from . import theme
from .network import can_draw, canvas, circle, edge_traces, links, player_traces, spring
from .theme import Figure, axis, bars, dots, faded, figure, fill, line, literal, number, plural

MAX_ON_CIRCLE = 40


def clique_figures(game: Game, shares: Floats) -> tuple[list[Figure], str]:
    """The graph, the budget and the adjacency matrix, as far as the size allows, and their layout."""
    if not can_draw(game):
        return [budget(shares)], "a"
    if game.n > MAX_ON_CIRCLE:
        return [graph(game, shares), budget(shares)], "a/a/a/b"
    return [graph(game, shares), budget(shares), adjacency(game)], "aaacc/aaacc/aaabb"


def graph(game: Game, shares: Floats) -> Figure:
    """The graph of a clique game with the chosen players, and the edges that they lack."""
    places = circle(game.n) if game.n <= MAX_ON_CIRCLE else spring(game)
    chosen, (sources, targets) = shares > 0, links(game)
    once = sources < targets
    traces = edge_traces(places, sources[once], targets[once], chosen, arrows=False)
    lacking = np.triu(np.outer(chosen, chosen), 1)
    lacking[sources, targets] = False
    if lacking.any():
        start, end = (places[ends] for ends in np.nonzero(lacking))
        x, y = np.stack([start, end, end * np.nan], axis=1).reshape(-1, 2).T
        traces.append(
            line(x, y, theme.LIMIT, "missing edge", hoverinfo="skip", hovertemplate=None, line={"width": 2})
        )
    resting, working = player_traces(game, places, 0 * shares, chosen)
    for trace, name in ((resting, "left out"), (working, "chosen")):
        tips = [f"{literal(game.name(i)[:80])} (player {i + 1})" for i in trace["customdata"]]
        traces.append(trace | {"name": name, "hovertext": tips})
    return canvas("Click players to choose them", traces, places)


def adjacency(game: Game) -> Figure:
    joined = np.zeros((game.n, game.n))
    joined[links(game)] = 1
    np.fill_diagonal(joined, np.nan)
    players = np.arange(game.n) + 1
    heat = {
        "type": "heatmap",
        "x": players,
        "y": players,
        "z": joined,
        "zmin": 0,
        "zmax": 1,
        "xgap": 1,
        "ygap": 1,
    }
    heat |= {
        "colorscale": [[0, faded(theme.RESTING, 0.15)], [1, theme.WORKING.color]],
        "showscale": False,
        "hoverongaps": False,
    }
    heat["hovertemplate"] = "toggle %{y}–%{x}<extra></extra>"
    plain: dict[str, Any] = {
        "showgrid": False,
        "zeroline": False,
        "constrain": "domain",
        "tick0": 1,
        "dtick": 1 + game.n // 8,
    }
    y = axis(None, autorange="reversed", scaleanchor="x", **plain)
    return figure("Click a square to toggle an edge", [heat], axis(None, **plain), y)


def budget(shares: Floats) -> Figure:
    """The chosen players' prices, end to end, against the budget of 1."""
    chosen = np.flatnonzero(shares)
    prices = np.minimum(shares[chosen], 1e6)
    ends = prices.cumsum()
    trace = bars(prices, np.zeros(len(chosen)), theme.WORKING, orientation="h", base=ends - prices, width=0.7)
    trace |= {"text": chosen + 1, "textposition": "inside", "insidetextanchor": "middle", "textangle": 0}
    trace["marker"] = fill(
        *(theme.WORKING if end <= BUDGET else theme.LIMIT for end in ends), theme.WORKING, theme.WORKING
    )
    trace["marker"]["line"] = {"color": "#fff", "width": 1.5}
    trace |= {"hovertemplate": "player %{text}: %{x:.3f}<extra></extra>", "textfont": {"color": "#fff"}}
    limit = line([1, 1], [-0.5, 0.5], theme.LIMIT)
    x = axis(None, 0, max(1.5, 1.05 * prices.sum()))
    return figure(
        "Their prices, against the budget of 1", [trace, limit], x, axis(None, -0.5, 0.5, visible=False)
    )


def items(game: Game, shares: Floats) -> Figure:
    """The players of a knapsack game, whose prices don't depend on each other."""
    values, prices = game.qualities(np.ones(game.n)), tight_shares(game, range(game.n))
    traces = []
    for chosen, style, name in (
        (shares == 0, theme.RESTING, "left out"),
        (shares > 0, theme.WORKING, "packed"),
    ):
        players = np.flatnonzero(chosen)
        trace = dots(
            prices[players], values[players], style, name, size=26, customdata=players, text=players + 1
        )
        trace |= {"mode": "markers+text", "textfont": {"color": "#fff"} if style is theme.WORKING else {}}
        traces.append(trace | {"hovertemplate": "price %{x:.3f}, value %{y}<extra></extra>"})
    x, y = axis("price: weight ÷ capacity", 0, 1.12 * prices.max()), axis("value", 0, 1.15 * values.max())
    return figure("Click items to pack them", traces, x, y)


def attempt_words(game: Game, shares: Floats) -> tuple[str, str]:
    k, needed = int(np.count_nonzero(shares)), shares.sum()
    if not k:
        how = (
            "Click a player, or list some"
            if can_draw(game)
            else "The graph is too large to draw. List players"
        )
        return "Nobody is chosen yet.", f"{how} under “Chosen players”."
    if needed > BUDGET:
        sources, targets = links(game)
        missing = k * (k - 1) // 2 - int(((shares[sources] > 0) & (shares[targets] > 0)).sum()) // 2
        return (
            f"Over budget: these {k} need {needed:.3f}.",
            f"They are {plural(missing, 'edge')} short of a clique.",
        )
    welfare = allocate(game, shares).welfare
    return (
        f"A clique of {k} fits the budget exactly.",
        f"Its welfare is {number(welfare)}, which is {k}²/{game.n}.",
    )


def optimum_words(found: BothWays) -> tuple[str, str]:
    k, size = int(np.count_nonzero(found.shares)), len(found.clique.nodes)
    welfare = f"{number(found.welfare)} = {k}²/{len(found.shares)}"
    pays = (
        f"pays {f'{k} players 1/{k} each' if k > 1 else 'one player everything'}, for a welfare of {welfare}."
    )
    solver = f"networkx proves that the largest clique has {size}"
    if not found.clique.proved:
        solver = f"networkx found a clique of {size} before its time ran out, and a larger one may exist"
    if found.by_optimiser:
        return (
            f"The optimal mechanism {pays}",
            f"It was proved without a clique solver. Separately, {solver}.",
        )
    source = "This graph is past what the general optimiser can prove, so a clique solver gave the shares"
    return f"This mechanism {pays}", f"{source}: {solver}."


def packing_words(game: Game, shares: Floats, weights: Floats, best: Allocation) -> tuple[str, str]:
    weight = weights[shares > 0].sum()
    if not weight:
        return (
            "Nothing is packed." if best.welfare else "No item fits.",
            f"The best shares give a welfare of {best.welfare:g}.",
        )
    if shares.sum() > BUDGET:
        return f"Over budget: these items need {shares.sum():.3f}.", f"Their weight of {weight} does not fit."
    welfare, packed = allocate(game, shares).welfare, packing_from(game, shares)
    verdict = (
        "That is the optimum." if at_least(welfare, best.welfare) else f"The optimum is {best.welfare:g}."
    )
    return f"{plural(len(packed), 'item')} packed, of weight {weight}, for a welfare of {welfare:g}.", verdict
