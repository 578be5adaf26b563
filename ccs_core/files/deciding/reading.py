"""The decision about a file: all that the building stage and a preview need to know."""

from dataclasses import dataclass
from typing import NamedTuple

from ..decoding.lines import Row
from ..decoding.tables import Table


class Edges(NamedTuple):
    """Each row is an edge. The first six fields are places of columns.

    A row with no ends may declare a `player` and her `label`. Where the weight's column holds
    dictionaries, the weight is their `attribute`. If players are `numbered`, NA is none of them.
    """

    source: int
    target: int
    weight: int | None = None
    direction: int | None = None
    player: int | None = None
    label: int | None = None
    attribute: str | None = None
    numbered: bool = False
    prefixes: tuple[str, str] = ("", "")


class Lists(NamedTuple):
    """Each row has a player, and then those whom she helps. A `packed` cell may list several."""

    source: int
    targets: range | tuple[int, ...]
    packed: bool = False


class Grid(NamedTuple):
    """Rows help columns. `columns` names the players by place, and `rows` by line."""

    columns: dict[int, str]
    rows: dict[int, str]
    side: int | None
    width: int


class Found(NamedTuple):
    """A grid as it was found in a table."""

    grid: Grid
    header: Row | None
    evidence: str
    notes: list[str]


class Declared(NamedTuple):
    """What comments say of a table. If `numbered`, the players are 1, 2, … with or without edges."""

    directed: bool | None = None
    players: int | None = None
    edges: int | None = None
    numbered: bool = False


@dataclass(frozen=True)
class Reading:
    """A `format`, and for a table a `layout` with its `plan`, whose data `start` on that line.

    A reading is `sure` if something speaks for it, and not only nothing against it.
    """

    format: str
    evidence: str
    content: bytes | Table
    layout: str | None = None
    plan: Edges | Lists | Grid | None = None
    header: Row | None = None
    start: int = 0
    declared: Declared = Declared()  # noqa: RUF009
    notes: tuple[str, ...] = ()
    sure: bool = True


def skipped(rows: list[Row], what: str = "a title") -> list[str]:
    return [f"Line {row.line} was read as {what}: {' '.join(row.cells[:30])[:60]!r}." for row in rows[:20]]
