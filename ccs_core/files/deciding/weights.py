"""Which column of an edge list holds the weights, if any does."""

from collections import Counter, defaultdict
from itertools import pairwise

from ..advice import answer, ask
from ..amounts import is_number
from .columns import Column
from .vocabulary import SIGN, TAG

NO_WEIGHTS = answer("every row is an edge of weight 1", weight=False)


def following_weight(source: Column, target: Column, spare: list[Column]) -> Column | None:
    """The column after the ends, where no header says otherwise. A time or an id there is asked about."""
    after = [column for column in spare if column.place > max(source.place, target.place)]
    # A few words among numbers are bad weights, but a few numbers among words are none.
    if not after or 10 * sum(map(is_number, after[0].values)) <= len(after[0].values):
        return None
    column = after[0]
    if column.times or TAG.fullmatch(column.key) or _is_clock(column, source, target):
        others = [other for other in after[1:] if other.numeric and not other.times]
        raise ask(
            f"{column} may hold weights, but looks like times or ids",
            NO_WEIGHTS,
            *(answer(f"the weights are in {c}", weight=c.address) for c in [*others[:3], column]),
        )
    return column


def refuse_hidden_weights(source: Column, target: Column, spare: list[Column]) -> None:
    """With no weights, every row is an edge. That is wrong if another column says which rows are ties."""
    numeric = [c for c in spare if (c.numeric or c.logical) and not c.times and not TAG.fullmatch(c.key)]
    for column in numeric:
        signs = column.values <= {"-1", "0", "1", "+1"} or SIGN.fullmatch(column.key)
        if column.key == "sign" or (signs and min(column.numbers, default=0) < 0):
            raise ask(
                f"{column} gives the edges signs",
                answer("only the positive rows are edges", weight=column.address, negative="drop"),
                NO_WEIGHTS,
            )
    varied = [
        column
        for column in numeric
        if len(column.values) > 1 and not (column.counting and len(column.cells) > 2)
    ]
    circles = _circles(source, target) if varied else []
    with_zeros = [column for column in varied if column.logical or 0 in column.numbers]
    if circles and (with_zeros or circles[0] > 4):
        raise ask(
            "the table lists every pair, so another column may say which of them are edges",
            *(answer(f"the weights are in {c}", weight=c.address) for c in (with_zeros or varied)[:6]),
            NO_WEIGHTS,
        )


def _is_clock(column: Column, source: Column, target: Column) -> bool:
    """Whole numbers that rise down the file while pairs come again are times since some start."""
    steps = [b - a for a, b in pairwise(column.numbers)]
    rising = column.whole and len(column.values) > 4 and 20 * sum(step < 0 for step in steps) <= len(steps)
    pairs = set(zip(source.cells, target.cells, strict=True))
    return (
        rising
        and len(pairs) < 0.95 * len(source.cells)
        and 100 * sum(step > 0 for step in steps) > len(steps)
    )


def _circles(source: Column, target: Column) -> list[int]:
    """The sizes of the groups in which all pairs are listed, if most rows belong to such groups."""
    near = defaultdict(set)
    one_mode = bool(source.shared(target))
    for u, v in zip(source.cells, target.cells, strict=True):
        near[u].update([u, v] if one_mode else [v])
        near[v].update([u, v] if one_mode else [u])
    players = min(source.values, target.values, key=len)
    circles = Counter(frozenset(near[player]) for player in players)
    full = {circle: count for circle, count in circles.items() if count > 1 and len(circle) > 1 + one_mode}
    return sorted(map(len, full)) if 3 * sum(full.values()) >= 2 * len(players) else []
