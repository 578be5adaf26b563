"""Recognising a square matrix, with names along its top, its side, both or neither."""

import re
from collections import Counter
from difflib import SequenceMatcher
from typing import NamedTuple

from ..advice import answer, ask, some_of
from ..amounts import TRUTHS, as_whole, is_missing, is_number, value_of
from ..decoding.lines import Row
from ..decoding.tables import Table
from ..options import ReadOptions
from .columns import Column
from .header import HEADER_SEARCH
from .lookalikes import CROSS_TABLE, EDGE_LIST, NOT_SQUARE, TWO_MODE
from .reading import Grid, skipped
from .vocabulary import ECONOMY, LEVELS, is_serial, is_total, style

MATRIX = answer("a matrix", layout="matrix")


class Found(NamedTuple):
    grid: Grid
    header: Row | None
    evidence: str
    notes: list[str]


def find_matrix(table: Table, rows: list[Row], options: ReadOptions) -> Found | None:
    """The first `rows` of the table as a matrix, or `None` if it is something else."""
    forced = options.layout == "matrix"
    for start in range(min(HEADER_SEARCH, len(rows))):
        titles, rest = rows[:start], rows[start:]
        above = (
            not titles
            or is_title(titles[-1], rest[0])
            or titles[-1].cells == [str(table.count(rest[0].line))]
        )
        found = _both_named(table, rest, options) or (_one_named(table, rest, options) if above else None)
        if found:
            found = _without_totals(found, rest)
            return found._replace(notes=skipped(titles) + found.notes)
        # Only words can stand above a matrix, or its size.
        size = rest[0].cells == [str(table.count(rest[0].line) - 1)]
        if not size and is_number(rest[0].cells[-1]):
            break
    if forced:
        raise ask(NOT_SQUARE, TWO_MODE, CROSS_TABLE, EDGE_LIST)
    return None


def is_title(row: Row, below: Row) -> bool:
    return not is_number(row.cells[-1]) and (len(row.cells) == 1 or below.line > row.line + 1)


def is_entry(cell: str) -> bool:
    return cell == "0" or is_number(cell) or is_missing(cell) or cell.lower() in TRUTHS


def are_entries(cells: list[str]) -> bool:
    return all(map(is_entry, set(cells)))


def _is_zero(cell: str) -> bool:
    return is_missing(cell) or cell.lower() == "false" or not as_whole(cell).strip("0.,")


def _spellings(names: list[str]) -> dict[str, str]:
    """How the top may spell the names of the side. R writes Ada.Lee for Ada Lee, and X1 or V1 for 1."""
    found: dict[str, str] = {}
    for spell in (lambda name: re.sub(r"[^\w.]", ".", name), as_whole, str):
        found |= {
            prefix + spell(name).casefold(): name for prefix in ("v", "x", "") for name in names if name
        }
    return found | {name: name for name in names if name}


def _matched(top: list[str], side: int, names: list[str]) -> dict[int, str]:
    spellings = _spellings(names)
    found = (
        (c, spellings.get(cell) or spellings.get(as_whole(cell).casefold())) for c, cell in enumerate(top)
    )
    return {column: name for column, name in found if name and column != side}


def _both_named(table: Table, rows: list[Row], options: ReadOptions) -> Found | None:
    """Names along the top, and mostly the same names, in any case or order, down one column."""
    (line, top), body = rows[0], rows[1:]
    forced = options.layout == "matrix"
    if (
        not body
        or (len(top) == 3 and top[:2] in LEVELS)
        or table.count(body[0].line) > 2 * len(top) + HEADER_SEARCH
    ):
        return None
    # R writes no corner cell, and an empty last cell is trimmed. Either leaves the header one short.
    if max(len(row.cells) for row in body) > len(top) and top[0]:
        if are_entries([row.cells[0] for row in body]) and not are_entries([row.cells[-1] for row in body]):
            top = [*top, ""]
        elif len(top) == table.count(body[0].line):
            shifted = _matched(top, -1, [name for _, name in table.column(0, line + 1)])
            top = ["", *top] if 0 in shifted and 2 * len(shifted) > len(top) else top
    worded = [c for c in range(1, len(top)) if not is_number(body[0].cell(c)) and body[0].cell(c)]
    for side in dict.fromkeys([0, *worded[:5], *worded[-1:]]):
        # With numbers for names, only an empty or worded corner tells labels from entries.
        if is_number(top[side]) or not (seen := _matched(top, side, [row.cell(side) for row in body])):
            continue
        # The edge list a,b / b,c has a name where a matrix has numbers.
        numeric = sum(is_entry(row.cell(next(iter(seen)))) for row in body if row.cell(side) in seen.values())
        if (
            2 * numeric <= max(len(seen), 2 * bool(top[side]))
            and not forced
            and (top[side] or len(seen) < len(body))
        ):
            continue
        blank = all(is_missing(row.cell(c)) or not is_entry(row.cell(c)) for row in body for c in seen)
        if (blank and top[side] and not forced) or (not table.complete and 2 * len(seen) < len(body)):
            continue
        names = list(table.column(side, body[0].line))
        if found := _paired(Row(line, top), body, side, names, forced):
            return found
    return None


def _paired(
    header: Row, body: list[Row], side: int, names: list[tuple[int, str]], forced: bool
) -> Found | None:
    """The players who have both a row and a column, if what is left over can be explained."""
    top = header.cells
    columns = _matched(top, side, [name for _, name in names])
    players = set(columns.values())
    rows = {line: name for line, name in names if name in players}
    wordy = {row.line for row in body if not any(map(is_number, row.cells[1:] if side == 0 else row.cells))}
    spare_rows = [name for line, name in names if name not in players and line not in wordy]
    spare = [Column(c, header, body) for c, cell in enumerate(top) if c != side and c not in columns and cell]
    extra_rows = [name for name in spare_rows if name and not is_total(name)]
    extra = [column for column in spare if not is_total(column.name) and not column.text]

    labels = top[:side] + top[side + 1 :]
    if len(labels) < 4 and is_serial(labels) and not top[0] and not forced:
        if not len(names) == len(labels) == len(columns) or Column(1, None, body).text:
            return None
        _refuse_indexed_edges(body)
    if len(rows) < len(names) or len(rows) != len(columns):
        few = 2 * len(players) < min(len(players) + len(extra_rows), len(players) + len(extra))
        numbers = top[side] and len(players) < 4 and all(map(is_number, players))
        repeated = len(rows) > len(players) and top[side] and len(columns) < 4
        if few or (not forced and (numbers or repeated or len(players) < 1 + bool(top[side]))):
            return None
    for listed, what in ((columns.values(), "columns"), (rows.values(), "rows")):
        if len(listed) > len(players):
            raise ValueError(
                f"the name {Counter(listed).most_common(1)[0][0]!r} heads two {what} of the matrix"
            )

    strangers = some_of([*(column.name for column in extra), *extra_rows])
    doubt = f"line {header.line}: the top and side of a matrix need the same names, but differ in {strangers}"
    order = [name for _, name in names]
    for column in extra:
        place = column.place - min(min(columns), extra[0].place)
        name = order[place] if place < len(order) else ""
        alike = SequenceMatcher(None, name[:60], column.name[:60]).ratio() > 0.75
        if name in extra_rows and (alike or column.place < max(columns)):
            raise ask(f"{doubt} (if {name[:30]!r} is {column}, correct the file)", CROSS_TABLE)
    if not forced and (extra_rows or _may_be_players(extra, columns, labels)):
        raise ask(doubt, answer("a matrix of the names that are in both", layout="matrix"), CROSS_TABLE)

    notes = []
    if spare:
        notes.append(f"Columns with no row of the same name, not used: {some_of([c.name for c in spare])}.")
    if left := [name or f"line {line}" for line, name in names if line not in rows]:
        notes.append(f"Rows with no column of the same name, not used: {some_of(left)}.")
    return Found(
        Grid(columns, rows, side, len(top)), header, "The same names run along the top and the side.", notes
    )


def _refuse_indexed_edges(body: list[Row]) -> None:
    """pandas and R label a short edge list of numbers just as they label a small matrix."""
    source, target, weight = (Column(place, None, body) for place in (1, 2, 3))
    edges = source.styles == target.styles == {"9"} and not source.loops(target)
    if edges and "0" not in weight.values and not all(_is_zero(row.cell(k)) for k, row in enumerate(body, 1)):
        raise ask("these numbered rows and columns may be a matrix or an edge list", MATRIX, EDGE_LIST)


def _may_be_players(extra: list[Column], columns: dict[int, str], labels: list[str]) -> bool:
    """A cross-table has no row for one who helps nobody, and sorts her column in among the others."""
    styles = set(map(style, columns.values()))
    ordered = labels == sorted(labels) or all(map(is_number, labels))
    return any(
        min(columns) < column.place < max(columns) or (ordered and style(column.name) in styles)
        for column in extra
        if column.values and not ECONOMY.search(column.name)
    )


def _zero_diagonal(rows: list[Row], n: int) -> bool:
    """Whether the rows are square and numeric, with a zero diagonal. A few bad cells don't hide that."""
    return (
        n - (n > 3) <= max(len(row.cells) for row in rows) <= n
        and all(_is_zero(row.cell(i)) for i, row in enumerate(rows))
        and 2 * sum(are_entries(row.cells) for row in rows) >= len(rows)
        and any(is_entry(cell) for row in rows for cell in row.cells)
    )


def _square(rows: list[Row], n: int) -> bool:
    """Whether the rows make a square of numbers. A few bad cells don't hide that, but a row of words does."""
    numbers = all(
        len(row.cells) == n and any(is_number(c) or c.lower() in TRUTHS for c in row.cells) for row in rows
    )
    return numbers and 2 * sum(are_entries(row.cells) for row in rows) > len(rows)


def _plainly_matrix(rows: list[Row], n: int, forced: bool) -> bool:
    """Up to four rows that start with two whole numbers could as well be edges."""
    if _zero_diagonal(rows, n):
        return True
    whole = n <= 4 and all(as_whole(cell).isdecimal() for row in rows for cell in row.cells[:2])
    return _square(rows, n) and (forced or not whole)


def _one_named(table: Table, rows: list[Row], options: ReadOptions) -> Found | None:
    """A square of numbers, with names along only its top or its side, or with none."""
    forced, (first, *body) = options.layout == "matrix", rows
    n, top = table.count(first.line), first.cells
    if max(len(row.cells) for row in rows[:50]) < n - 2 and not table.complete:
        return None
    if max(len(row.cells) for row in rows) < n - 2:
        return None

    def found(header: Row | None, side: int | None, names: list[str] | None, evidence: str) -> Found:
        listed = list(table.column(0, (body[0] if header else first).line))
        names = names or [name if side is not None else str(k) for k, (_, name) in enumerate(listed, 1)]
        if len(names) != len(listed):
            raise ValueError(f"a matrix of {len(names):,} columns needs as many rows, not {len(listed):,}")
        if len(set(names)) < len(names):
            raise ValueError(
                f"the name {Counter(names).most_common(1)[0][0]!r} heads two columns of the matrix"
            )
        shift = int(side is not None)
        by_line = {line: name for (line, _), name in zip(listed, names, strict=True)}
        return Found(
            Grid(dict(enumerate(names, shift)), by_line, side, len(names) + shift), header, evidence, []
        )

    def inner(rows: list[Row]) -> list[Row]:
        return [Row(row.line, row.cells[1:]) for row in rows]

    sides = [row.cells[0] for row in rows]
    if body and len(top) == n - 1 and options.header is not False:
        worded = not are_entries(top) or (len(top) > 2 and is_serial(top))
        codes = len(set(top)) == len(top) and all(top) and _square(body, n - 1)
        ids = Column(0, None, body)
        corner = (
            ids.whole
            and ids.unique
            and (ids.rising or are_entries(top[1:]))
            and not _zero_diagonal(body, n - 1)
        )
        if _plainly_matrix(body, n - 1, forced) if worded and not corner else codes and forced:
            return found(first, None, top, "A row of names stands above a square of numbers.")
        loops = ids.loops(Column(1, None, body))
        if codes and n > 3 and (n > 5 or (loops if worded else _zero_diagonal(body, n - 1))):
            raise ask(
                f"line {first.line} may name the columns of a matrix, or of another table",
                MATRIX,
                EDGE_LIST,
                TWO_MODE,
            )
    if len(body) > 1 and (len(top) == n - 1 if top[0] else len(top) == n):
        labels = top[-(n - 1) :]
        default = is_serial(sides[1:]) != is_serial(labels) and len(set(sides[1:])) == len(body)
        if default and (_zero_diagonal(inner(body), n - 1) or (forced and _square(inner(body), n - 1))):
            names = labels if is_serial(sides[1:]) else None
            return found(
                Row(first.line, ["", *labels]), 0, names, "A square of numbers has names on one side."
            )
    if n > 1 and all(sides):
        worded = not all(map(is_number, sides))
        codes = len(set(sides)) == len(sides) and _square(inner(rows), n)
        if _plainly_matrix(inner(rows), n, forced) if worded else codes and forced:
            return found(None, 0, None, "A column of names stands beside a square of numbers.")
        if codes and (n > 3 or (n == 3 and _zero_diagonal(inner(rows), n))):
            raise ask(
                "the first column may name the rows of a matrix, or these may be edges", MATRIX, EDGE_LIST
            )
    if not is_entry(top[0]) and not forced and len(set(sides)) == len(sides):
        return None  # A corner, and not a mistyped entry.
    if (n > 2 or _square(rows, n)) and _plainly_matrix(rows, n, forced):
        if _has_number_labels(top, sides, inner(body)) and options.header is not False:
            if options.header:
                return found(first, 0, top[1:], "The first row and column number the players.")
            raise ask(
                "the first row and column may number the players, or be entries of the matrix",
                answer("they number the players", header=True),
                answer("they are entries", header=False),
            )
        return found(None, None, None, "The numbers make a square.")
    if n > 1 and _square(rows, n):
        raise ask(f"these {n} rows of {n} numbers may be an edge list or a matrix", EDGE_LIST, MATRIX)
    return None


def _has_number_labels(top: list[str], sides: list[str], block: list[Row]) -> bool:
    """MATLAB and NumPy have no empty cell to put in the corner."""
    labels = [as_whole(cell) for cell in top[1:]]
    if len(labels) < 3 or top[1 : len(sides)] != sides[1:] or not all(map(str.isdecimal, labels)):
        return False
    largest = max((value_of(cell) for row in block[:50] for cell in row.cells if is_number(cell)), default=0)
    rising = sorted(set(labels), key=float) == labels
    return is_serial(labels) or (rising and float(labels[0]) > largest)


def _without_totals(found: Found, rows: list[Row]) -> Found:
    """A "player" whose column is the sum of the others, or who is called Total and is never below them."""
    grid = found.grid
    body = [row for row in rows if row.line in grid.rows and not all(map(_is_zero, set(row.cells[1:])))][:50]
    suspects = {c for c, name in grid.columns.items() if is_total(name)}
    last = max(grid.columns)

    def size(cell: str) -> float:
        value = value_of(cell) if "," not in cell else value_of(cell, ",")
        return value if value == value else value_of(cell) if is_number(cell) else 0

    totals = set()
    for place in suspects | {last}:
        pairs = [
            (
                size(row.cell(place)),
                [size(row.cell(c)) for c in grid.columns if c not in suspects | {place}] or [0],
            )
            for row in body
            if not is_missing(row.cell(place))
        ]
        if place in suspects:
            is_sum = all(total >= max(parts) or _close(total, sum(parts)) for total, parts in pairs)
        else:
            is_sum = len(pairs) > 2 and all(_close(total, sum(parts)) for total, parts in pairs)
            is_sum = is_sum and sum(total > max(parts) for total, parts in pairs) > 1 and pairs[-1][0] > 0
        if is_sum and any(total for total, _ in pairs):
            totals.add(grid.columns[place])
    if not totals or len(totals) == len(grid.columns):
        return found
    grid = grid._replace(
        columns={c: name for c, name in grid.columns.items() if name not in totals},
        rows={line: name for line, name in grid.rows.items() if name not in totals},
    )
    return found._replace(grid=grid, notes=[*found.notes, f"Totals, not used: {some_of(sorted(totals))}."])


def _close(total: float, added: float) -> bool:
    return abs(total - added) <= 0.005 * abs(total)
