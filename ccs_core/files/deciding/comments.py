"""Lines that start with # or %: whether they are comments, and what publishers say in them."""

import re
from itertools import dropwhile, takewhile

from ..advice import answer, ask
from ..amounts import is_number
from ..decoding.lines import Row
from ..decoding.tables import SPACES, Table
from ..options import ReadOptions
from .reading import Declared
from .vocabulary import named_ends, opposite_ends

MARKS = ("#", "%")


def marks_are_comments(table: Table) -> bool:
    """Whether rows among the data start with a mark, and none of them has the shape of the others."""
    rows = list(dropwhile(_is_marked, table.head))
    marked, plain = [row for row in rows if _is_marked(row)], [row for row in rows if not _is_marked(row)]
    if not marked or any(row.cell(1).startswith(MARKS) for row in plain):
        return False
    widths = {len(row.cells) for row in plain}
    numbered = len(plain) > 1 and all(is_number(cell) for row in plain[1:] for cell in row.cells[:2])
    return numbered or widths.isdisjoint(len(row.cells) for row in marked)


def split_comments(table: Table, options: ReadOptions) -> tuple[list[Row], list[Row]]:
    """The comments, each as one cell, and the first rows without them."""
    rows, comments = table.head, table.comments
    if options.comments is not None or not rows:
        return comments, rows
    names = {cell for row in rows if not _is_marked(row) for cell in row.cells[:2]}
    if table.delimiter != SPACES:
        _refuse_commented_rows(table, names)
        return comments, rows
    if any(row.cell(1).startswith(MARKS) for row in rows[:1000]):
        return comments, rows
    leading = list(takewhile(_is_marked, rows))
    rows = rows[len(leading) :]
    widths = {len(row.cells) for row in rows}
    for row in leading:
        fits = len(row.cells) in widths and not named_ends(row) and not opposite_ends(row)
        if (fits and row.cell(1) in names and not all(map(is_number, names))) or not rows:
            raise _doubt(row.line, row.cells[0])
    among = [row for row in rows if _is_marked(row)]
    if 0 < 2 * len(among) < len(rows) and not any(row.cell(1) in names for row in among):
        raise _doubt(among[0].line, among[0].cells[0])
    return sorted([*comments, *(Row(row.line, [" ".join(row.cells).lstrip("#%")]) for row in leading)]), rows


def _refuse_commented_rows(table: Table, names: set[str]) -> None:
    """A comment with the cells of a row may be one, unless it is a known player's, switched off."""
    widths = {len(row.cells) for row in table.head}
    marked = {name.lstrip("#% ") for name in names if name.startswith(MARKS)}
    for line, (text,) in table.comments:
        first, *others = (cell.strip() for cell in text.split(table.delimiter))
        stranger = first not in names and not is_number(first) and len(others) + 1 in widths
        if others and (first in marked or (stranger and others[0] in names and not is_number(others[0]))):
            raise _doubt(line, f"… {first}")


def _is_marked(row: Row) -> bool:
    return row.cells[0].startswith(MARKS)


def _doubt(line: int, name: str) -> ValueError:
    return ask(
        f"line {line}: the row that starts {name[:30]!r} may be data or a comment",
        answer("such lines are data", comments=False),
        answer("such lines are comments", comments=True),
    )


def publisher(comments: list[Row]) -> tuple[str, Declared]:
    """KONECT, bipartite KONECT, SNAP, networkx or nobody, and what the comments declare."""
    lines = [row.cells[0] for row in comments[:20]]
    text = "\n".join(lines)
    if konect := re.match(r"(sym|asym|bip)\b", text):
        if konect[1] == "bip":
            return "bipartite KONECT", Declared(False)
        sizes = re.fullmatch(r"(\d{1,18})\s+(\d{1,18})\s+\d+\s*", "".join(lines[1:2]))
        players, edges = (int(sizes[2]), int(sizes[1])) if sizes else (None, None)
        return "KONECT", Declared(konect[1] == "asym", players, edges, numbered=True)
    if re.search(r"(?m)^GMT \w{3} \w{3} +\d+ \d\d:\d\d:\d\d \d{4}$", text):
        return "networkx", Declared()
    sizes = re.search(r"Nodes: *(\d{1,18})\s+Edges: *(\d{1,18})", text)
    players, edges = (int(sizes[1]), int(sizes[2])) if sizes else (None, None)
    snap = re.search(r"(?im)^(un)?directed( graph| network|\s*$)", text)
    return ("SNAP", Declared(not snap[1], players, edges)) if snap else ("", Declared(None, players, edges))
