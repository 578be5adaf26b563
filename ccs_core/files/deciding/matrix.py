"""Finding a square matrix below any titles, and leaving out its totals."""

from ..advice import ask, some_of
from ..amounts import is_number
from ..decoding.lines import Row
from ..decoding.tables import Table
from ..options import ReadOptions
from .entries import is_zero, totals
from .header import HEADER_SEARCH
from .lookalikes import CROSS_TABLE, EDGE_LIST, NOT_SQUARE, TWO_MODE
from .named_matrix import named_matrix
from .reading import Found, skipped
from .square import Square
from .vocabulary import is_total


def find_matrix(table: Table, rows: list[Row], options: ReadOptions) -> Found | None:
    """The table, whose first `rows` are given, as a matrix. `None` if it is something else."""
    forced, plain_start = options.layout == "matrix", True
    for start in range(min(HEADER_SEARCH, len(rows))):
        first, *below = rest = rows[start:]
        # Matching names are evidence enough below any words, but a bare square is not.
        found = named_matrix(table, rest, forced) or (
            Square(table, rest, options).find() if plain_start else None
        )
        if found:
            return _without_totals(found._replace(notes=skipped(rows[:start]) + found.notes), rest)
        size = first.cells == [str(table.count(first.line) - 1)]
        if not below or (is_number(first.cells[-1]) and not size):
            break
        plain_start = size or is_title(first, below[0])
    if forced:
        raise ask(NOT_SQUARE, TWO_MODE, CROSS_TABLE, EDGE_LIST)
    return None


def is_title(row: Row, below: Row) -> bool:
    return not is_number(row.cells[-1]) and (len(row.cells) == 1 or below.line > row.line + 1)


def _without_totals(found: Found, rows: list[Row]) -> Found:
    grid = found.grid
    rows = [row for row in rows if row.line in grid.rows]
    # An unnamed total has the grand total where a player would have her own entry.
    own = {grid.rows[row.line]: row.cell(max(grid.columns)) for row in rows}
    names = [name for name in totals(grid.columns, rows) if is_total(name) or not is_zero(own.get(name, "1"))]
    if not names:
        return found
    grid = grid._replace(
        columns={place: name for place, name in grid.columns.items() if name not in names},
        rows={line: name for line, name in grid.rows.items() if name not in names},
    )
    return found._replace(grid=grid, notes=[*found.notes, f"Totals, not used: {some_of(names)}."])
