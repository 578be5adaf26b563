"""Rows of text cells from delimited text or a workbook, each with its line number."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from .amounts import decimal_mark
from .builder import Builder
from .limits import MAX_BYTES, MAX_CELLS, MAX_LINES, within

SPACES = " "
DELIMITERS = ("\t", ";", ",", "|")
# A name such as #python may open a row, so a comment's mark must stand apart or open the file.
COMMENT = re.compile(r"\s*([#%]([\s#%=-]|$)|```\w*\s*$)")
WORD = re.compile(r'"((?:[^"]|"")*)"|(\{.*\}$|\S+)')
HEADER_SEARCH = 20


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Table:
    """`rows` are trimmed, and have no empty cells at their ends. Empty rows are left out."""

    rows: list[Row]
    comments: list[str] = field(default_factory=list)
    delimiter: str = ","

    def decimal_mark(self, builder: Builder, cells: Iterable[tuple[int, str]]) -> str:
        return builder.options.decimal or decimal_mark(cells, "," if self.delimiter == ";" else ".")


def key(cell: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|[\W_]", "", cell.lower())


def column_of(row: Row, names: Iterable[str]) -> int | None:
    """The column of the first of `names` that the row holds."""
    keys = [key(cell) for cell in row.cells]
    return next((keys.index(name) for name in names if name in keys), None)


def some_of(names: list[str]) -> str:
    """The first few names, and how many more there are."""
    more = f" and {len(names) - 8:,} more" if len(names) > 8 else ""
    return ", ".join(name[:30] for name in names[:8]) + more


def note_skipped(builder: Builder, rows: Iterable[Row], what: str = "a title") -> None:
    for row in rows:
        builder.note(f"Line {row.line} was read as {what}: {' '.join(row.cells)[:60]!r}.")


def note_unused(builder: Builder, header: Row, used: Iterable[int | None]) -> None:
    unused = [cell for column, cell in enumerate(header.cells) if column not in set(used) and cell]
    if unused:
        builder.note(f"Columns not used: {some_of(unused)}.")


def words(line: str) -> list[str]:
    """Split at spaces, keeping quoted names whole."""
    if '"' not in line and "{" not in line:
        return line.split()
    return [bare or quoted.replace('""', '"') for quoted, bare in WORD.findall(line)]


def text_table(text: str) -> Table:
    within(text.count("\n"), MAX_LINES, "lines")
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    comments = []
    for place, line in enumerate(lines):
        if line.lstrip()[:1] in ("#", "%", "`") and COMMENT.match(line):
            comments.append(line.lstrip("#% \t"))
            lines[place] = ""
    delimiter = declared[1] if declared else _delimiter(list(islice(filter(str.strip, lines), 200)))
    within(text.count(delimiter) if delimiter != SPACES else len(text) // 8, MAX_CELLS, "cells")
    rows = _trimmed(_split(lines, delimiter))
    if not any(row.cell(1).startswith(("#", "%")) for row in rows[:1000]):
        while rows and rows[0].cell(0).startswith(("#", "%")) and delimiter == SPACES:
            comments.append(" ".join(rows.pop(0).cells).lstrip("#%"))
    return Table(rows, comments, delimiter)


def _delimiter(sample: list[str]) -> str:
    def lines_split_by(delimiter: str) -> int:
        return sum(delimiter in re.sub(r'"[^"]*"', "x", line).strip(" ") for line in sample)

    best = max(DELIMITERS, key=lines_split_by)
    only_decimals = best == "," and all(
        "," not in re.sub(r"(?<=\s)\d+,\d+(?=\s|$)|^\d+,\d+(?=\s+[\d,]+(\s|$))", "", line) for line in sample
    )
    if only_decimals and all(len(words(line)) > 2 for line in sample if "," in line):
        return SPACES
    return best if lines_split_by(best) * 2 >= len(sample) else SPACES


def _split(lines: list[str], delimiter: str) -> Iterator[Row]:
    if delimiter == SPACES:
        yield from (Row(number, words(line)) for number, line in enumerate(lines, 1))
        return
    # A space after a closing quote is harmless, but strict parsing would refuse it.
    padding = re.compile(rf'" +(?={re.escape(delimiter)}|$)')
    source = ((padding.sub('"', line) if '" ' in line else line) + "\n" for line in lines)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            yield Row(start, cells)
            start = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"line {start}: a quotation mark is out of place, or a cell is huge ({error})"
        ) from None


def _trimmed(rows: Iterable[Row]) -> list[Row]:
    kept = []
    for line, cells in rows:
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept.append(Row(line, cells))
    # A table that starts in column B has an empty first column throughout.
    while kept and not any(row.cells[0] for row in kept):
        kept = [Row(line, cells[1:]) for line, cells in kept]
    return kept


def workbook_table(content: bytes, builder: Builder, sheet: str | None) -> Table:
    """The `sheet`, or else the first that holds anything. Formulas give their saved values."""
    from openpyxl import load_workbook

    try:
        size = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        within(size, MAX_BYTES, "bytes when unpacked")
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        names = [page.title for page in book.worksheets]
        if sheet is not None and sheet not in names:
            raise ValueError(f"there is no sheet {sheet!r}; the sheet option can be {', '.join(names)}")
        for name in names if sheet is None else [sheet]:
            book[name].reset_dimensions()
            if rows := _trimmed(
                _cells(book[name].iter_rows(values_only=True), builder.options.decimal or ".")
            ):
                if sheet is None and len(names) > 1:
                    builder.note(
                        f"Read the sheet {name!r} of {', '.join(names)}; the sheet option picks another."
                    )
                return Table(rows)
    except ValueError:
        raise
    except Exception as error:  # A damaged archive fails in many ways.
        raise ValueError(f"this is a zip archive, but not a readable xlsx workbook ({error})") from None
    return Table([])


def _cells(rows: Iterable[tuple[object, ...]], mark: str) -> Iterator[Row]:
    count = 0
    for line, values in enumerate(rows, 1):
        count += len(values)
        within(count, MAX_CELLS, "cells")
        within(line, MAX_LINES, "lines")
        yield Row(line, ["" if value is None else _shown(value, mark) for value in values])


def _shown(value: object, mark: str) -> str:
    """A numeric cell is written with the decimal mark that will be used to read it."""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value).replace(".", mark)
    return str(value)
