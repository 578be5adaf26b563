"""Edge lists: source, target and perhaps a weight, with or without a header."""

import re
from collections import Counter
from typing import NamedTuple

from .amounts import amount, is_number
from .builder import Builder
from .limits import MAX_EDGES, within
from .tables import HEADER_SEARCH, Row, Table, column_of, key, note_skipped, note_unused, some_of, words

ENDS = [
    *(
        (source + suffix, target + suffix)
        for source, target in (
            ("source", "target"),
            ("from", "to"),
            ("src", "dst"),
            ("source", "destination"),
        )
        for suffix in ("", "id", "node", "nodeid", "name")
    ),
    *((f"{word}{a}", f"{word}{b}") for word in ("node", "id", "vertex", "player") for a, b in ("12", "ab")),
    ("src", "dest"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("ego", "alter"),
]
NUMBERED = re.compile(r"(node|id|vertex|player)(\d+|[a-z])")
WEIGHTS = ("weight", "weights", "edgeweight", "spillover", "strength", "value", "w")
DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
# What networkx.write_edgelist puts after each pair.
ATTRIBUTES = re.compile(r"""\{.*?(?:['"]weight['"]: *(?:np\.\w+\()?([^,})]*).*)?\}""")


class Columns(NamedTuple):
    source: int = 0
    target: int = 1
    weight: int | None = None
    direction: int | None = None


def named_ends(row: Row) -> tuple[int, int] | None:
    keys = [key(cell) for cell in row.cells[:100]]
    return next(((keys.index(a), keys.index(b)) for a, b in ENDS if a in keys and b in keys), None)


def named_header(rows: list[Row]) -> int | None:
    """The place of the row that names the two ends. "Node 1" and "Node 2" may also be players."""
    for place, row in enumerate(rows[:HEADER_SEARCH]):
        if ends := named_ends(row):
            numbered = sum(bool(NUMBERED.fullmatch(key(cell))) for cell in row.cells)
            names = {row.cells[end] for end in ends}
            recurs = any(names & set(other.cells) for other in rows[:5000] if other.cells != row.cells)
            if numbered < 2 or not (numbered > 2 or recurs or any(map(is_number, row.cells))):
                return place
    return None


def read_edge_list(table: Table, builder: Builder) -> None:
    builder.format = "edge list"
    within(len(table.rows), MAX_EDGES + HEADER_SEARCH, "edges")
    prefixes = _read_comments(table.comments, builder)
    header, rows = _find_header(table, builder)
    # R writes row numbers without a header cell above them.
    if header and all(
        len(row.cells) > len(header.cells) and row.cells[0] == str(k) for k, row in enumerate(rows, 1)
    ):
        header = Row(header.line, ["", *header.cells]) if rows else header
    columns = _columns(header, rows, builder)
    weights = [] if columns.weight is None else [_weight_text(row.cell(columns.weight)) for row in rows]
    mark = table.decimal_mark(builder, zip((row.line for row in rows), weights, strict=False))
    width = len(header.cells) if header else None
    lone = []
    for place, row in enumerate(rows):
        if header and row.cells == header.cells:
            note_skipped(builder, [row], "the header again")
            continue
        if width and len(row.cells) > width:
            raise ValueError(
                f"line {row.line}: {row.cells[width]!r} lies beyond the header's {width} columns; "
                "put quotes around a cell that holds the separator"
            )
        source, target = row.cell(columns.source), row.cell(columns.target)
        weight = weights[place] if weights else ""
        if source and target:
            direction = (
                None if columns.direction is None else DIRECTIONS.get(row.cell(columns.direction).lower())
            )
            value = amount(weight, "weight", row.line, mark) if weight else None
            builder.edge(prefixes[0] + source, prefixes[1] + target, value, direction)
        elif source and not weight:
            builder.player(source)
            lone.append(source)
        else:
            raise ValueError(f"line {row.line}: the {'target' if source else 'source'} is missing")
    if lone:
        builder.note(f"Rows that name a player but no edge: {some_of(lone)}.")
    _check_declared_counts(table.comments, builder)


def _weight_text(cell: str) -> str:
    attributes = cell.startswith("{") and ATTRIBUTES.fullmatch(cell)
    return (attributes[1] or "") if attributes else cell


def _read_comments(comments: list[str], builder: Builder) -> tuple[str, str]:
    """Take the direction from a SNAP or KONECT header. Returns prefixes for the two ends' names."""
    if comments:
        builder.note(f"Comment lines skipped: {len(comments):,}.")
    konect = re.match(r"(sym|asym|bip)\b", comments[0]) if comments else None
    if konect:
        builder.format, builder.directed = "KONECT edge list", konect[1] == "asym"
        if konect[1] == "bip":
            builder.note("The network is bipartite, so its two sides are named L1, L2, … and R1, R2, …")
            return "L", "R"
        if sizes := re.fullmatch(r"(\d+)\s+(\d+)\s+\d+\s*", "".join(comments[1:2])):
            within(int(sizes[1]), MAX_EDGES, "edges")
            builder.numbered_players(int(sizes[2]))
    elif snap := re.search(
        r"^(un)?directed( graph| network|\s*$)", "\n".join(comments[:20]), re.IGNORECASE | re.MULTILINE
    ):
        builder.format, builder.directed = "SNAP edge list", not snap[1]
    return "", ""


def _check_declared_counts(comments: list[str], builder: Builder) -> None:
    if declared := re.search(r"Nodes: *(\d+)\s+Edges: *(\d+)", "\n".join(comments[:20])):
        if int(declared[1]) != len(builder.players):
            builder.note(f"The file declares {declared[1]} nodes but names {len(builder.players):,}.")
        builder.expect_edges(int(declared[2]))


def _find_header(table: Table, builder: Builder) -> tuple[Row | None, list[Row]]:
    rows, wanted = table.rows, builder.options.header
    if wanted is not False and (place := named_header(rows)) is not None:
        note_skipped(builder, rows[:place])
        return rows[place], rows[place + 1 :]
    if not any(len(row.cells) > 1 for row in rows):
        raise ValueError("no edges found: each row needs a source and a target")

    width = Counter(len(row.cells) for row in rows[:200][::-1] if len(row.cells) > 1).most_common(1)[0][0]
    start = 0
    while wanted is not False and start < min(HEADER_SEARCH, len(rows) - 1) and _is_title(rows, start, width):
        start += 1
    note_skipped(builder, rows[:start])
    rows = rows[start:]
    if wanted or (wanted is None and _is_header(rows)):
        note_skipped(builder, rows[:1], "the header")
        return rows[0], rows[1:]
    for comment in table.comments[-1:]:
        commented = Row(0, words(comment) if table.delimiter in " \t" else comment.split(table.delimiter))
        if named_ends(commented) and len(commented.cells) == width:
            return commented, rows
    if wanted is None and not table.comments and not is_number(rows[0].cell(0)):
        builder.note(
            "No header was recognised, so the first row is an edge; the header option overrides that."
        )
    return None, rows


def _recurs(row: Row, others: list[Row]) -> bool:
    return any(not set(row.cells[:2]).isdisjoint(other.cells[:2]) for other in others)


def _is_title(rows: list[Row], place: int, width: int) -> bool:
    """A leading row of another shape, which is one cell or stands apart, and names no player."""
    row = rows[place]
    apart = rows[place + 1].line > row.line + 1
    odd = len(row.cells) == 1 or (apart and len(row.cells) != width and not is_number(row.cells[-1]))
    return odd and not is_number(row.cells[0]) and not _recurs(row, rows[place + 1 :])


def _is_header(rows: list[Row]) -> bool:
    """Words above a column of numbers, which name no player."""
    first, below = rows[0], rows[1:50]
    worded = not any(map(is_number, first.cells))
    numeric = any(all(is_number(row.cell(column)) for row in below) for column in range(len(first.cells[:3])))
    return bool(below) and worded and numeric and not _recurs(first, rows[1:])


def _columns(header: Row | None, rows: list[Row], builder: Builder) -> Columns:
    ends = named_ends(header) if header else None
    weight, direction, wanted = None, None, builder.options.weight
    if wanted is not None:
        weight = column_of(header, [key(wanted)]) if header else None
        if weight is None:
            raise ValueError(f"the weight option names {wanted!r}, but no header has such a column")
    elif header:
        weight = column_of(header, WEIGHTS)
    if header:
        direction = column_of(header, ("type", "direction"))
        if direction is not None and not any(row.cell(direction).lower() in DIRECTIONS for row in rows[:200]):
            direction = None
    if ends is None:
        # A first column without a name is the row index of pandas or R.
        first = int(header is not None and not header.cells[0] and len(header.cells) > 2)
        free = [column for column in range(first, first + 5) if column not in (weight, direction)]
        ends = free[0], free[1]
        if weight is None and any(is_number(_weight_text(row.cell(free[2]))) for row in rows):
            weight = free[2]
            builder.note(f"Weights come from column {weight + 1}.")
    columns = Columns(*ends, weight, direction)
    if header:
        note_unused(builder, header, columns)
        if weight is None and len(header.cells) > 2:
            builder.note("No column is called weight, so every edge counts 1; the weight option names one.")
    elif any(len(row.cells) > (2 if weight is None else 3) for row in rows):
        builder.note(f"Columns after the {'second' if weight is None else 'third'} were not used.")
    return columns
