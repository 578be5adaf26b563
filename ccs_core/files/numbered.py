"""Formats that number their players from 1: Pajek, DIMACS and Matrix Market.

networkx drops most edges of a Pajek `*Edgeslist` without a word, and has no DIMACS reader.
"""

import io
import re
from collections.abc import Iterator

from .amounts import amount, is_number
from .builder import Builder
from .limits import MAX_CELLS, MAX_EDGES, MAX_LINES, within
from .tables import Row, words

PAJEK_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def _rows(text: str, comment: str) -> Iterator[Row]:
    within(text.count("\n"), MAX_LINES, "lines")
    for line, content in enumerate(text.split("\n"), 1):
        if (cells := words(content)) and not cells[0].startswith(comment):
            yield Row(line, cells)


def _count(row: Row, column: int) -> int:
    if not row.cell(column).isdecimal():
        raise ValueError(f"line {row.line}: expected a count, not {row.cell(column)!r}")
    return int(row.cell(column)[:18])


def _vertex(row: Row, column: int, builder: Builder) -> str:
    name = row.cell(column).lstrip("0")
    if name not in builder.players:
        raise ValueError(
            f"line {row.line}: {row.cell(column)!r} is not among the {len(builder.players):,} vertices"
        )
    return name


def read_pajek(text: str, builder: Builder) -> None:
    builder.format = "Pajek"
    section, labels, matrix_rows = "", {}, 0
    for row in _rows(text, "%"):
        if row.cells[0].startswith("*"):
            section, matrix_rows = row.cells[0].lower(), 0
            if section == "*vertices" and not builder.players:
                builder.numbered_players(_count(row, 1))
            elif section not in PAJEK_SECTIONS and builder.players:
                builder.note(f"Only the first network was read: the rest, from line {row.line}, was not.")
                break
        elif section == "*vertices":
            labels[_vertex(row, 0, builder)] = row.cell(1)
        elif section == "*matrix":
            matrix_rows += 1
            _pajek_matrix_row(row, str(matrix_rows), builder)
        elif section in PAJEK_SECTIONS:
            source, directed = _vertex(row, 0, builder), section.startswith("*arcs")
            if section.endswith("list"):
                for column in range(1, len(row.cells)):
                    builder.edge(source, _vertex(row, column, builder), None, directed)
            else:
                # Drawing hints such as "c Blue" may stand where the weight would.
                weighted = len(row.cells) == 3 or is_number(row.cell(2))
                weight = amount(row.cell(2), "weight", row.line) if weighted else None
                builder.edge(source, _vertex(row, 1, builder), weight, directed)
        else:
            raise ValueError(f"line {row.line}: expected *Vertices before {row.cells[0]!r}")
    builder.rename(labels)


def _pajek_matrix_row(row: Row, source: str, builder: Builder) -> None:
    if len(row.cells) != len(builder.players) or source not in builder.players:
        raise ValueError(f"line {row.line}: *Matrix needs one row and one column for each vertex")
    for target, cell in enumerate(row.cells, 1):
        if weight := amount(cell, "weight", row.line):
            builder.edge(source, str(target), weight, True)


def read_dimacs(text: str, builder: Builder) -> None:
    builder.format, builder.directed = "DIMACS", False
    declared = 0
    for row in _rows(text, "c"):
        kind = row.cells[0]
        if kind == "p":
            declared = _count(row, 3)
            within(declared, MAX_EDGES, "edges")
            builder.numbered_players(_count(row, 2))
        elif kind in ("e", "a"):
            weight = amount(row.cell(3), "weight", row.line) if row.cell(3) else None
            builder.edge(_vertex(row, 1, builder), _vertex(row, 2, builder), weight, kind == "a")
        elif len(kind) == 1 and kind.isalpha():
            builder.note(f"Lines that start with {kind!r} hold no edge, and were not used.")
        else:
            raise ValueError(f"line {row.line}: a DIMACS line starts with one letter, not {kind!r}")
    builder.expect_edges(declared)


def read_matrix_market(text: str, builder: Builder) -> None:
    from scipy import io as scipy_io
    from scipy import sparse

    text = re.sub(r"\A\s*%+MatrixMarket", "%%MatrixMarket", text, flags=re.IGNORECASE)
    kinds = text[:200].split("\n")[0].lower().split()
    builder.format, builder.directed = "Matrix Market", "general" in kinds
    if not {"real", "integer", "pattern", "double"} & set(kinds) or "skew-symmetric" in kinds:
        raise ValueError("line 1: a Matrix Market network must be real, integer or a pattern, and not skew")
    text = _checked_entries(text, kinds, builder)
    try:
        matrix = sparse.coo_array(scipy_io.mmread(io.BytesIO(text.encode()), spmatrix=False))
    except (ValueError, OverflowError) as error:
        raise ValueError(f"not valid Matrix Market: {error}") from None
    for i, j, weight in zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True):
        if builder.directed or i >= j:
            builder.edge(str(i + 1), str(j + 1), None if "pattern" in kinds else float(weight))


def _checked_entries(text: str, kinds: list[str], builder: Builder) -> str:
    """scipy reads 0,5 as 0 and allocates whatever size is declared, so both are checked first."""
    rows = _rows(text, "%")
    size = next(rows, Row(2, []))
    n = _count(size, 0)
    if _count(size, 1) != n:
        raise ValueError(f"line {size.line}: a network needs a square matrix, not {n} by {size.cell(1)}")
    if "array" in kinds:
        within(n * n, MAX_CELLS, "cells")
    else:
        within(_count(size, 2), MAX_EDGES, "edges")
    builder.numbered_players(n)
    ends = 0 if "array" in kinds else 2
    for row in rows:
        if len(row.cells) != ends + ("pattern" not in kinds):
            raise ValueError(
                f"line {row.line}: {' '.join(row.cells)[:60]!r} does not fit the header on line 1"
            )
        for column in range(ends):
            _vertex(row, column, builder)
        for cell in row.cells[ends:]:
            if amount(cell, "weight", row.line) != _plain_value(cell, "integer" in kinds):
                raise ValueError(f"line {row.line}: the weight {cell!r} does not fit the header on line 1")
    return text.rstrip() + "\n"


def _plain_value(cell: str, whole: bool) -> float | None:
    try:
        return int(cell) if whole else float(cell)
    except ValueError:
        return None
