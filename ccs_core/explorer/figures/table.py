"""The table of a view or a beat, from whatever form its author has it in."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from .theme import number

# A float that is written longer than this has not been rounded by its author.
LONGEST_FLOAT = 8


def as_rows(table: Any) -> list[list[Any]]:
    """A list of rows with the header first, from one such, a pandas table or a dict of columns.

    >>> as_rows({"r": [0.5, 1], "welfare": [1 / 3, None]})
    [['r', 'welfare'], [0.5, '0.3333'], [1, '']]
    """
    if hasattr(table, "to_frame"):
        table = table.to_frame()
    if hasattr(table, "itertuples"):
        counts_rows = table.index.name is None and list(table.index) == list(range(len(table)))
        index = [] if counts_rows else [table.index.name]
        filled = table.astype(object).where(table.notna(), None)
        table = [[*index, *table.columns], *filled.itertuples(index=not counts_rows, name=None)]
    elif isinstance(table, Mapping):
        if not all(map(_is_row, table.values())) or len({len(each) for each in table.values()}) > 1:
            raise ValueError("a table that is a dict needs a list for each column, all of one length")
        table = [list(table), *zip(*table.values(), strict=True)]
    rows = list(table) if _is_row(table) else [table]
    if not all(_is_row(row) and not isinstance(row, Mapping) for row in rows):
        raise ValueError("table must be a list of rows, a dict of columns or a pandas table")
    return [[*map(_shown, row)] for row in rows]


def _is_row(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str)


def _shown(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float) and (len(repr(value)) > LONGEST_FLOAT or math.isinf(value)):
        return number(value, 4)
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    return value if isinstance(value, int | float | Mapping) or hasattr(value, "tone") else str(value)
