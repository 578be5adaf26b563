"""Blocks of numbers: whether they make a square, and which of their columns are totals."""

import math
from collections import Counter
from collections.abc import Iterable

from ..amounts import TRUTHS, as_whole, is_missing, is_number, value_of
from ..decoding.lines import Row
from .vocabulary import is_total


def is_value(cell: str) -> bool:
    return cell == "0" or is_number(cell) or cell.lower() in TRUTHS


def are_entries(cells: Iterable[str]) -> bool:
    return all(is_value(cell) or is_missing(cell) for cell in set(cells))


def is_zero(cell: str) -> bool:
    return is_missing(cell) or cell.lower() == "false" or not as_whole(cell).strip("0.,")


def size_of(cell: str) -> float:
    """A cell's number with either decimal mark, or else 0."""
    values = value_of(cell), value_of(cell, ",")
    return next((value for value in values if math.isfinite(value)), 0)


def without_side(rows: list[Row]) -> list[Row]:
    return [Row(row.line, row.cells[1:]) for row in rows]


def has_zero_diagonal(rows: list[Row], n: int) -> bool:
    """Whether these start n rows of numbers with a zero diagonal. A few bad cells don't hide that."""
    # A last column may be empty throughout, where zeros are left blank.
    blank = all(is_missing(row.cell(k)) for k, row in enumerate(rows))
    return (
        n - (n > 3 and blank) <= max(len(row.cells) for row in rows) <= n
        and all(is_zero(row.cell(k)) for k, row in enumerate(rows))
        and 2 * sum(are_entries(row.cells) for row in rows) >= len(rows)
        and any(are_entries([cell]) for row in rows for cell in row.cells)
    )


def is_square(rows: list[Row], n: int) -> bool:
    """Whether each row has n numbers. A few bad cells don't hide that, but a row of words does."""
    full = all(len(row.cells) == n and any(map(is_value, row.cells)) for row in rows)
    return full and 2 * sum(are_entries(row.cells) for row in rows) > len(rows)


def refuse_repeats(names: Iterable[str], what: str) -> None:
    for name, count in Counter(names).most_common(1):
        if count > 1:
            raise ValueError(f"the name {name[:60]!r} heads two {what} of the table")


def totals(columns: dict[int, str], rows: list[Row]) -> list[str]:
    """The columns that are called totals and never below the others, and a last one that is their sum."""
    rows = [row for row in rows if not all(map(is_zero, set(row.cells[1:])))][:50]
    called = [place for place, name in columns.items() if is_total(name)][:10]
    found = []
    for place in sorted({*called, max(columns)}):
        others = [c for c in columns if c != place and c not in called]
        pairs = [
            (size_of(row.cell(place)), [size_of(row.cell(c)) for c in others])
            for row in rows
            if others and not is_missing(row.cell(place))
        ]
        adds_up = [math.isclose(total, sum(parts), rel_tol=0.005) for total, parts in pairs]
        excess = [total - max(parts) for total, parts in pairs]
        if place in called:
            fits = all(exact or over >= 0 for exact, over in zip(adds_up, excess, strict=True))
        else:
            fits = len(pairs) > 2 and all(adds_up) and sum(over > 0 for over in excess) > 1
        if fits and any(total for total, _ in pairs):
            found.append(columns[place])
    return found
