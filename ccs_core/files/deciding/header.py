"""Where the rows of a list start, and what stands above them: titles, counts or a header."""

import re
from collections import Counter
from typing import NamedTuple

from ..advice import Advice, answer, ask
from ..amounts import is_missing, is_number
from ..decoding.lines import Row, words
from ..decoding.tables import Table
from ..options import ReadOptions
from .columns import Column, columns_of
from .counts import count_lines
from .reading import skipped
from .vocabulary import LEVELS, PARTY, WEIGHTS, is_serial, key, named_ends, opposite_ends, style

HEADER_SEARCH = 20
COUNTS = re.compile(r"nodes|vertices|edges|arcs|links|n|m")
NUMBERED = re.compile(r"(node|id|vertex|player)(\d+|[a-z])")


class Top(NamedTuple):
    """If the header is in `doubt`, that is raised last, after any question about the layout."""

    header: Row | None
    rows: list[Row]
    notes: list[str]
    doubt: ValueError | None = None


def named_header(rows: list[Row]) -> int | None:
    """The place of the row that names the two ends. "Node 1" and "Node 2" may also be players."""
    for place, row in enumerate(rows[:HEADER_SEARCH]):
        if ends := named_ends(row):
            numbered = sum(bool(NUMBERED.fullmatch(key(cell))) for cell in row.cells[:100])
            names = {row.cells[end] for end in ends}
            recurs = any(not names.isdisjoint(other.cells) for other in rows if other.cells != row.cells)
            if numbered < 2 or not (numbered > 2 or recurs or any(map(is_number, row.cells))):
                return place
    return None


def commented_headers(table: Table, comments: list[Row], rows: list[Row]) -> list[Row]:
    """The comments above `rows` that have a cell for each column, the nearest first."""
    width, spaced = _usual_width(rows), table.delimiter in " \t"
    found = []
    for line, (text,) in [row for row in comments if row.line < rows[0].line][:-HEADER_SEARCH:-1]:
        cells = words(text) if spaced else [cell.strip(' "') for cell in text.split(table.delimiter)]
        if len(cells) == width or (len(cells) > width and table.delimiter in text and table.delimiter != " "):
            found.append(Row(line, cells))
    return found


def find_top(table: Table, comments: list[Row], rows: list[Row], options: ReadOptions) -> Top:
    wanted = options.header
    if wanted is not False and (place := named_header(rows)) is not None:
        return Top(
            with_row_names(rows[place], rows[place + 1 :], table), rows[place + 1 :], skipped(rows[:place])
        )
    if not any(len(row.cells) > 1 for row in rows):
        raise ValueError("no edges found: each row needs a source and a target")

    start = 0
    while (
        wanted is not False and start < min(HEADER_SEARCH, len(rows) - 1) and _is_title(rows, start, options)
    ):
        start += 1
    notes, rows = skipped(rows[:start]), rows[start:]
    if wanted is not False and (counts := count_lines(rows, table, certain=bool(wanted))):
        return Top(None, rows[counts:], notes + skipped(rows[:counts], "counts"))
    named = (options.source, options.target, options.weight)
    asked = {key(name) for name in named if isinstance(name, str) and not is_number(name)} - {""}
    if wanted is None and asked.intersection(map(key, rows[0].cells[:100])):
        wanted = True
    verdict = _is_header(rows, table.delimiter == ",") if wanted is None else wanted
    if verdict:
        header, notes = with_row_names(rows[0], rows[1:], table), notes + skipped(rows[:1], "the header")
        return Top(header, rows[1:], notes, verdict if isinstance(verdict, ValueError) else None)
    for row in commented_headers(table, comments, rows):
        if named_ends(row) or any(key(cell) in asked for cell in row.cells):
            return Top(row, rows, notes)
    if wanted is None and not comments and (not is_number(rows[0].cells[0]) or is_serial(rows[0].cells)):
        notes.append(
            Advice("No header was recognised, so the first row is data; ", "header", " overrides that.")
        )
    return Top(None, rows, notes)


def with_row_names(header: Row, rows: list[Row], table: Table) -> Row:
    """R writes row names with no header cell above them."""
    names, *others = columns_of(None, rows) or [Column(0, None, rows)]
    longer = [len(row.cells) > len(header.cells) for row in rows]
    numbered = names.whole and names.counting and names.cells[0] == "1" and all(longer)
    kinds = {column.text for column in others[:2]}
    plain = (table.quoted and len(kinds) == 1) or (names.whole and len(others) > 1 and kinds == {True})
    if numbered or (plain and names.unique and 2 * sum(longer) > len(rows)):
        return Row(header.line, ["", *header.cells])
    return header


def _usual_width(rows: list[Row]) -> int:
    widths = Counter(len(row.cells) for row in rows[:200][::-1] if len(row.cells) > 1)
    return max(widths, key=widths.__getitem__, default=2)


def _recurs(row: Row, others: list[Row]) -> bool:
    names = set(row.cells[:2]) - {""}
    return any(not names.isdisjoint(other.cells[:2]) for other in others if other.cells != row.cells)


def _is_title(rows: list[Row], place: int, options: ReadOptions) -> bool:
    """A leading row of another shape, which is one cell or stands apart, and names no player."""
    row = rows[place]
    first, last = row.cells[0], row.cells[-1]
    if COUNTS.fullmatch(key(first)) and last.isdecimal() and is_number(rows[-1].cells[0]):
        return True
    alone = len(row.cells) == 1 and options.layout != "adjacency"
    apart = rows[place + 1].line > row.line + 1 and not is_number(last)
    remark = first.startswith(("#", "%")) and options.comments is not False
    odd = alone or ((apart or remark) and len(row.cells) != _usual_width(rows))
    return odd and not is_number(first) and not _recurs(row, rows[place + 1 :])


def _is_header(rows: list[Row], comma: bool) -> bool | ValueError:
    """Whether the first row is unlike those below. If it only stands alone, the result is a question."""
    first, below = rows[0], rows[1:]
    cells = first.cells[:60]
    if not below or len(cells) < 2:
        worded = len(cells) > 2 and not any(map(is_number, cells))
        return worded and (not cells[0] or bool(PARTY.fullmatch(key(cells[0]))))
    # pandas calls a series 0, and leaves the levels of its index unnamed.
    if cells[:2] in LEVELS:
        return True
    cells = cells[:2] if cells[2:] == ["0"] else cells
    columns = columns_of(None, below[:50])[: len(cells)]
    labels = cells[1:] if not cells[0] else cells
    if is_serial(labels) and is_number(labels[0]):
        return not cells[0] or (labels[0] == "0" and _numbers_are_labels(first, columns, comma))
    if any(map(is_number, cells)):
        # A corner, and then codes or years.
        return len(set(cells)) == len(cells) > 3 and not is_number(cells[0]) and columns[0].whole
    above = sum(
        (c.numeric or c.logical or c.times) and not _is_entry(cells[c.place], c.place) for c in columns
    )
    recurs = _recurs(first, below)
    if above or recurs:
        return above > recurs
    styles = [column.styles for column in columns[:2]]
    alike = [style(cell) in seen for cell, seen in zip(cells, styles, strict=False)]
    if all(alike) and "9" in style(cells[0]) and not is_serial(labels):
        return False
    if is_serial(labels):
        return not any(re.fullmatch(re.escape(labels[0][:-1]) + r"\d+", cell) for cell in below[0].cells)
    known = [bool(PARTY.fullmatch(key(cell))) for cell in cells[:2]]
    twins = (
        len(cells[0]) > 3
        and cells[0][:-1] == cells[1][:-1]
        and cells[0][-1] + cells[1][-1] in ("12", "ab", "AB")
    )
    if all(known) or twins or opposite_ends(first) or any(key(cell) in WEIGHTS[:3] for cell in cells):
        return True
    # A row that is repeated, or has a label or attributes as others do, is one of them.
    labelled = any(cells[column.place] in column.values for column in columns[2:]) or cells[-1].endswith("}")
    if labelled or any(row.cells == first.cells for row in below):
        return False
    degrees = Counter(cell for row in below for cell in row.cells[:2])
    lonely = sum(all(degrees[cell] == 1 for cell in row.cells[:2]) for row in below)
    unlike = not any(alike) and len(below) > 1 and all(len(seen) < 3 for seen in styles)
    if any(known) and unlike:
        return True
    if any(known) or unlike or (len(below) >= 4 and lonely <= len(below) // 200):
        return _doubt(first, "names nobody who appears again")
    return False


def _is_entry(cell: str, place: int) -> bool:
    return (place > 0 and is_missing(cell)) or cell.lower() in ("true", "false", "yes", "no")


def _numbers_are_labels(first: Row, columns: list[Column], comma: bool) -> bool | ValueError:
    """pandas heads its columns 0, 1, 2, which may also be an edge from 0 to 1."""
    for column in columns:
        written = [row.cell(column.place) for row in column.rows if row.cell(column.place)]
        if written and not any(map(is_number, written)):
            return True
        if written and all(re.search(r"[.,]", cell) for cell in written):
            if column.place < 2 or any(cell.endswith(".0") for cell in written):
                return True
            return _doubt(first, "numbers the columns as pandas does")
    # A sorted list may well start with 0 and 1. A shuffled one hardly does.
    ends = columns[:2]
    shuffled = len(ends[0].cells) > 7 and not any(column.rising for column in ends)
    suspect = len(first.cells) > 2 or not any("0" in column.values for column in ends)
    if (comma and shuffled and suspect) or all(min(c.numbers, default=0) > 2 * len(c.cells) for c in ends):
        return _doubt(first, "numbers the columns as pandas does")
    return False


def _doubt(row: Row, reason: str) -> ValueError:
    return ask(
        f"line {row.line}: {' '.join(row.cells[:30])[:60]!r} {reason}, so it may be a header or an edge",
        answer("it is a header", header=True),
        answer("it is an edge", header=False),
    )
