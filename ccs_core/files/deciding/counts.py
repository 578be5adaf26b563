"""A first line that counts the players and edges, and looks just like an edge."""

from ..advice import answer, ask
from ..decoding.lines import Row
from ..decoding.tables import Table


def count_lines(rows: list[Row], table: Table, certain: bool) -> int:
    """How many leading rows hold counts: "n m", "n n m", or one a line. Unless `certain`, that is asked."""
    lines = 2 if len(rows) > 2 and len(rows[0].cells) == len(rows[1].cells) == 1 else 1
    cells, below = [cell for row in rows[:lines] for cell in row.cells], rows[lines:]
    if not below or len(cells) > 3 or not all(map(_is_count, cells)):
        return 0
    names, widths = {cell for row in below for cell in row.cells[:2]}, [len(row.cells) for row in below]
    n, *others = counts = [int(cell) for cell in cells]
    listed, other_shape = table.count(below[0].line), len(rows[0].cells) not in widths
    if others and len(set(widths)) > 2 and n >= len(names) and (n == listed or 2 * others[0] == sum(widths)):
        raise ValueError(
            f"line {rows[0].line}: these are the counts of a METIS graph, a format that is not read: "
            "export the network as GraphML or as a CSV edge list"
        )
    if certain:
        return lines if other_shape else 0

    if len(rows[0].cells) == 1:
        fits = not names.issuperset(cells) and (listed in counts or (n >= len(names) and str(n - 1) in names))
    else:
        m = others[-1] if others[-1] == listed and (other_shape or others[0] == n) else others[0]
        in_range = all(_is_count(name) and int(name) <= n for name in names)
        fits = m == listed and (in_range or (n >= len(names) and names.isdisjoint(cells)))
        # The count may be out of date, or the edges listed both ways.
        fits = fits or (in_range and str(n - 1) in names and m > n and (other_shape or 2 * m == listed))
    if fits:
        raise ask(
            f"line {rows[0].line}: {' '.join(cells)!r} may count the players and edges below it, or be data",
            answer("it holds counts", header=True),
            answer("it is data", header=False),
        )
    return 0


def _is_count(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 12
