"""How large a file may be. Each limit is checked before the work that it guards."""

MAX_BYTES = 200_000_000
MAX_PLAYERS = 1_000_000
MAX_EDGES = 2_000_000
MAX_LINES = MAX_PLAYERS + MAX_EDGES + 1_000
MAX_LINE_BYTES = 10_000_000
MAX_CELLS = 25_000_000
MAX_NESTING = 50
MAX_ARCHIVE_FILES = 1_000
# JSON is parsed whole, and its objects take many times the room of their text.
MAX_JSON_BYTES = 60_000_000
MAX_JSON_VALUES = 6_000_000
# A sheet is slow to parse. These can be counted first, and keep it within the players and edges above.
MAX_SHEET_ROWS = 500_000
MAX_SHEET_CELLS = 2_000_000


class TooLarge(ValueError):
    """A limit is passed, so there is no point in trying another reading."""


def within(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise TooLarge(f"the file has more than the limit of {limit:,} {what}")
