"""Weights, qualities and costs as people write them: 0.5, 0,5, 1 234,5 or 5e-1."""

import math
import re
from collections.abc import Iterable

NUMBER = re.compile(r"[-+−]?(\d[\d.,'’ \xa0\u202f]*|[.,]\d+)([eE][-+]?\d+)?")
EITHER_WAY = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{other}'’ \xa0\u202f]\d{{3}})+([{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
MISSING = frozenset({"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "."})


def is_number(text: str) -> bool:
    return NUMBER.fullmatch(text) is not None


def is_missing(text: str) -> bool:
    return text.lower() in MISSING


def decimal_mark(cells: Iterable[tuple[int, str]], usual: str) -> str:
    """The decimal mark that the (line, text) cells show.

    1,234 can be read either way. It counts as a decimal only with the file's `usual` mark.
    """
    doubtful = None
    for line, text in cells:
        place = max(text.rfind("."), text.rfind(","))
        if place < 0 or not is_number(text):
            continue
        mark = text[place]
        if text.count(mark) > 1:
            return "." if mark == "," else ","
        if not EITHER_WAY.fullmatch(text):
            return mark
        if mark != usual and doubtful is None:
            doubtful = line, text
    if doubtful:
        raise ValueError(
            f"line {doubtful[0]}: {doubtful[1]!r} may be a decimal or a number of thousands; "
            "set the decimal option to '.' or ','"
        )
    return usual


def amount(text: str, what: str, line: int | None, mark: str = ".") -> float:
    """A finite, non-negative number, or an error that names the text and its line."""
    plain = text.replace("−", "-")
    if not plain.isdecimal() and GROUPED[mark].fullmatch(plain):
        plain = re.sub(rf"[^-\d{mark}]", "", plain)
    try:
        value = (
            math.nan if "_" in plain or (mark == "," and "." in plain) else float(plain.replace(mark, "."))
        )
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        problem = "is negative" if value < 0 else "is not a finite number"
        if math.isnan(value) and is_number(text):
            problem = f"does not use the decimal mark {mark!r}, as the rest of the file does"
        raise ValueError(f"{f'line {line}: ' if line else ''}the {what} {text[:60]!r} {problem}")
    return value
