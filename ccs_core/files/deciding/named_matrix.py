"""A matrix with names along its top, and mostly the same names, in any case or order, down one column."""

import re
from difflib import SequenceMatcher

from ..advice import answer, ask, some_of
from ..amounts import as_whole, is_number
from ..decoding.lines import Row
from ..decoding.tables import Table
from .columns import Column
from .entries import are_entries, is_value, is_zero, refuse_repeats
from .header import HEADER_SEARCH
from .lookalikes import CROSS_TABLE, EDGE_LIST, MATRIX
from .reading import Found, Grid
from .vocabulary import ECONOMY, LEVELS, is_serial, is_total, style


def named_matrix(table: Table, rows: list[Row], forced: bool) -> Found | None:
    header, body = rows[0], rows[1:]
    if not body or table.count(body[0].line) > 2 * len(header.cells) + HEADER_SEARCH:
        return None
    if len(header.cells) == 3 and header.cells[:2] in LEVELS:
        return None
    header = _with_corner(table, header, body)
    worded = [c for c in range(1, len(header.cells)) if body[0].cell(c) and not is_number(body[0].cell(c))]
    for side in dict.fromkeys([0, *worded[:5], *worded[-1:]]):
        if _may_be_side(header.cells, body, side, forced):
            names = dict(table.column(side, body[0].line))
            if found := _paired(header, body, side, names, forced):
                return found
    return None


def _matched(top: list[str], side: int | None, names: list[str]) -> dict[int, str]:
    """The columns that are headed by one of `names`. R writes Ada.Lee for Ada Lee, and X1 or V1 for 1."""
    spellings: dict[str, str] = {}
    for spell in (lambda name: re.sub(r"[^\w.]", ".", name), as_whole, str):
        spellings |= {
            first + spell(name).casefold(): name for first in ("v", "x", "") for name in names if name
        }
    spellings |= {name: name for name in names}
    found = {c: spellings.get(cell) or spellings.get(as_whole(cell).casefold()) for c, cell in enumerate(top)}
    return {column: name for column, name in found.items() if name and column != side}


def _with_corner(table: Table, header: Row, body: list[Row]) -> Row:
    """R writes no corner cell, and an empty last cell is trimmed. Either leaves the header one short."""
    line, top = header
    if not top[0] or max(len(row.cells) for row in body) <= len(top):
        return header
    if are_entries(row.cells[0] for row in body) and not are_entries(row.cells[-1] for row in body):
        return Row(line, [*top, ""])
    square = len(top) == table.count(body[0].line) and (len(top) > 2 or not are_entries(top))
    if not square and not table.quoted:
        return header
    columns = _matched(top, None, [name for _, name in table.column(0, body[0].line)])
    return Row(line, ["", *top]) if 0 in columns and 2 * len(columns) > len(top) else header


def _may_be_side(top: list[str], body: list[Row], side: int, forced: bool) -> bool:
    """Whether this column has names of the top, and numbers where they meet. The list a,b / b,c has not."""
    columns = _matched(top, side, [row.cell(side) for row in body])
    # With numbers for names, only an empty or worded corner tells labels from entries.
    if is_number(top[side]) or all(map(is_total, columns.values())):
        return False
    if forced or (not top[side] and len(columns) >= len(body)):
        return True
    names, first = set(columns.values()), min(columns)
    numeric = sum(are_entries([row.cell(first)]) for row in body if row.cell(side) in names)
    filled = not top[side] or any(is_value(row.cell(c)) for row in body for c in columns)
    return filled and 2 * numeric > max(len(columns), 2 * bool(top[side]))


def _paired(header: Row, body: list[Row], side: int, names: dict[int, str], forced: bool) -> Found | None:
    """The players who have both a row and a column, if what is left over can be explained."""
    top, corner = header.cells, header.cells[side]
    columns = _matched(top, side, list(names.values()))
    players = set(columns.values())
    rows = {line: name for line, name in names.items() if name in players}
    spare = [Column(c, header, body) for c, cell in enumerate(top) if cell and c != side and c not in columns]
    remarks = {row.line for row in body if not any(map(is_value, row.cells[:side] + row.cells[side + 1 :]))}
    left = {line: name for line, name in names.items() if line not in rows}
    extra_rows = [name for line, name in left.items() if name and line not in remarks and not is_total(name)]
    extra = [c for c in spare if not is_total(c.name) and (not c.text or c.logical)]

    labels = top[:side] + top[side + 1 :]
    if len(labels) < 4 and is_serial(labels) and not corner and not forced:
        if not len(names) == len(labels) == len(columns) or Column(1, None, body).text:
            return None
        _refuse_indexed_edges(body)
    if len(names) > len(players):
        # The first row of a short edge list may share a few names with the first column.
        chance = len(players) < 2 or len(rows) > len(players) or all(map(is_number, players))
        if len(players) < min(len(extra_rows), len(extra)) or (
            corner and len(columns) < 4 and chance and not forced
        ):
            return None
    refuse_repeats(columns.values(), "columns")
    refuse_repeats(rows.values(), "rows")

    strangers = some_of([*(column.name for column in extra), *extra_rows])
    doubt = f"line {header.line}: the top and side of a matrix need the same names, but differ in {strangers}"
    if typo := _typo(extra, columns, [name for name in names.values() if name]):
        raise ask(f"{doubt} (if {typo}, correct the file)", CROSS_TABLE)
    if not forced and (extra_rows or _may_be_players(extra, columns, labels)):
        raise ask(doubt, answer("a matrix of the names that are in both", layout="matrix"), CROSS_TABLE)

    notes = []
    if spare:
        notes.append(f"Columns with no row of the same name, not used: {some_of([c.name for c in spare])}.")
    if left:
        listed = some_of([name or f"line {line}" for line, name in left.items()])
        notes.append(f"Rows with no column of the same name, not used: {listed}.")
    return Found(Grid(columns, rows, side, len(top)), header, "The same names head rows and columns.", notes)


def _refuse_indexed_edges(body: list[Row]) -> None:
    """pandas and R label a short edge list of numbers just as they label a small matrix."""
    source, target, weight = (Column(place, None, body) for place in (1, 2, 3))
    edges = source.styles == target.styles == {"9"} and not source.loops(target) and "0" not in weight.values
    if edges and not all(is_zero(row.cell(k)) for k, row in enumerate(body, 1)):
        raise ask("these numbered rows and columns may be a matrix or an edge list", MATRIX, EDGE_LIST)


def _typo(extra: list[Column], columns: dict[int, str], side: list[str]) -> str | None:
    """A row and a column without partners, in the same place, that are spelled much alike."""
    players, first = set(columns.values()), min(columns)
    for column in extra:
        place = column.place - min(first, extra[0].place)
        name = side[place] if place < len(side) else ""
        alike = SequenceMatcher(None, name[:60], column.name[:60]).ratio() > 0.75
        if alike and name not in players and not ECONOMY.search(column.name):
            return f"{name[:30]!r} is {column}"
    return None


def _may_be_players(extra: list[Column], columns: dict[int, str], labels: list[str]) -> bool:
    """A cross-table has no row for one who helps nobody, and sorts her column in among the others."""
    styles, inside = set(map(style, columns.values())), range(min(columns), max(columns))
    ordered = labels == sorted(labels) or all(map(is_number, labels))
    return any(
        column.place in inside or (ordered and style(column.name) in styles)
        for column in extra
        if column.values and not ECONOMY.search(column.name)
    )
