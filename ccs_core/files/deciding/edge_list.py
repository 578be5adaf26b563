"""The role of each column in an edge list or an adjacency list."""

import re
from typing import NamedTuple

from ..advice import Advice, NeedsOption, ask, some_of
from ..amounts import is_number
from ..limits import MAX_CELLS
from ..options import ReadOptions
from .columns import MOST_COLUMNS, Column, chosen, columns_of
from .ends import ends_question, rival_ends
from .header import Top
from .lookalikes import (
    is_packed,
    lists_question,
    nominee_columns,
    refuse_announced_layouts,
    refuse_other_layouts,
)
from .reading import Edges, Lists
from .vocabulary import DIRECTIONS, ROW_INDEX, WEIGHTS, column_of, named_ends, opposite_ends
from .weights import NO_WEIGHTS, following_weight, refuse_hidden_weights

Ends = tuple[Column, Column, str]


class Roles(NamedTuple):
    plan: Edges | Lists
    evidence: str
    notes: list[str]
    sure: bool = True


def edge_roles(top: Top, options: ReadOptions, published: bool) -> Roles:
    """A `published` list follows KONECT's rules: source, target, weight, time."""
    header = top.header
    columns = columns_of(header, top.rows)
    columns += [Column(place, header, top.rows) for place in range(len(columns), 2)]
    dictionaries = next((c for c in columns if c.values and all(map(_is_dictionary, c.values))), None)
    if not dictionaries and not header and any(_is_dictionary(row.cells[-1]) for row in top.rows):
        _refuse_split_names(top)
        dictionaries = columns[2]
    weight, attribute = _named_weight(columns, dictionaries, options)
    direction = next(
        (
            c
            for c in columns
            if c.key in ("type", "direction") and any(v.lower() in DIRECTIONS for v in c.values)
        ),
        None,
    )
    taken = [column.place for column in (weight, direction, dictionaries) if column]
    free = [column for column in _without_index(columns) if column.place not in taken]
    source, target, evidence = _ends(columns, free, options, published)
    if len({source.place, target.place, weight and weight.place}) < 3:
        if options.weight is not None or source.place == target.place:
            raise NeedsOption(
                Advice("one column cannot have two roles; change ", "source", " or another role")
            )
        weight = None

    notes: list[str] = []
    spare = [column for column in free if column.place not in (source.place, target.place)]
    if weight is None and options.weight is None:
        if published or not (header and named_ends(header)):
            weight = (
                spare[0] if published and spare and not header else following_weight(source, target, spare)
            )
        if weight:
            notes.append(f"Weights come from column {weight.place + 1}.")
        elif not header and len(columns) == 2:
            weight = Column(2, None, top.rows)  # Rows further down may have weights.
        else:
            refuse_hidden_weights(source, target, spare)
            if header and spare:
                notes.append(
                    Advice("No column is called weight, so every edge counts 1; ", "weight", " names one.")
                )

    plan = Edges(
        source.place,
        target.place,
        weight.place if weight else None,
        direction.place if direction else None,
        attribute=attribute,
    )
    plan = _with_neo4j(plan._replace(numbered=source.whole and target.whole), source, target)
    used = (plan.source, plan.target, plan.weight, plan.direction, plan.player, plan.label)
    if unused := [c.name or str(c) for c in columns if c.place not in used and (c.name or c in spare)]:
        notes.append(f"Columns not used: {some_of(unused)}.")
    sure = bool(
        source.shared(target) or published or (header and (named_ends(header) or opposite_ends(header)))
    )
    return Roles(plan, evidence, notes, sure)


def adjacency_roles(top: Top, options: ReadOptions) -> Roles:
    columns = columns_of(top.header, top.rows)
    source = (
        _without_index(columns)[0] if options.source is None else chosen("source", options.source, columns)
    )
    first = None if options.target is None else chosen("target", options.target, columns).place
    nominees = [column.place for column in nominee_columns(columns) if column.place != source.place]
    targets: range | tuple[int, ...] = range(source.place + 1 if first is None else first, MAX_CELLS)
    if nominees and first in (None, nominees[0]) and len(columns) < MOST_COLUMNS:
        targets = tuple(nominees)
    unused = [c.name or str(c) for c in columns if c.place != source.place and c.place not in targets]
    packed = is_packed(source, Column(targets[0], top.header, top.rows))
    return Roles(
        Lists(source.place, targets, packed),
        f"Each row lists those whom the player in {source} helps.",
        [f"Columns not used: {some_of(unused)}."] if unused else [],
    )


def _is_dictionary(cell: str) -> bool:
    return cell == "{}" or (cell.startswith(("{'", '{"')) and cell.endswith("}"))


def _refuse_split_names(top: Top) -> None:
    for line, cells in top.rows:
        if _is_dictionary(cells[-1]) and len(cells) != 3:
            raise ValueError(
                f"line {line}: two names should precede the attributes, not {len(cells) - 1} words; "
                "write the list with a delimiter that no name contains"
            )


def _named_weight(
    columns: list[Column], dictionaries: Column | None, options: ReadOptions
) -> tuple[Column | None, str | None]:
    """The column that the option or the header names, and the attribute if it holds dictionaries."""
    header, wanted = columns[0].header, options.weight
    if dictionaries and not header:
        _refuse_split_names(Top(header, dictionaries.rows, []))
    if wanted is False:
        return None, None
    if wanted is not None:
        if dictionaries and any(
            f"'{wanted}':" in cell or f'"{wanted}":' in cell for cell in dictionaries.values
        ):
            return dictionaries, str(wanted)
        column = chosen("weight", wanted, columns)
        return column, "weight" if dictionaries and column.place == dictionaries.place else None
    place = column_of(header, WEIGHTS) if header else None
    if place is None:
        return dictionaries, "weight" if dictionaries else None
    column = Column(place, header, columns[0].rows)
    if (
        len(column.cells) > 1
        and column.text
        and not column.logical
        and not any(map(is_number, column.values))
    ):
        if dictionaries and dictionaries.place == place:
            return dictionaries, "weight"
        row = next(row for row in column.rows if row.cell(place) in column.values)
        raise ask(
            f"line {row.line}: the weight {row.cell(place)[:60]!r} and all below are words",
            NO_WEIGHTS,
        )
    return column, None


def _without_index(columns: list[Column]) -> list[Column]:
    """Leave out row numbers: a column with no name, or one that counts before two columns of names."""
    while len(columns) > 2:
        first, second, third = columns[:3]
        unnamed = first.header and ROW_INDEX.fullmatch(first.name) and (second.name or len(columns) > 3)
        names = second.text and third.text and second.shared(third)
        called = first.key in ("index", "row", "edge", "edgeid") and first.unique
        if not (unnamed or (first.whole and (called or (first.counting and names and not first.times)))):
            break
        columns = columns[1:]
    return columns


def _ends(columns: list[Column], free: list[Column], options: ReadOptions, published: bool) -> Ends:
    header, rows = columns[0].header, columns[0].rows
    places = header and (named_ends(header) or opposite_ends(header))
    named = [Column(place, header, rows) for place in places or ()]
    if options.source is not None or options.target is not None:
        return _chosen_ends(columns, named, free, options)
    if named and _names_hold(named, free, options):
        return named[0], named[1], f"The header names the ends: {named[0]} and {named[1]}."
    if len(free) < 2:
        raise ValueError("no edges found: each row needs a source and a target")
    source, target = free[:2]
    if published:
        return source, target, "The comments are those of KONECT, whose rows start with the two ends."
    checked = options.layout is None and rows
    if checked:
        refuse_announced_layouts(free)
    if rival := rival_ends(free):
        raise ends_question(free, rival, weighable=options.weight is None and len(free) == len(columns))
    if checked:
        # Names down an unnamed first column, beside numbers, are more than row numbers.
        side = columns[0] is not source and columns[0].text and not source.text
        refuse_other_layouts([columns[0], *free] if side else free)
    how = "share names" if source.shared(target) else "hold names, though none is in both"
    return source, target, f"The ends are {source} and {target}, which {how}."


def _chosen_ends(
    columns: list[Column], named: list[Column], free: list[Column], options: ReadOptions
) -> Ends:
    """If only one end is chosen, the other is as the header says, or else the next free column."""
    source = None if options.source is None else chosen("source", options.source, columns)
    target = None if options.target is None else chosen("target", options.target, columns)
    known, *_ = filter(None, (source, target))
    nearest = [*named[::-1], *(c for c in free if c.place > known.place)] if source else named
    other = next((column for column in [*nearest, *free] if column.place != known.place), known)
    return (
        source or other,
        target or other,
        f"Edges run from {source or other} to {target or other}, as chosen.",
    )


def _names_hold(named: list[Column], free: list[Column], options: ReadOptions) -> bool:
    """Whether the columns that the header calls ends are so. From and to, or start and end, may be times."""
    source, target = named
    others = [column for column in free if column.place not in (source.place, target.place)]
    more = source.unique and any(re.fullmatch(rf"{target.key}\d*", column.key) for column in others)
    if options.layout is None and (more or is_packed(source, target)):
        raise lists_question(source)
    neo4j = source.name == "_start" or ":START_ID" in source.name
    if len(others) < 2 or neo4j or source.key == "source":
        return True
    familiar = source.header and named_ends(source.header)
    if not (source.times and target.times) and (familiar or others[1].place > source.place):
        return True
    if others[0].shared(others[1]) and others[0].text:
        return False
    raise ends_question([*named, *others], (others[0], others[1]), weighable=False)


def _with_neo4j(plan: Edges, source: Column, target: Column) -> Edges:
    """Neo4j numbers each kind of node by itself, and its full export lists nodes in rows of their own."""
    kinds = [re.search(r":(?:START|END)_ID\((.+)\)", column.name) for column in (source, target)]
    if kinds[0] and kinds[1] and kinds[0][1] != kinds[1][1]:
        return plan._replace(prefixes=(f"{kinds[0][1]} ", f"{kinds[1][1]} "))
    if source.header and source.name == "_start" and "_id" in source.header.cells:
        return plan._replace(
            player=source.header.cells.index("_id"), label=column_of(source.header, ["name"])
        )
    return plan
