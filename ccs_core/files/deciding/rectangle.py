"""Tables whose rows and columns are different lists: two-mode tables and cross-tables."""

from ..advice import some_of
from ..amounts import is_number
from ..decoding.lines import Row
from ..decoding.tables import SPACES, Table
from ..limits import MAX_PLAYERS, within
from ..options import ReadOptions
from .columns import Column
from .entries import are_entries, refuse_repeats, totals
from .matrix import is_title
from .reading import Found, Grid, skipped
from .vocabulary import TICKS, is_total


def rectangle(table: Table, rows: list[Row], options: ReadOptions) -> Found:
    start = 0
    while start < len(rows) - 1 and is_title(rows[start], rows[start + 1]):
        start += 1
    notes, rows = skipped(rows[:start]), rows[start:]
    header = rows[0] if (_is_header(rows) if options.header is None else options.header) else None
    body, width = rows[bool(header) :], max(len(row.cells) for row in rows)
    if not body:
        raise ValueError("the table has a header but no rows")
    within(table.count(body[0].line), MAX_PLAYERS, "players")
    # R writes no corner cell.
    if (
        header
        and header.cells[0]
        and len(header.cells) < width
        and (table.quoted or table.delimiter == SPACES)
    ):
        header = Row(header.line, ["", *header.cells])
    first, width = Column(0, header, body), len(header.cells) if header else width
    ids = header is not None and (not first.name or (first.unique and len(body) > 2))
    named = ids or not are_entries(first.cells)

    every_column = {c: header.cells[c] if header else str(c + 1 - named) for c in range(named, width)}
    every_row = {
        line: name if named else str(k) for k, (line, name) in enumerate(table.column(0, body[0].line), 1)
    }
    columns, names = _entry_columns(every_column, body), dict(every_row)
    while names and is_total(next(reversed(names.values())) or "total"):
        names.popitem()
    if "" in names.values():
        raise ValueError(f"line {next(line for line in names if not names[line])}: the row's name is missing")
    refuse_repeats(columns.values(), "columns")
    refuse_repeats(names.values(), "rows")
    left = [
        name
        for every, kept in ((every_column, columns), (every_row, names))
        for k, name in every.items()
        if k not in kept
    ]
    if left:
        notes.append(
            f"Totals and remarks, not used: {some_of([name or 'one with no name' for name in left])}."
        )
    if options.layout == "two-mode" and not set(columns.values()).isdisjoint(names.values()):
        names, columns = (
            {k: f"L{name}" for k, name in names.items()},
            {k: f"R{name}" for k, name in columns.items()},
        )
        notes.append(
            "Rows and columns share names, so L stands before each row's and R before each column's."
        )
    grid = Grid(columns, names, 0 if named else None, width)
    return Found(grid, header, "Each entry joins its row to its column, as chosen.", notes)


def _entry_columns(columns: dict[int, str], body: list[Row]) -> dict[int, str]:
    """Those with a name that hold neither remarks nor totals."""
    columns = {
        place: name
        for place, name in columns.items()
        if name and any(row.cell(place) in TICKS or are_entries([row.cell(place)]) for row in body[:50])
    }
    if not columns:
        raise ValueError("the table has no column of numbers")
    sums = list(filter(is_total, totals(columns, body)))
    return {place: name for place, name in columns.items() if name not in sums}


def _is_header(rows: list[Row]) -> bool:
    """Words, or beside a corner, numbers such as years or ids that are unlike the entries below."""
    corner, *labels = rows[0].cells
    if not corner or not are_entries([label for label in labels if label not in TICKS]):
        return True
    if is_number(corner) or len(labels) < 2 or len(set(labels)) < len(labels):
        return False
    entries = {cell for row in rows[1:] for cell in row.cells[1:]}
    unlike = entries.isdisjoint(labels) or (entries <= {"", "0", "1"} and not entries.issuperset(labels))
    return Column(0, None, rows[1:]).numeric or (unlike and all(map(str.isdecimal, labels)))
