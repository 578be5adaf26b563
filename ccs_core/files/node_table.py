"""A table of players with their intrinsic quality and cost."""

from .amounts import amount, is_missing, is_number
from .builder import Builder
from .tables import HEADER_SEARCH, Row, Table, column_of, key, note_skipped, note_unused, some_of

NAMES = ("id", "name", "node", "label", "player", "creator", "nodeid")
FIELDS = {"quality": ("quality", "intrinsicquality", "intrinsic", "q"), "cost": ("cost", "costs", "c")}


def read_node_table(table: Table, builder: Builder) -> None:
    header, rows = _find_header(table.rows, builder)
    found = {field: column_of(header, names) for field, names in FIELDS.items()}
    columns = {field: column for field, column in found.items() if column is not None}
    name_column = _name_column(header, rows, set(columns.values()), builder)
    note_unused(builder, header, [name_column, *columns.values()])
    mark = table.decimal_mark(builder, ((row.line, row.cell(c)) for row in rows for c in columns.values()))

    known = len(builder.players)
    seen: dict[str, int] = {}
    for row in rows:
        name = row.cell(name_column)
        if not name:
            raise ValueError(f"line {row.line}: the player's name is missing")
        if name in seen:
            raise ValueError(f"line {row.line}: {name!r} is already on line {seen[name]}")
        if len(row.cells) > len(header.cells):
            raise ValueError(f"line {row.line}: {row.cells[-1]!r} lies beyond the header's columns")
        seen[name] = row.line
        values = builder.player(name)
        for field, column in columns.items():
            if not is_missing(row.cell(column)):
                values[field] = node_value(row.cell(column), field, row.line, mark)
    added = list(builder.players)[known:]
    if known and len(added) == len(rows):
        raise ValueError("none of the names in the node table is a player of the network")
    if added:
        builder.note(f"Players found only in the node table, kept without edges: {some_of(added)}.")


def node_value(text: str, field: str, line: int | None, mark: str = ".") -> float:
    value = amount(text, field, line, mark)
    if field == "cost" and value == 0:
        raise ValueError(f"{f'line {line}: ' if line else ''}the cost {text!r} must be above 0")
    return value


def _find_header(rows: list[Row], builder: Builder) -> tuple[Row, list[Row]]:
    for place, row in enumerate(rows[:HEADER_SEARCH]):
        named = any(column_of(row, names) is not None for names in FIELDS.values())
        worded = len(row.cells) > 1 and not any(
            is_number(cell) or (cell and is_missing(cell)) for cell in row.cells
        )
        if (
            named
            and worded
            and any(any(map(is_number, below.cells)) for below in rows[place + 1 : place + 50])
        ):
            note_skipped(builder, rows[:place])
            return row, rows[place + 1 :]
    start = next(
        (
            place
            for place, row in enumerate(rows)
            if any(is_number(cell) or is_missing(cell) for cell in row.cells[1:])
        ),
        len(rows),
    )
    width = max((len(row.cells) for row in rows[start:]), default=0)
    if width != 3 or any(len(row.cells) > 1 and row.line + 1 == rows[start].line for row in rows[:start]):
        raise ValueError(
            "a node table needs a header with a column called quality or cost, "
            "or else just three columns: name, quality, cost"
        )
    note_skipped(builder, rows[:start])
    builder.note("The node table has no header, so its columns are taken as name, quality and cost.")
    return Row(0, ["name", "quality", "cost"]), rows[start:]


def _name_column(header: Row, rows: list[Row], taken: set[int], builder: Builder) -> int:
    """Of the columns that could hold names, the one that matches the network best."""
    free = [column for column in range(len(header.cells)) if column not in taken]
    if not free:
        raise ValueError(f"line {header.line}: the node table has no column for the players' names")
    likely = [column for column in free if key(header.cells[column]) in NAMES]
    # A column without a name is the row index of pandas or R, which holds names only as a last resort.
    likely = likely or sorted(free, key=lambda column: not header.cells[column])
    return max(likely, key=lambda column: sum(row.cell(column) in builder.players for row in rows))
