"""What a lesson's function returns, and its JSON for the browser."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, asdict, dataclass, field
from typing import Any

import numpy as np

from .table import as_rows


@dataclass(frozen=True)
class Cell:
    """A table's cell: its `text`, a smaller `note` under it, a `link` to a lesson, and a `tone`.

    The tone is "good", "warn" or "bad". A row of one cell is a heading, which `folds` so many later rows
    away.

    >>> Cell("57", note="of 100", tone="good").text
    '57'
    """

    text: str
    note: str = ""
    link: str = ""
    tone: str = ""
    folds: int = 0


@dataclass(frozen=True)
class Click:
    """A click on the panel's figure with the index `figure`, at the point `x`, `y` on its axes.

    `data` is that point's plotly `customdata`, if it has any.

    >>> def on_click(click, values):
    ...     return {"player": click.data}
    >>> on_click(Click(figure=0, x=0.5, y=1.0, data=3), {"player": 0})
    {'player': 3}
    """

    figure: int
    x: Any
    y: Any
    data: Any


@dataclass(frozen=True)
class Sheet:
    """How an upload is read: its first `rows`, and the settings that would read it another way.

    `roles[k]` lists the roles that column k can have, as (name, settings), with its present one first.
    `choices` are the readings between which the file leaves us undecided, in the same form.
    `doubts` are about a file that was read all the same. Each is a sentence and the choices that settle it.
    """

    title: str
    evidence: str = ""
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    roles: Sequence[Sequence[tuple[str, Mapping[str, Any]]]] = ()
    choices: Sequence[tuple[str, Mapping[str, Any]]] = ()
    doubts: Sequence[tuple[str, Sequence[tuple[str, Mapping[str, Any]]]]] = ()


@dataclass(frozen=True)
class View:
    """What a panel shows: a list of `figures` (plotly's, or their dicts), a `headline`, and `text` under it.

    Text is never markup. `layout` places the figures a, b, c… on a grid, such as "ab/ac". `table` lists rows
    with the header first, or is a DataFrame. `downloads` maps file names to functions that make their text.
    `steps` is the last step of the panel's `Stepper`, and `progress` runs from 0 to 1 while a lesson yields
    better views. `unused` names the controls that make no difference to this view, which are then hidden.

    >>> bars = {"data": [{"type": "bar", "y": [0.5, 0.25]}], "layout": {"title": "Shares"}}
    >>> View([bars], "Both work.", table=[["Player", "Share"], ["1", "0.5"], ["2", "0.25"]]).headline
    'Both work.'
    """

    figures: Sequence[Any]
    headline: str = ""
    text: str = ""
    _: KW_ONLY
    layout: str = ""
    table: Sequence[Sequence[str | Cell]] = ()
    downloads: Mapping[str, Callable[[], str]] = field(default_factory=dict)
    steps: int = 0
    progress: float | None = None
    unused: Sequence[str] = ()


def view_json(view: View) -> str:
    figures, table = [*map(as_figure, view.figures)], as_rows(view.table)
    return to_json({**vars(view), "figures": figures, "table": table, "downloads": list(view.downloads)})


def as_figure(figure: Any) -> dict[str, Any]:
    """A figure as a dict. plotly.py takes a title as a string, but plotly.js ignores one."""
    if hasattr(figure, "to_plotly_json"):
        return figure.to_plotly_json()
    if not isinstance(figure, Mapping):
        raise ValueError(f"a figure must be a plotly figure or its dict, not {type(figure).__name__}")

    def titled(part: Any) -> Any:
        if isinstance(part, list) and part and isinstance(part[0], Mapping):
            return [*map(titled, part)]
        if not isinstance(part, Mapping):
            return part
        return {k: {"text": v} if k == "title" and isinstance(v, str) else titled(v) for k, v in part.items()}

    return titled(figure)


def to_json(value: Any) -> str:
    """A number that is not finite becomes null, which plotly.js leaves as a gap."""
    try:
        return json.dumps(value, default=_plain, allow_nan=False, separators=(",", ":"))
    except ValueError:
        return to_json(json.loads(json.dumps(value, default=_plain), parse_constant=lambda _: None))


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return np.where(np.isfinite(value), value.astype(object), np.array(None)).tolist()
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if isinstance(value, range):
        return list(value)
    if isinstance(value, Cell | Sheet):
        return asdict(value)
    if hasattr(value, "to_plotly_json"):
        return value.to_plotly_json()
    raise TypeError(f"a {type(value).__name__} cannot be shown")
