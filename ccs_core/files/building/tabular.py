"""Adjacency lists and matrices, row by row as their reading says."""

from collections.abc import Callable, Iterable, Iterator

from ..amounts import DecimalMark, as_whole, is_missing
from ..builder import Builder
from ..deciding.lookalikes import LISTED
from ..deciding.reading import Grid, Lists, Reading
from ..deciding.vocabulary import TICKS
from ..decoding.lines import Row
from ..decoding.tables import Table

ZEROS = frozenset({"0", "0.0", "0,0", "0.00", "0.000000000000000000e+00"})


def decimal_mark(
    table: Table, builder: Builder, cells: Callable[[], Iterable[tuple[int, str]]]
) -> DecimalMark:
    return DecimalMark(builder.options.decimal, "," if table.delimiter == ";" else ".", cells)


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
    ticks = dict.fromkeys(TICKS if reading.layout == "two-mode" else (), 1.0)
    known = dict(ticks)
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
            known = dict(ticks)
