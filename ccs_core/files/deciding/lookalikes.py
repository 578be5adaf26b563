"""Tables that would pass for an edge list, and give the wrong network."""

import re
from itertools import combinations

from ..advice import Answer, answer, ask
from ..amounts import is_number
from .columns import Column
from .vocabulary import NAMES, PARTY, TRAIT

EDGE_LIST = answer("an edge list", layout="edges")
LISTED = re.compile(r"[^,;|\[\]'\"\s](?:[^,;|\[\]'\"]*[^,;|\[\]'\"\s])?")
RELATION = re.compile(r"pp|pd|<?[-=]+>?|→")


def refuse_other_layouts(columns: list[Column]) -> None:
    """`columns` are those that could be the ends, from the left."""
    first, second, *rest = columns
    if _is_adjacency(columns):
        header = {"header": True} if first.header else {}
        raise ask(
            "the rows may each list several players (or hold names with spaces, which need quotes)",
            answer("each row lists those whom its first player helps", layout="adjacency", **header),
            answer("an edge list in the first two columns", layout="edges"),
        )
    apart = not first.shared(second)
    described = first.key in NAMES and (
        TRAIT.fullmatch(second.key) or (apart and second.text and not PARTY.fullmatch(second.key))
    )
    numbered = first.counting and second.text and second.unique and len(first.cells) > 2
    if first.unique and (described or numbered) and not (second.text and not apart):
        raise ask("this looks like a node table, with a row for each player and no edges", EDGE_LIST)
    if _is_two_mode(columns):
        raise ask(
            "this is a block of numbers, but not a square matrix with the same names along its top and side",
            answer("a two-mode table, whose rows and columns are different players", layout="two-mode"),
            EDGE_LIST,
        )
    if (first.measured or second.measured) and first.shared(second) < 0.1:
        raise ask(f"{first if first.measured else second} holds amounts, not names of players", EDGE_LIST)
    if apart and (len(rest) > 4 or len({len(row.cells) for row in first.rows}) > 3):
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
    if all(cell.endswith(":") for cell in first.cells) or (first.unique and is_packed(first, second)):
        return True
    nominees = nominee_columns(columns)
    if first.unique and nominees and first not in nominees and all(first.shared(c) for c in nominees[:2]):
        return True
    further = {value for column in rest for value in column.values}
    if not further:
        return False
    widths = {len(row.cells) for row in first.rows}
    named = len(further & (first.values | second.values)) / len(further)
    if first.text and second.text:
        words = all(not column.numeric for column in rest)
        return words and named >= 0.25 and (first.unique or len(widths - {1}) > 1)
    if not all(column.whole for column in columns if column.values) or any(c.times for c in rest):
        return False
    distinct = all(len(set(row.cells[1:])) == len(row.cells) - 1 for row in first.rows)
    if len(widths - {1}) > 2:
        return distinct
    shape = len(widths - {1}) > 1 or (len(rest) > 1 and len(first.cells) > 4 and not first.header)
    return first.unique and distinct and shape and named >= (0.5 if len(widths) > 1 else 0.9)


def _is_two_mode(columns: list[Column]) -> bool:
    first, second, *rest = columns
    if not rest or len(first.cells) < 2:
        return False
    block = {value for column in columns[1:] for value in column.values}
    numbers = all(not column.text or column.logical for column in columns[1:])
    if first.text:
        return first.unique and not first.shared(second) and (numbers or block <= {"x", "X"})
    if not numbers:
        return False
    # Ids vary, and an edge seldom joins a player to herself.
    ticks = len(first.cells) > 2 and first.unique and block <= {"0", "1"} and "0" in rest[0].values
    return (
        ticks
        or second.logical
        or (2 * first.loops(second) >= len(first.cells) > 2)
        or (len(first.cells) > 2 and first.values | block <= {"0", "1"})
        or (
            len(rest) > 2
            and sum(c.cells.count("0") for c in columns) * 3 > len(columns) * len(first.cells)
            and len(second.values) < 6
        )
    )


def rival_ends(columns: list[Column]) -> tuple[Column, Column] | None:
    """Two columns that look more like the ends than the first two do."""
    first, second, *rest = columns
    if not rest:
        return None
    shared, third = first.shared(second), rest[0]
    unfit = (
        (first.times and not second.times)
        or (second.times and not first.times)
        or first.measured
        or second.measured
    )
    if third.values and not shared and all(map(RELATION.fullmatch, second.values)) and second.values:
        return first, third
    rivals = []
    for a, b in combinations([c for c in columns[:12] if c.values and not c.measured and not c.logical], 2):
        if a.text != b.text or (a, b) == (first, second) or 2 * a.loops(b) > len(a.cells):
            continue
        alike, varied = a.likeness(b), len(a.values | b.values)
        if a.text:
            better = alike > 0 and not shared and (a in (first, second) or varied >= len(first.values))
        elif a is first:
            better = alike > 0 and second.text and b is third and not first.header and len(second.values) < 4
        elif b.place != a.place + 1 or (a.times and b.times and not first.times):
            better = False
        elif not shared and (unfit or len(first.values) == 1 < len(a.values)):
            better = alike > 0 or (unfit and a is second)
        else:
            index = first.counting and alike > 1.5 * first.likeness(second)
            loops = first.loops(second) and alike > max(0.5, first.likeness(second))
            better = (
                varied > 5 and alike >= 0.25 and not a.loops(b) and bool(shared < alike / 3 or index or loops)
            )
        if better:
            rivals.append((a is second, alike, a, b))
    if rivals:
        return max(rivals, key=lambda rival: rival[:2])[2:]
    if not shared and second.text and third.text:
        if unfit:
            return second, third
        if not first.header and len(second.values) < min(4, len(third.values)) and len(rest) == 1:
            return first, third
    return None


def ends_question(columns: list[Column], rival: tuple[Column, Column], spare: Column | None) -> ValueError:
    """`spare` is a column to the left of the rival ends that could hold their weights."""

    def ends(a: Column, b: Column) -> Answer:
        return answer(f"from {a} to {b}", source=a.address, target=b.address)

    first, second, *rest = columns
    doubt = f"the ends of the edges may be {rival[0]} and {rival[1]}, or {first} and {second}"
    choices = [ends(*rival), ends(first, second)]
    if rival == (first, rest[0]) and not first.header:
        doubt += ", as the rows have the shape of Cytoscape's SIF: a source, a relation and targets"
        if any(column.text for column in rest[1:]):
            choices[0] = answer("SIF, with several targets a row", layout="adjacency", **choices[0].options)
    if spare:
        label, options = choices[0]
        choices.insert(
            not spare.measured, answer(f"{label}, weighted by {spare}", **options, weight=spare.address)
        )
    return ask(doubt, *choices)
