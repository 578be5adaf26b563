"""A square of numbers with names along only its top or its side, or with none."""

from ..advice import answer, ask
from ..amounts import as_whole, is_number
from ..decoding.lines import Row
from ..decoding.tables import Table
from ..options import ReadOptions
from .columns import Column
from .entries import are_entries, has_zero_diagonal, is_square, refuse_repeats, size_of, without_side
from .lookalikes import EDGE_LIST, MATRIX, TWO_MODE
from .reading import Found, Grid
from .vocabulary import is_serial


class Square:
    """The table from the first of `rows` on, which has `n` rows in all. Each method tries one shape."""

    def __init__(self, table: Table, rows: list[Row], options: ReadOptions) -> None:
        self.table, self.rows, self.header = table, rows, options.header
        self.forced, self.n = options.layout == "matrix", table.count(rows[0].line)
        self.first, *self.body = rows
        self.top, self.side = self.first.cells, [row.cells[0] for row in rows]

    def find(self) -> Found | None:
        if max(len(row.cells) for row in self.rows) < self.n - 2:
            return None
        return self._names_above() or self._names_beside() or self._paired_by_place() or self._bare()

    def _names_above(self) -> Found | None:
        top, body, n = self.top, self.body, self.n - 1
        if not body or len(top) != n or self.header is False:
            return None
        worded = not are_entries(top) or (n > 2 and is_serial(top))
        codes = len(set(top)) == n and all(top) and is_square(body, n)
        ids, zeros = Column(0, None, body), has_zero_diagonal(body, n)
        # A first column of ids makes the first name a corner.
        corner = ids.whole and ids.unique and (ids.rising or are_entries(top[1:])) and not zeros
        if self._is_plain(body, n) if worded and not corner else codes and self.forced:
            return self._found(self.first, None, top, "A row of names stands above a square of numbers.")
        if codes and n > 2 and (n > 4 or (ids.loops(Column(1, None, body)) if worded else zeros)):
            doubt = f"line {self.first.line} may name the columns of a matrix, or of another table"
            raise ask(doubt, MATRIX, EDGE_LIST, TWO_MODE)
        return None

    def _paired_by_place(self) -> Found | None:
        """The top and the side differ. pandas and R number the rows, or the columns, that have no names."""
        n, side, block = self.n - 1, self.side[1:], without_side(self.body)
        labels = self.top[1:] if len(self.top) > n else self.top
        if n < 2 or len(labels) != n or len(set(side)) < len(side) or self.header is False:
            return None
        if are_entries(self.top[:1]) and self.top[0] and len(self.top) > n:
            return None
        numbered, square = is_serial(side) != is_serial(labels), is_square(block, n)
        if (numbered and has_zero_diagonal(block, n)) or (square and self.forced):
            header, names = Row(self.first.line, ["", *labels]), labels if is_serial(side) else None
            return self._found(header, 0, names, "The columns of a square are in the order of its rows.")
        if square and not any(map(is_number, side)):
            in_order = answer("a matrix whose columns are in the order of its rows", layout="matrix")
            raise ask(
                "the rows and the columns of this square have different names", TWO_MODE, in_order, EDGE_LIST
            )
        return None

    def _names_beside(self) -> Found | None:
        n, side, block = self.n, self.side, without_side(self.rows)
        if n < 2 or not all(side):
            return None
        codes = len(set(side)) == len(side) and is_square(block, n)
        if codes and self.forced if all(map(is_number, side[n > 2 :])) else self._is_plain(block, n):
            return self._found(None, 0, None, "A column of names stands beside a square of numbers.")
        if codes and (n > 3 or (n == 3 and has_zero_diagonal(block, n))):
            raise ask(
                "the first column may name the rows of a matrix, or of another table",
                MATRIX,
                EDGE_LIST,
                TWO_MODE,
            )
        return None

    def _bare(self) -> Found | None:
        n, rows = self.n, self.rows
        if not are_entries(self.top[:1]) and len(set(self.side)) == len(rows) and not self.forced:
            return None  # A corner, and not a mistyped entry.
        if not ((n > 2 or is_square(rows, n)) and self._is_plain(rows, n)):
            if n > 1 and is_square(rows, n):
                raise ask(f"these {n} rows of {n} numbers may be an edge list or a matrix", EDGE_LIST, MATRIX)
            return None
        if self.header is False or not self._is_numbered():
            return self._found(None, None, None, "The numbers make a square.")
        if self.header:
            return self._found(self.first, 0, self.top[1:], "The first row and column number the players.")
        raise ask(
            "the first row and column may number the players, or be entries of the matrix",
            answer("they number the players", header=True),
            answer("they are entries", header=False),
        )

    def _is_plain(self, rows: list[Row], n: int) -> bool:
        """Whether this is plainly a matrix. Up to four rows that start with whole numbers could be edges."""
        edges = n <= 4 and all(as_whole(cell).isdecimal() for row in rows for cell in row.cells[:2])
        return has_zero_diagonal(rows, n) or (is_square(rows, n) and (self.forced or not edges))

    def _is_numbered(self) -> bool:
        """MATLAB and NumPy have no empty cell to put in the corner of their labels."""
        labels = [as_whole(cell) for cell in self.top[1:]]
        if (
            len(labels) < 3
            or self.top[1 : len(self.side)] != self.side[1:]
            or not "".join(labels).isdecimal()
        ):
            return False
        largest = max((size_of(cell) for row in self.body[:50] for cell in set(row.cells[1:])), default=0)
        return is_serial(labels) or (
            sorted(set(labels), key=size_of) == labels and size_of(labels[0]) > largest
        )

    def _found(self, header: Row | None, side: int | None, names: list[str] | None, evidence: str) -> Found:
        """Without `names`, the players are called as the `side` says, or numbered from 1."""
        listed = dict(self.table.column(0, self.first.line + bool(header)))
        names = names or [str(k) if side is None else name for k, name in enumerate(listed.values(), 1)]
        if len(names) != len(listed):
            raise ValueError(f"a matrix of {len(names):,} columns needs as many rows, not {len(listed):,}")
        refuse_repeats(names, "columns")
        shift = int(side is not None)
        grid = Grid(
            dict(enumerate(names, shift)), dict(zip(listed, names, strict=True)), side, len(names) + shift
        )
        return Found(grid, header, evidence, [])
