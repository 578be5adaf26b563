"""Tables that would pass for an edge list, and give the wrong network."""

import re

from ..advice import answer, ask
from ..amounts import is_number
from .columns import Column
from .vocabulary import NAMES, PARTY, TICKS, TRAIT

EDGE_LIST = answer("an edge list", layout="edges")
LISTED = re.compile(r"[^,;|\[\]'\"\s](?:[^,;|\[\]'\"]*[^,;|\[\]'\"\s])?")
MATRIX = answer("a matrix", layout="matrix")
TWO_MODE = answer("a two-mode table, whose rows and columns are different players", layout="two-mode")
CROSS_TABLE = answer("a cross-table, in which each row helps the columns", layout="cross-table")
NODE_TABLE = "this looks like a node table, with a row for each player and no edges"
NOT_SQUARE = "this table is not a square matrix with the same names along its top and side"


def refuse_announced_layouts(columns: list[Column]) -> None:
    """Lists and node tables that show what they are by their header or their punctuation."""
    first, second = columns[:2]
    nominees = nominee_columns(columns)
    nominates = nominees and first not in nominees and all(first.shared(column) for column in nominees[:2])
    if all(cell.endswith(":") for cell in first.cells) or (
        first.unique and (nominates or is_packed(first, second))
    ):
        raise lists_question(first)
    apart = not first.shared(second)
    trait = TRAIT.fullmatch(second.key) or (apart and second.text and not PARTY.fullmatch(second.key))
    if (
        first.key in NAMES
        and first.unique
        and trait
        and (apart or not second.text)
        and not _is_adjacency(columns)
    ):
        raise ask(NODE_TABLE, EDGE_LIST)


def lists_question(first: Column) -> ValueError:
    header = {"header": True} if first.header else {}
    return ask(
        "the rows may each list several players (or hold names with spaces, which need quotes)",
        answer("each row lists those whom its first player helps", layout="adjacency", **header),
        EDGE_LIST,
    )


def refuse_other_layouts(columns: list[Column]) -> None:
    """`columns` are those that could be the ends, from the left."""
    first, second, *rest = columns
    shared = first.shared(second)
    if _is_adjacency(columns):
        raise lists_question(first)
    if (
        all(row.cells[0].startswith(("(", "[")) and row.cells[-1].endswith((")", "]")) for row in first.rows)
        and not shared
    ):
        raise ask(
            "the rows are in brackets, which would become part of the names unless they are removed",
            EDGE_LIST,
        )
    if first.counting and second.text and second.unique and len(first.cells) > 2:
        raise ask(NODE_TABLE, EDGE_LIST)
    if _is_block(columns):
        raise ask(NOT_SQUARE, TWO_MODE, CROSS_TABLE, EDGE_LIST)
    amounts = first.measured or second.measured or (first.text and second.styles == {"9.9"})
    if amounts and shared < 0.1:
        raise ask(f"{first if first.measured else second} holds amounts, not names of players", EDGE_LIST)
    if not shared and (len(rest) > 4 or len({len(row.cells) for row in first.rows}) > 3):
        raise ask("no edge list is recognised: no name in the first column is also in the second", EDGE_LIST)


def nominee_columns(columns: list[Column]) -> list[Column]:
    """Columns with one name and successive numbers, such as Friend1, Friend2 and Friend3."""
    stems: dict[str, list[Column]] = {}
    for column in columns:
        if found := re.fullmatch(r"(\D{2,})\d+", column.key):
            stems.setdefault(found[1], []).append(column)
    return max((group for group in stems.values() if len(group) > 1), key=len, default=[])


def is_packed(players: Column, cells: Column) -> bool:
    """Whether single cells list several of the players."""
    lists = [
        LISTED.findall(cell[:1000])
        for cell in cells.values - players.values
        if not is_number(cell) or cell.count(",")
    ]
    several = [names for names in lists if len(names) > 1]
    return 2 * sum(len(players.values.intersection(names)) > 1 for names in several) > len(several)


def _is_adjacency(columns: list[Column]) -> bool:
    first, second, *rest = columns
    further = {value for column in rest for value in column.values}
    if not further or further | second.values <= TICKS:
        return False
    widths = {len(row.cells) for row in first.rows}
    named = len(further & (first.values | second.values)) / len(further)
    if first.text and second.text:
        words, ragged = all(not column.numeric for column in rest), len(widths - {1})
        listed = named >= 0.25 and (first.unique or ragged > 1 or (named >= 0.5 and not first.header))
        return words and (listed or (first.unique and ragged > 2))
    if not all(column.whole for column in columns if column.values) or any(c.times for c in rest):
        return False
    distinct = all(len(set(row.cells[1:])) == len(row.cells) - 1 for row in first.rows)
    if len(widths - {1}) > 2:
        return distinct
    shape = len(widths) > 1 or (len(rest) > 1 and len(first.cells) > 4 and not first.header)
    return first.unique and distinct and shape and named >= (0.5 if len(widths - {1}) > 1 else 0.9)


def _is_block(columns: list[Column]) -> bool:
    """Whether all but the first column are numbers or ticks, and the first two are no ends."""
    first, second, *rest = columns
    entries = {value for column in columns[1:] for value in column.values}
    numbers = all(not column.text or column.logical for column in columns[1:])
    if not rest or len(first.cells) < 2 or not (numbers or entries <= TICKS):
        return False
    if first.text:
        return first.unique and not first.shared(second)
    # Ids vary, and an edge seldom joins a player to herself.
    ticks = entries <= {"0", "1"} and (first.values <= entries or (first.unique and "0" in rest[0].values))
    zeros = sum(column.cells.count("0") for column in columns) / len(columns) / len(first.cells)
    sparse = zeros > 1 / 3 and len(second.values) < 6
    counts = len(rest) > 2 and (sparse or all(second.likeness(column) >= 0.4 for column in rest[:3]))
    described = first.key in NAMES and first.unique and not PARTY.fullmatch(second.key)
    return second.logical or (
        len(first.cells) > 2 and (ticks or counts or described or 2 * first.loops(second) >= len(first.cells))
    )
