"""What the first rows show about each column of a table."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from ..advice import Advice, NeedsOption, answer
from ..amounts import TRUTHS, as_whole, is_missing, is_number, value_of
from ..decoding.lines import Row
from .vocabulary import key, style

MOST_COLUMNS = 60
DATE = re.compile(r"\d{4}-\d\d(-\d\d([ T].*)?)?|\d\d?[/.]\d\d?[/.](19|20)\d\d( .*)?|(19|20)\d\d[01]\d[0-3]\d")


class Column:
    def __init__(self, place: int, header: Row | None, rows: list[Row]) -> None:
        self.place, self.header, self.rows = place, header, rows
        self.name = header.cell(place) if header else ""
        self.key = key(self.name)

    def __str__(self) -> str:
        return repr(self.name[:30]) if self.name else f"column {self.place + 1}"

    @property
    def address(self) -> str | int:
        """A value for an option that picks this column."""
        plain = self.key not in ("", "auto", "none")
        for address in (self.name,) * plain + (self.place + 1,):
            if place_of(str(address), self.header) == self.place:
                return address
        return f"column {self.place + 1}"

    @cached_property
    def cells(self) -> list[str]:
        return [as_whole(row.cell(self.place)) for row in self.rows]

    @cached_property
    def values(self) -> set[str]:
        return {cell for cell in set(self.cells) if not is_missing(cell)}

    @cached_property
    def numeric(self) -> bool:
        return bool(self.values) and all(map(is_number, self.values))

    @property
    def text(self) -> bool:
        return bool(self.values) and not self.numeric

    @cached_property
    def whole(self) -> bool:
        return bool(self.values) and all(map(str.isdecimal, self.values))

    @property
    def logical(self) -> bool:
        return bool(self.values) and all(value.lower() in TRUTHS for value in self.values)

    @cached_property
    def numbers(self) -> list[float]:
        """The values in order, if they are all numbers with at most one decimal mark."""
        found = [
            value_of(cell.replace(",", ".")) for cell in self.cells if self.numeric and cell in self.values
        ]
        return found if all(number == number for number in found) else []

    @property
    def measured(self) -> bool:
        """Whether there are fractions or negative numbers, as there are in no ids."""
        return bool(self.numbers) and not self.whole

    @property
    def unique(self) -> bool:
        return len(set(self.cells)) == len(self.cells) and "" not in self.cells

    @property
    def counting(self) -> bool:
        return self.whole and self.unique and all(b - a == 1 for a, b in pairwise(self.numbers))

    @property
    def rising(self) -> bool:
        return bool(self.numbers) and self.numbers == sorted(self.numbers)

    @property
    def step(self) -> int:
        """The greatest common divisor, which for a clock is its tick."""
        return math.gcd(*(int(value[:18]) for value in self.values)) if self.whole else 0

    @cached_property
    def styles(self) -> set[str]:
        """The ways in which the first cells are written."""
        return {style(cell) for row in self.rows[:50] if not is_missing(cell := row.cell(self.place))}

    @cached_property
    def times(self) -> bool:
        """Whether these are dates, years, or Unix times from 1990 to 2040 in seconds or finer."""
        if not self.numbers:
            return bool(self.values) and all(map(DATE.fullmatch, self.values))
        low, high = min(self.numbers), max(self.numbers)
        years = self.whole and len(self.numbers) > 1 and low >= 1800 and high <= 2100
        unix = any(6.3e8 * unit <= low and high <= 2.2e9 * unit for unit in (1, 1e3, 1e6, 1e9))
        return years or unix or all(map(DATE.fullmatch, self.values))

    def shared(self, other: "Column") -> float:
        """The share of the shorter list of values that is also in the other column."""
        return len(self.values & other.values) / (min(len(self.values), len(other.values)) or 1)

    def likeness(self, other: "Column") -> float:
        """The share of all values of the two columns that is in both."""
        return len(self.values & other.values) / (len(self.values | other.values) or 1)

    def loops(self, other: "Column") -> int:
        return sum(a == b != "" for a, b in zip(self.cells, other.cells, strict=True))


def columns_of(header: Row | None, rows: list[Row]) -> list[Column]:
    width = max((len(row.cells) for row in [*rows, header] if row), default=0)
    return [Column(place, header, rows) for place in range(min(width, MOST_COLUMNS))]


def place_of(address: str, header: Row | None) -> int | None:
    """The column with this name, or else at this place counted from 1."""
    cells = header.cells if header else []
    if address in cells:
        return cells.index(address)
    if place := re.fullmatch(r"(?:column )?([1-9]\d{0,6})", address):
        return int(place[1]) - 1
    return next((place for place, cell in enumerate(cells) if key(cell) == key(address)), None)


def chosen(option: str, address: str | int, columns: Sequence[Column]) -> Column:
    """The column that an option picks."""
    header, rows = columns[0].header, columns[0].rows
    place = address - 1 if isinstance(address, int) else place_of(address, header)
    if place is None or place >= max(len(row.cells) for row in [*rows, header] if row):
        offered = [answer(str(column), **{option: column.address}) for column in columns[:8]]
        raise NeedsOption(Advice("", option, f" names {address!r}, but there is no such column", offered))
    return Column(place, header, rows)
