"""The first rows of a file with each column's role, for a page to show before or instead of a network."""

from contextlib import suppress
from dataclasses import dataclass, replace

from .advice import NeedsOption
from .deciding.comments import table_of
from .deciding.formats import announced_format
from .deciding.reading import Edges, Grid, Lists, Reading
from .deciding.sheets import chosen_part, decide
from .decoding.archives import Text, unpack
from .decoding.lines import Row, widest
from .decoding.tables import Table
from .games import is_saved_game
from .networks import File
from .options import ReadOptions

ROWS, COLUMNS, CHARACTERS = 6, 40, 60


@dataclass(frozen=True)
class Preview:
    """`header`, `roles` and each of `rows` have the same length."""

    format: str = ""
    evidence: str = ""
    layout: str | None = None
    header: tuple[str, ...] | None = None
    rows: tuple[tuple[str, ...], ...] = ()
    roles: tuple[str, ...] = ()


def preview(file: File, options: ReadOptions) -> Preview:
    """The likeliest reading of the file. It raises nothing, and does not look for bad rows further down."""
    if is_saved_game(file.content):
        return Preview("saved game", "The file says that it is a saved game.")
    for _ in range(4):
        try:
            return _of(decide(unpack(file.content, options), options))
        except (ValueError, MemoryError) as error:
            if not isinstance(error, NeedsOption) or not error.choices:
                break
            options = replace(options, **error.choices[0].options)
    with suppress(ValueError, MemoryError):
        parts = unpack(file.content, options)
        part = parts.named[chosen_part(parts, options)[0]]()
        if not (isinstance(part, Text) and announced_format(part.content, options.layout)):
            return _of(Reading("table", "No reading fits.", table_of(part, options)[0]))
    return Preview()


def _of(reading: Reading) -> Preview:
    if not isinstance(reading.content, Table):
        return Preview(reading.format, reading.evidence)
    rows = [row for row in reading.content.head if row.line >= reading.start]
    places = range(min(widest([*rows, reading.header]), COLUMNS))

    def cells(row: Row) -> tuple[str, ...]:
        return tuple(row.cell(place)[:CHARACTERS] for place in places)

    header = reading.header and cells(reading.header)
    roles = tuple(_role(reading.plan, place) for place in places)
    return Preview(
        reading.format, reading.evidence, reading.layout, header, (*map(cells, rows[:ROWS]),), roles
    )


def _role(plan: Edges | Lists | Grid | None, place: int) -> str:
    match plan:
        case Edges():
            roles = zip(("source", "target", "weight", "direction", "names", "names"), plan, strict=False)
            return next((role for role, column in roles if column == place), "unused")
        case Lists():
            return "source" if place == plan.source else "target" if place in plan.targets else "unused"
        case Grid():
            return "names" if place == plan.side else "entries" if place in plan.columns else "unused"
    return "unused"
