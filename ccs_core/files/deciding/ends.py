"""Whether two other columns look more like the ends of the edges than the first two do."""

import re
from itertools import combinations, pairwise

from ..advice import Answer, answer, ask
from .columns import Column

RELATION = re.compile(r"pp|pd|predicate|relation(ship)?|interaction|<?[-=]+>?|→")
Pair = tuple[Column, Column]


def rival_ends(columns: list[Column]) -> Pair | None:
    if len(columns) < 3:
        return None
    first, second, third = columns[:3]
    ids = [column for column in columns[:12] if column.values and not column.measured and not column.logical]
    words = [
        (a, b) for a, b in combinations(ids, 2) if a.text and b.text and _names_beat(a, b, first, second)
    ]
    numbers = [(a, b) for a, b in pairwise(ids) if a.whole and b.whole and _numbers_beat(a, b, first, second)]
    if rivals := [
        (a, b) for a, b in words + numbers if (a, b) != (first, second) and not _mostly_equal(a, b)
    ]:
        return min(rivals, key=lambda pair: (pair[0].place, -pair[0].likeness(pair[1])))
    if first.shared(second) or not second.text or not third.values:
        return None
    if third.text and (_unfit(first, second) or (first.rising and second.styles & third.styles)):
        return second, third
    between = first.styles & third.styles and not first.styles & second.styles and len(second.values) < 4
    if (
        RELATION.fullmatch(second.key)
        or all(map(RELATION.fullmatch, second.values))
        or (between and not first.header and third.text == first.text)
    ):
        return first, third
    return None


def _mostly_equal(a: Column, b: Column) -> bool:
    return 2 * a.loops(b) > len(a.cells)


def _unfit(first: Column, second: Column) -> bool:
    """Whether one of the two holds times or amounts."""
    ticks = first.rising and first.step >= 10 > second.step and len(first.values) > 1
    odd = first.times != second.times or first.measured or second.measured
    return ticks or (odd and first.shared(second) < 0.5)


def _names_beat(a: Column, b: Column, first: Column, second: Column) -> bool:
    """Columns that share names beat two that share none, unless they only sort players into a few classes."""
    varied = a in (first, second) or len(a.values | b.values) >= len(first.values) or _unfit(first, second)
    return not first.shared(second) and bool(a.shared(b)) and varied and len(a.values | b.values) > 1


def _numbers_beat(a: Column, b: Column, first: Column, second: Column) -> bool:
    """Small weights are ids too by chance, so it takes more than shared values."""
    if a.styles != b.styles or (a.times and b.times and not first.times):
        return False
    shared, alike = first.shared(second), a.likeness(b)
    if _unfit(first, second):
        return alike > 0 or a is second
    if shared < 0.25 and first.counting and first.cells[:4] == ["0", "1", "2", "3"]:
        return len(a.values) > 1 and not a.loops(b)
    index = first.counting and alike > 1.5 * first.likeness(second)
    loops = first.loops(second) > 0 and alike > max(0.5, first.likeness(second))
    return (
        len(a.values | b.values) > 5
        and alike >= 0.25
        and not a.loops(b)
        and (shared < alike / 3 or index or loops)
    )


def ends_question(columns: list[Column], rival: Pair, weighable: bool) -> ValueError:
    """If `weighable`, a column of numbers to the left of the rival ends is on offer as their weights."""

    def ends(a: Column, b: Column) -> Answer:
        return answer(f"from {a} to {b}", source=a.address, target=b.address)

    first, second, *rest = columns
    doubt = f"the ends of the edges may be {rival[0]} and {rival[1]}, or {first} and {second}"
    choices = [ends(*rival), ends(first, second)]
    if rival == (first, rest[0]) and not first.header:
        doubt += ", as the rows have the shape of Cytoscape's SIF: a source, a relation and targets"
        if any(column.text for column in rest[1:]):
            choices[0] = answer("SIF, with several targets a row", layout="adjacency", **choices[0].options)
    if (
        weighable
        and first not in rival
        and first.numeric
        and not (first.times or (first.rising and first.whole))
    ):
        label, options = choices[0]
        weighted = answer(f"{label}, weighted by {first}", **options, weight=first.address)
        choices.insert(not first.measured, weighted)
    return ask(doubt, *choices)
