"""Tables whose rows and columns are different lists: two-mode tables and cross-tables."""

from collections import Counter

from ..advice import some_of
from ..amounts import is_number
from ..decoding.lines import Row
from ..decoding.tables import Table
from ..limits import MAX_PLAYERS, within
from ..options import ReadOptions
from .columns import Column
from .matrix import Found, are_entries, is_title
from .reading import Grid, skipped
from .vocabulary import TICKS, is_total


def rectangle(table: Table, rows: list[Row], options: ReadOptions) -> Found:
    start = 0
    while start < len(rows) - 1 and is_title(rows[start], rows[start + 1]):
        start += 1
    notes, rows = skipped(rows[:start]), rows[start:]
    header = rows[0] if (_is_header(rows) if options.header is None else options.header) else None
    body = rows[bool(header) :]
    if not body:
        raise ValueError("the table has a header but no rows")
    within(table.count(body[0].line), MAX_PLAYERS, "players")
    width = max(len(row.cells) for row in rows)
    # R writes no corner cell.
    if header and header.cells[0] and len(header.cells) < width and (table.quoted or table.delimiter == " "):
        header = Row(header.line, ["", *header.cells])
    first = Column(0, header, body)
    named = not are_entries(first.cells) or (
        header is not None and (not first.name or (first.unique and len(body) > 2))
    )

    width = len(header.cells) if header else width
    columns = {c: header.cells[c] if header else str(c + 1 - named) for c in range(named, width)}
    listed = table.column(0, body[0].line)
    names = {line: name if named else str(k) for k, (line, name) in enumerate(listed, 1)}
    unused = {
        c: name
        for c, name in columns.items()
        if not name
        or is_total(name)
        or not any(are_entries([cell]) or cell in TICKS for cell in (row.cell(c) for row in body[:50]))
    }
    left = {line: name or f"line {line}" for line, name in names.items() if not name or is_total(name)}
    columns = {c: name for c, name in columns.items() if c not in unused}
    names = {line: name for line, name in names.items() if line not in left}
    if not columns:
        raise ValueError("the table has no column of numbers")
    for side, what in ((columns, "columns"), (names, "rows")):
        for name, count in Counter(side.values()).most_common(1):
            if count > 1:
                raise ValueError(f"the name {name!r} heads two {what} of the table")
    if options.layout == "two-mode" and not set(columns.values()).isdisjoint(names.values()):
        names, columns = (
            {k: f"L{name}" for k, name in names.items()},
            {k: f"R{name}" for k, name in columns.items()},
        )
        notes.append(
            "Rows and columns share names, so L stands before each row's and R before each column's."
        )
    if unused or left:
        notes.append(
            f"Totals and remarks, not used: {some_of([*filter(None, unused.values()), *left.values()])}."
        )
    grid = Grid(columns, names, 0 if named else None, width)
    return Found(grid, header, "Each entry joins its row to its column, as chosen.", notes)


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
