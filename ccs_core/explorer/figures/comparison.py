"""Figures and the table for `08_your_network`."""

from collections.abc import Sequence

import numpy as np

from ...design.allocation import Allocation
from ...experiments.answer import NAMED, Answer
from ...experiments.comparison import EVERYTHING, IN_WORDS, RIVALS, Comparison, Entry, scale_note
from ...model.game import Game
from . import theme
from .network import can_draw, network
from .theme import Figure, axis, bars, figure, literal, number, ranking
from .view import Cell


def outcome(game: Game, title: str, allocation: Allocation) -> Figure:
    """The network under the allocation, or a summary by cost if it is too large to draw."""
    if can_draw(game):
        return network(f"{title}: who works. Size shows the share", game, allocation)
    tenths = np.array_split(allocation.equilibrium.efforts[np.argsort(game.cost.rates)] > 0, min(10, game.n))
    groups = np.arange(len(tenths)) + 1
    traces = [
        bars(groups, [group.sum() for group in tenths], theme.WORKING, "work"),
        bars(groups, [(~group).sum() for group in tenths], theme.RESTING, "rest"),
    ]
    x = axis("creators in equal groups, cheapest first", dtick=1)
    return figure(
        f"{title}: a summary by cost, as this game cannot be drawn",
        traces,
        x,
        "creators",
        barmode="stack",
    )


def who_matters(answer: Answer) -> Figure:
    """A bar for each of the few who matter most: the quality that she makes, and the help that she gives."""
    hires = answer.top()
    rows = list(range(len(hires)))
    labels = [
        f"<b>{literal(hire.name)}</b><br>share {number(100 * hire.share, 2)}%, cost {number(hire.cost, 2)}"
        for hire in hires
    ]
    made, given = [hire.quality for hire in hires], [hire.help_given for hire in hires]
    ends = [f"help worth {number(h.help_given)}" + f"<br>hired in {h.draws}" * bool(h.draws) for h in hires]
    alike = {"orientation": "h", "hovertemplate": "%{x:.3~g}", "cliponaxis": False}
    traces = [
        bars(made, rows, theme.WORKING, "quality made", **alike),
        bars(given, rows, theme.SPILLOVER, "help given", text=ends, textposition="outside", **alike),
    ]
    longest = max(np.add(made, given), default=1)
    x = axis(None, 0, 1.9 * longest, showgrid=False, showticklabels=False)
    y = axis(
        None,
        NAMED - 0.5,
        -0.5,
        tickvals=rows,
        ticktext=labels,
        showgrid=False,
        zeroline=False,
        ticklabelstandoff=5,
    )
    title = f"{answer.subject}: {'who matters most' if hires else 'nobody works'}"
    return figure(title, traces, x, y, barmode="stack")


def welfare(entries: Sequence[Entry]) -> Figure:
    solved = [(entry, entry.allocation) for entry in _in_order(entries) if entry.allocation]
    return ranking(
        "Welfare",
        [(entry.title, found.welfare, theme.ALGORITHMS[entry.algorithm]) for entry, found in solved],
    )


def comparable(game: Game, state: Comparison) -> Figure:
    """The welfare of all, who have the same attention to pay out."""
    return welfare(list(state.entries.values()))


def table(entries: Sequence[Entry]) -> list[list[str | Cell]]:
    rows: list[list[str | Cell]] = [["Algorithm", "Welfare", "Working", "Offered", "Remarks"]]
    for entry in _in_order(entries):
        results = ["–"] * 3
        if found := entry.allocation:
            results = [number(found.welfare), f"{found.equilibrium.active:,}", f"{found.shares.sum():.0%}"]
        rows.append([entry.title, *results, entry.remark])
    return rows


def verdicts(game: Game, state: Comparison) -> list[list[str | Cell]]:
    """Every row is there from the start, so that the table does not grow."""
    waiting = {name: Entry(name, None, "working…" if name == state.running else "") for name in EVERYTHING}
    rows = table(
        [entry._replace(remark=state.verdict(entry)) for entry in (waiting | state.entries).values()]
    )
    for row, words in zip(rows, ["How it chooses", *IN_WORDS.values()], strict=True):
        row.insert(-1, words)
    rows.insert(-len(RIVALS), [Cell("Other mechanisms", scale_note(game))])
    return rows


def _in_order(entries: Sequence[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: list(EVERYTHING).index(entry.algorithm))


def headline(game: Game, shown: Entry, wanted: str) -> str:
    assert shown.allocation is not None
    instead = "" if shown.algorithm == wanted else f"{EVERYTHING[wanted]} does not apply. "
    working, total = shown.allocation.equilibrium.active, number(shown.allocation.welfare)
    return f"{instead}{shown.title}: {working:,} of {game.n:,} work, for a welfare of {total}."
