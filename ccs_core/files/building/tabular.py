"""Edge lists, adjacency lists and matrices, row by row as their reading says."""

import re
from collections.abc import Callable, Iterable, Iterator

from ..advice import some_of
from ..amounts import DecimalMark, as_whole, is_missing
from ..builder import UNSAID, UNWEIGHTED, Builder
from ..deciding.lookalikes import LISTED
from ..deciding.reading import Edges, Grid, Lists, Reading, skipped
from ..deciding.vocabulary import DIRECTIONS, is_total
from ..decoding.lines import Row
from ..decoding.tables import Table
from ..limits import MAX_EDGES, MAX_PLAYERS, within

ZEROS = frozenset({"0", "0.0", "0,0", "0.00", "0.000000000000000000e+00"})
STRING = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
TOKEN = re.compile(rf"({STRING})\s*:\s*(?:np\.\w+\()?({STRING}|[^,(){{}}\[\]]*)|{STRING}|([{{}}])")


def decimal_mark(
    table: Table, builder: Builder, cells: Callable[[], Iterable[tuple[int, str]]]
) -> DecimalMark:
    return DecimalMark(builder.options.decimal, "," if table.delimiter == ";" else ".", cells)


def attributes(cell: str) -> dict[str, str]:
    """The outermost keys of a dictionary as networkx writes it, with their values as text.

    >>> attributes("{'old': {'weight': 9}, 'weight': np.float64(2.5), 'note': 'a, b'}")
    {'old': '', 'weight': '2.5', 'note': 'a, b'}
    """
    found, depth = {}, 0
    for name, value, bracket in TOKEN.findall(cell):
        depth += (bracket == "{") - (bracket == "}")
        if name and depth == 1:
            found[name[1:-1]] = value.strip("'\" ")
    return found


def read_edge_list(table: Table, plan: Edges, reading: Reading, builder: Builder) -> None:
    declared = reading.declared
    within(
        table.count(reading.start), MAX_PLAYERS + MAX_EDGES if plan.player is not None else MAX_EDGES, "edges"
    )
    if declared.numbered and declared.players:
        within(declared.edges or 0, MAX_EDGES, "edges")
        builder.numbered_players(declared.players)
    place, unused = plan.weight, set[str]()
    mark = decimal_mark(table, builder, lambda: _cells(table, reading.start, place or 0))
    players, (left, right) = builder.players, plan.prefixes
    for line, cells, source, target in _edge_rows(table, plan, reading, builder):
        weight, kind = UNWEIGHTED, UNSAID
        if place is not None and (text := cells[place]):
            if plan.attribute and text.startswith("{"):
                values = attributes(text)
                if text := values.pop(plan.attribute, ""):
                    weight = builder.weight(text, line)
                unused.update(values)
            else:
                weight = builder.weight(text, line, mark.of(text))
        if plan.direction is not None:
            kind = DIRECTIONS.get(cells[plan.direction].lower(), UNSAID)
        builder.edge(players[left + source], players[right + target], weight, kind)
    if unused:
        builder.note(f"Edge attributes not used: {some_of(sorted(unused))}.")
    builder.merge_whole_numbers()
    if declared.players not in (None, len(builder.players)):
        builder.note(f"The file declares {declared.players:,} nodes but names {len(builder.players):,}.")
    if declared.edges is not None:
        builder.expect_edges(declared.edges)


def _cells(table: Table, start: int, place: int) -> Iterator[tuple[int, str]]:
    return ((line, cells[place]) for line, cells in table.rows(start) if place < len(cells))


def _edge_rows(
    table: Table, plan: Edges, reading: Reading, builder: Builder
) -> Iterator[tuple[int, list[str], str, str]]:
    """The rows that are edges, padded, with their ends. The others are dealt with on the way."""
    header = reading.header.cells if reading.header else None
    width = len(header) if header else 1 + max(place or 0 for place in plan[:6])
    first, second, numbered = plan.source, plan.target, plan.numbered
    lone, labels, remarks = [], {}, []
    for line, cells in table.rows(reading.start):
        if header and cells == header:
            remarks += skipped([Row(line, cells)], "the header again")
            continue
        if len(cells) < width:
            cells = cells + [""] * (width - len(cells))
        elif header and len(cells) > width:
            raise ValueError(
                f"line {line}: {cells[width][:60]!r} lies beyond the header's {width} columns; "
                "put quotes around a cell that holds the separator"
            )
        source, target = cells[first], cells[second]
        if numbered and is_missing(target) and not target.isdecimal():
            target = ""
        if source and target and source != target and not (numbered and source[0] in "#%"):
            yield line, cells, source, target
        elif numbered and source.startswith(("#", "%")):
            remarks += skipped([Row(line, cells)], "a comment")
        elif (
            any(map(is_total, cells[: second + 1]))
            and source not in builder.players
            and (not source or is_total(source) or not target)
        ):
            remarks += skipped([Row(line, cells)], "totals")
        elif source and target:
            yield line, cells, source, target
        elif plan.player is not None and cells[plan.player] and not source:
            labels[builder.players[cells[plan.player]]] = "" if plan.label is None else cells[plan.label]
        elif source and (plan.weight is None or is_missing(cells[plan.weight])):
            builder.players[plan.prefixes[0] + source]
            lone.append(source)
        else:
            raise ValueError(f"line {line}: the {'target' if source else 'source'} is missing")
    builder.note(*remarks[:10])
    if lone:
        builder.note(f"Rows that name a player but no edge: {some_of(lone)}.")
    builder.rename(labels)


def read_adjacency_list(table: Table, plan: Lists, reading: Reading, builder: Builder) -> None:
    players = builder.players
    # NA and 0 fill the empty places of a nomination sheet, unless a player is called so.
    blanks = {"", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "-", "."} | (
        {"0", "0.0"} if reading.header else set()
    )
    called = {as_whole(row.cell(plan.source)) for row in table.head if row.line >= reading.start} - {""}
    blanks = {blank for blank in blanks if as_whole(blank) not in called}
    for line, cells in table.rows(reading.start):
        row = Row(line, cells)
        if not (source := row.cell(plan.source).removesuffix(":")):
            raise ValueError(f"line {line}: the player's name is missing")
        listed = (
            cells[plan.targets.start :] if isinstance(plan.targets, range) else [*map(row.cell, plan.targets)]
        )
        if plan.packed:
            listed = [name for cell in listed for name in LISTED.findall(cell)]
        builder.fan(players[source], [players[name] for name in listed if name not in blanks])
    builder.merge_whole_numbers()


def read_grid(table: Table, grid: Grid, reading: Reading, builder: Builder) -> None:
    builder.mirrored = reading.layout != "two-mode" and builder.options.directed is False
    if reading.layout != "matrix":
        for name in grid.rows.values():
            builder.players[name]
    targets = {place: builder.players[name] for place, name in grid.columns.items()}

    def entries() -> Iterator[tuple[int, int, list[tuple[int, str]]]]:
        for line, cells in table.rows(reading.start):
            if line in grid.rows:
                yield (
                    line,
                    len(cells),
                    [(c, cell) for c, cell in enumerate(cells) if cell not in ZEROS and c in targets],
                )

    mark = decimal_mark(
        table, builder, lambda: ((line, cell) for line, _, row in entries() for _, cell in row)
    )
    known = {"x": 1.0, "X": 1.0} if reading.layout == "two-mode" else {}
    for line, width, row in entries():
        if width > grid.width:
            extra = width - grid.width
            raise ValueError(f"line {line}: {len(targets) + extra} entries for {len(targets)} columns")
        # A matrix seldom has many different entries, so each is parsed once.
        for cell in dict.fromkeys(cell for _, cell in row if cell not in known):
            known[cell] = 0 if is_missing(cell) else builder.weight(cell, line, mark.of(cell))
        if width <= max(targets) or any(is_missing(cell) for _, cell in row if not known[cell]):
            builder.note("Empty and NA entries count as no edge.")
        row = [(targets[place], cell) for place, cell in row if known[cell]]
        builder.fan(builder.players[grid.rows[line]], [k for k, _ in row], [known[cell] for _, cell in row])
        if len(known) > 100_000:
            known = {cell: known[cell] for cell in "xX" if cell in known}
