"""Adjacency matrices, in which each row helps the columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .amounts import amount, is_missing, is_number
from .builder import Builder
from .tables import HEADER_SEARCH, Row, Table, note_skipped, some_of

WHOLE = re.compile(r"\d+(\.0*)?(e\+0+)?")


class Matrix(NamedTuple):
    columns: list[str]
    names: list[str]
    rows: list[Row]
    unused: Sequence[str] = ()
    titles: Sequence[Row] = ()


def find_matrix(table: Table, forced: bool) -> Matrix | None:
    """The table as a matrix, or `None` if it is an edge list."""
    for start in range(min(HEADER_SEARCH, len(table.rows))):
        titles, rows = table.rows[:start], table.rows[start:]
        if found := _labelled(rows, forced) or _unlabelled(rows, forced):
            return found._replace(titles=titles)
        _refuse_mismatch(rows)
        # Only a line of words above a wider table, or set apart from it, can be a title.
        apart = len(rows) > 1 and rows[1].line > rows[0].line + 1
        size = rows[0].cells == [str(len(rows) - 1)]
        if not size and (is_number(rows[0].cells[-1]) or not (len(rows[0].cells) == 1 or apart)):
            break
    if forced:
        raise ValueError("this is not a square matrix with the same names along its top and side")
    return None


def _numeric(cells: list[str]) -> bool:
    return all(is_number(cell) or is_missing(cell) for cell in cells)


def _is_zero(cell: str) -> bool:
    return is_missing(cell) or not cell.strip("0.,")


def _labelled(rows: list[Row], forced: bool) -> Matrix | None:
    """Names along the top, and perhaps the same names, in any case or order, down one column."""
    top, body = rows[0].cells, rows[1:]
    if not 0 < len(body) <= len(top):
        return None
    counting = len(top) > 2 and top in ([str(k + first) for k in range(len(top))] for first in (0, 1))
    if len(top) == len(body) and (counting or not _numeric(top)) and _plainly_matrix(body, forced):
        return Matrix(top, top, body)
    # R writes no corner cell, and an empty last cell is trimmed. Either leaves the header one short.
    if len(top) == len(body) and max(len(row.cells) for row in body) > len(body):
        names_last = _numeric([row.cells[0] for row in body]) and not _numeric(
            [row.cells[-1] for row in body]
        )
        top = [*top, ""] if names_last else ["", *top]
    for side in (
        column for column, cell in enumerate(top) if column == 0 or not is_number(body[0].cell(column))
    ):
        names = [row.cell(side) for row in body]
        # R calls the columns V1 or X1 where the rows are called 1.
        spelling = {prefix + name.casefold(): name for prefix in ("v", "x", "") for name in names}
        spelling |= {name: name for name in names}
        heads = {
            c: spelling.get(cell, spelling.get(cell.casefold())) for c, cell in enumerate(top) if c != side
        }
        columns = {column: name for column, name in heads.items() if name}
        # With numbers for names, only an empty or worded corner tells labels from entries.
        if is_number(top[side]) or sorted(columns.values()) != sorted(names):
            continue
        values = [Row(row.line, [row.cell(c) for c in columns] + row.cells[len(top) :]) for row in body]
        # The edge list a,b / b,c has a name where a matrix has numbers.
        if forced or not top[side] or 2 * sum(_numeric(row.cells[:1]) for row in values) > max(len(body), 2):
            return Matrix(list(columns.values()), names, values, [top[c] for c in heads if c not in columns])
    return None


def _refuse_mismatch(rows: list[Row]) -> None:
    """An empty corner above a block of numbers is a matrix gone wrong, not an edge list."""
    top, body = rows[0].cells, rows[1:]
    if not top[0] and len(top) > 2 and all(_numeric(row.cells[1:]) for row in body[:50]):
        strangers = sorted(set(top[1:]) ^ {row.cells[0] for row in body}) or ["a repeated name"]
        raise ValueError(
            f"line {rows[0].line}: a matrix needs the same names along its top and side, but they differ in "
            f"{some_of(strangers)}; if this is an edge list, set the layout option to 'edges'"
        )


def _zero_diagonal(rows: list[Row]) -> bool:
    """Whether the rows are square and numeric, with a zero diagonal. A few bad cells don't hide that."""
    n = len(rows)
    return (
        n - (n > 3) <= max(len(row.cells) for row in rows) <= n
        and all(_is_zero(row.cell(i)) for i, row in enumerate(rows))
        and 2 * sum(_numeric(row.cells) for row in rows) >= n
    )


def _square(rows: list[Row]) -> bool:
    """Whether the rows make a square of numbers. A few bad cells don't hide that, but a row of words does."""
    n, numeric = len(rows), sum(_numeric(row.cells) for row in rows)
    return all(len(row.cells) == n and any(map(is_number, row.cells)) for row in rows) and 2 * numeric > n


def _plainly_matrix(rows: list[Row], forced: bool) -> bool:
    """Up to four rows that start with two whole numbers could as well be edges."""
    if _zero_diagonal(rows):
        return True
    whole = len(rows) <= 4 and all(WHOLE.fullmatch(cell) for row in rows for cell in row.cells[:2])
    return _square(rows) and (forced or not whole)


def _unlabelled(rows: list[Row], forced: bool) -> Matrix | None:
    n = len(rows)
    if max(len(row.cells) for row in rows[:50]) < n - 1:
        return None
    names, values = [row.cells[0] for row in rows], [Row(row.line, row.cells[1:]) for row in rows]
    if n > 1 and all(names) and not all(map(is_number, names)) and _plainly_matrix(values, forced):
        return Matrix(names, names, values)
    if (n > 2 or _square(rows)) and _plainly_matrix(rows, forced):
        names = [str(number) for number in range(1, n + 1)]
        return Matrix(names, names, rows)
    if n > 1 and _square(rows):
        raise ValueError(
            f"these {n} rows of {n} numbers may be an edge list or a matrix; "
            "set the layout option to 'edges' or 'matrix', or add a header"
        )
    return None


def read_matrix(matrix: Matrix, table: Table, builder: Builder) -> None:
    builder.format, builder.directed = "adjacency matrix", True
    note_skipped(builder, matrix.titles)
    if matrix.unused:
        builder.note(f"Columns with no row of the same name, not used: {some_of(list(matrix.unused))}.")
    builder.note("Each row is taken to help the columns.")
    if len(set(matrix.columns)) < len(matrix.columns):
        repeated = next(name for name in matrix.columns if matrix.columns.count(name) > 1)
        raise ValueError(f"the name {repeated!r} heads two columns of the matrix")
    for name in matrix.columns:
        builder.player(name)
    mark = table.decimal_mark(builder, ((row.line, cell) for row in matrix.rows for cell in row.cells))
    weights: dict[tuple[str, str], float] = {}
    for source, row in zip(matrix.names, matrix.rows, strict=True):
        if len(row.cells) > len(matrix.columns):
            raise ValueError(f"line {row.line}: {len(row.cells)} entries for {len(matrix.columns)} columns")
        if len(row.cells) < len(matrix.columns) or any(
            cell != "0" and is_missing(cell) for cell in row.cells
        ):
            builder.note("Empty and NA entries count as no edge.")
        for target, cell in zip(matrix.columns, row.cells, strict=False):
            if cell != "0" and not is_missing(cell) and (weight := amount(cell, "weight", row.line, mark)):
                # Read as undirected, a symmetric matrix lists each edge twice.
                if builder.options.directed is False and weights.get((target, source)) == weight:
                    continue
                weights[source, target] = weight
                builder.edge(source, target, weight)
