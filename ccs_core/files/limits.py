"""How large a file may be. Each limit is checked before the work that it guards."""

MAX_BYTES = 200_000_000
MAX_PLAYERS = 1_000_000
MAX_EDGES = 2_000_000
MAX_LINES = MAX_PLAYERS + MAX_EDGES + 1_000
MAX_CELLS = 25_000_000
MAX_NESTING = 50


def within(count: float, limit: int, what: str) -> None:
    if count > limit:
        raise ValueError(f"the file has more than the limit of {limit:,} {what}")
