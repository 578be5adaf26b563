"""A small chart for a scene, in the course's colours. Any plotly figure will do as well."""

import json
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..figures import theme

CONCEPTS = {**theme.ALGORITHMS, "plain": theme.WORKING, "theory": theme.THEORY, "limit": theme.LIMIT}


class Chart:
    """A chart with a `title`. Each of the axes `x` and `y` is a title, or (title, low, high).

    Add to it with `line`, `dots`, `band`, `columns` or `bars`, which return the chart. Their `style` is a
    creator's index, an algorithm's key such as "gcs" or "equal", "plain", "theory" or "limit".

    >>> len(Chart("Growth", "x", ("y", 0, 1)).line([0, 1], [0, 1]).dots([1], [1]).to_plotly_json()["data"])
    2
    """

    def __init__(self, title: str = "", x: Any = None, y: Any = None) -> None:
        self._title, self._traces = title, list[theme.Trace]()
        limits = (each if isinstance(each, tuple | list) else (each,) for each in (x, y))
        self._axes = [
            theme.axis(*each, nticks=6, showgrid=False, zeroline=False, showline=True, ticklabelstandoff=6)
            for each in limits
        ]
        self._labels, self._lengths = list[dict[str, Any]](), [0.0]

    def line(self, x: ArrayLike, y: ArrayLike, name: str = "", style: int | str = "plain") -> Self:
        """A line through the points (`x`, `y`). A `name` puts it in the legend."""
        self._traces.append(theme.line(x, y, _style(style), name, cliponaxis=False, line={"width": 3}))
        return self

    def dots(self, x: ArrayLike, y: ArrayLike, name: str = "", style: int | str = "plain") -> Self:
        """A dot at each of the points (`x`, `y`). A `name` puts them in the legend."""
        self._traces.append(theme.dots(x, y, _style(style), name))
        return self

    def band(self, x: Any, y: Any, spread: Any, name: str = "", style: int | str = "plain") -> Self:
        """A `line` through (`x`, `y`), shaded to so much `spread` above and below."""
        outline = np.append(x, np.flip(x)), np.append(np.add(y, spread), np.flip(np.subtract(y, spread)))
        shade = {"mode": "none", "fill": "toself", "fillcolor": theme.faded(_style(style), 0.16)}
        self._traces.append(theme.line(*outline, _style(style), hoverinfo="skip") | shade)
        return self.line(x, y, name, style)

    def columns(self, x: Any, y: Any, name: str = "", style: int | str = "plain") -> Self:
        """An upright bar of height `y` at each name or number in `x`. A later call's stand beside them."""
        placed = "range" in self._axes[0] and not any(isinstance(each, str) for each in x)
        names = [each if placed else theme.literal(str(each)) for each in x]
        self._axes[0]["type"] = "linear" if placed else "category"
        numbers = {"text": [*map(theme.number, y)], "textposition": "outside", "cliponaxis": False}
        self._traces.append(theme.bars(names, y, _style(style), name) | numbers)
        return self

    def bars(self, rows: Any, values: Any = None, *, most: float | None = None, style: Any = "plain") -> Self:
        """One bar for each name in `rows`, as long as its entry of `values`, on a scale up to `most`.

        Or `rows` maps each name to its value, or to (value, style), and then `most` may come second.
        A value of None is still to come, and shows as a question mark. A second call adds its bars below.

        >>> Chart("Welfare").bars(["GCS", "Equal"], [8.28, 0.2]).to_plotly_json()["data"][0]["text"]
        ['8.28', '0.2']
        """
        if np.ndim(values) == 0 and hasattr(rows, "items"):
            most, values, rows = values or most, [value for _, value in rows.items()], list(rows.keys())
        names, entries = list(rows), list(values if np.iterable(values) else ())
        if len(names) != len(entries):
            raise ValueError(f"bars needs a value for each of its {len(names)} names, but has {len(entries)}")
        pairs = [each if isinstance(each, tuple | list) else (each, style) for each in entries]
        try:
            given = np.array([value for value, _ in pairs], dtype=float)
        except (TypeError, ValueError):
            raise ValueError("bars takes the names first, and then their values, which are numbers") from None
        lengths = np.where(np.isfinite(given), given, 0).tolist()
        places = [len(self._labels) + k for k in range(len(names))]
        trace = theme.bars(lengths, places, theme.THEORY, orientation="h", width=0.42, offset=-0.21)
        trace |= {"marker": {"color": [_style(each).color for _, each in pairs]}, "hoverinfo": "skip"}
        trace["text"] = ["?" if np.isnan(value) else theme.number(value) for value in given]
        self._traces.append(trace | {"textposition": "outside"})
        # Each name stands above its bar, so that the bars start at one place whatever their names.
        label = {"x": 0, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
        for k, name in zip(places, names, strict=True):
            self._labels.append(label | {"text": theme.literal(str(name)), "y": k - 0.21})
        self._lengths += [most or 0, *lengths]
        low, high = min(self._lengths), max(self._lengths)
        margin = 0.2 * (high - low) or 1  # for the numbers at the ends
        across, down = (low - margin * (low < 0), high + margin), (max(len(self._labels), 3) - 0.5, -0.7)
        self._axes = [theme.axis(None, *ends, visible=False) for ends in (across, down)]
        return self

    def to_plotly_json(self) -> theme.Figure:
        traces = [trace | {"name": theme.literal(str(trace["name"]))} for trace in self._traces]
        return theme.figure(self._title, traces, *self._axes, annotations=self._labels)

    def figure(self) -> Any:
        """The chart as a plotly figure, to `show()` or to `write_html(path)`."""
        from plotly.graph_objects import Figure

        layout = {"title_text": theme.literal(self._title), "margin_t": 80, "template": "simple_white"}
        return Figure(self.to_plotly_json()).update_layout(**layout)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """Plotly's own `show` takes seconds to import what it needs."""
        return {"application/vnd.plotly.v1+json": json.loads(self.figure().to_json()), "text/plain": "Chart"}


def _style(style: Any) -> theme.Style:
    if isinstance(style, Integral):
        return theme.PLAYERS[int(style) % len(theme.PLAYERS)]
    if not isinstance(style, str) or style not in CONCEPTS:
        raise ValueError(f"style must be a creator's index or one of {', '.join(CONCEPTS)}, not {style!r}")
    return CONCEPTS[style]
