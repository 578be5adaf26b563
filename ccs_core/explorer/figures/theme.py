"""The colours of the concepts, and the pieces from which figures are built.

Every colour reads on a light and on a dark page, and goes with a dash, a symbol or a pattern.
Figures are dicts, since plotly's classes take longer to build than a redraw may last.
"""

import html
from typing import Any, NamedTuple

import numpy as np

Figure = dict[str, Any]
Trace = dict[str, Any]


class Style(NamedTuple):
    color: str
    dash: str = "solid"
    symbol: str = "circle"
    pattern: str = ""


GCS = Style("#2b7bba")
EQUAL = Style("#dd8a00", "dash", "square", "/")
OPTIMUM = Style("#009e73", "longdash", "diamond", "x")
ALGORITHMS = {
    "gcs": GCS,
    "equal": EQUAL,
    "optimal": OPTIMUM,
    "local": Style("#6aa632", "dot", "diamond-open", "."),
    "hop": Style("#9467bd", "solid", "triangle-up", "\\"),
    "nsr": Style("#cc6699", "solid", "triangle-down", "-"),
    "sequential": Style("#a0703c", "dashdot", "cross", "+"),
    "tullock": Style("#c9622f", "dash", "hexagon", "|"),
    "same_payout": Style("#e2a37f", "dash", "hexagon-open", "|"),
    "wta": Style("#8b97a8", "dot", "hourglass", "/"),
    "normalised": Style("#4f9ec4", "solid", "star", "\\"),
}
BOUND = Style(OPTIMUM.color, "dot", "triangle-up-open", "x")
GCS_SHADES = (Style("#62b0e8", "solid", "triangle-up"), GCS, Style("#3f51c4", "solid", "pentagon"))
MARGIN = Style("#62b0e8", "longdash", "triangle-up", "\\")
PLAYERS = (Style("#0f9aa8"), Style("#c2479b", "dash", "square", "/"), Style("#8f9420", "dot", "diamond", "x"))
CREATOR_COLORS = (*(each.color for each in PLAYERS), "#e08a1e", "#7a63d6", "#3f8fe0", "#3da35d", "#b0693c")
WORKING = Style("#5c6bc0")
RESTING = Style("#8b97a8", "dot", "circle-open", "/")
SPILLOVER = Style("#9fb0f0", "dash", "circle", "/")
THEORY = Style("#8b97a8", "dot", "x-thin-open", ".")
LIMIT = Style("#d9541e", "dash", "x", "x")
# These spare plotly.js from measuring each tick label, and from building handles to drag the axes by.
QUICK = {"tickangle": 0, "ticklabeloverflow": "allow", "fixedrange": True}


def literal(text: str) -> str:
    """Users' text, so that plotly shows it and does not read it as markup."""
    return html.escape(text, quote=False)


def faded(style: Style, opacity: float) -> str:
    red, green, blue = bytes.fromhex(style.color[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def figure(title: str, traces: list[Trace], x: Any = None, y: Any = None, **layout: Any) -> Figure:
    """`x` and `y` are axis titles, or the results of `axis`."""
    return {
        "data": traces,
        "layout": {
            "title": {"text": title},
            "xaxis": x if isinstance(x, dict) else axis(x),
            "yaxis": y if isinstance(y, dict) else axis(y),
            "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
            "showlegend": any(trace.get("showlegend") for trace in traces),
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.01,
                "yanchor": "bottom",
                "bgcolor": "rgba(0,0,0,0)",
                "traceorder": "normal",
            },
            "hovermode": "closest",
            "dragmode": False,
            **layout,
        },
    }


def axis(
    title: str | None, low: float | None = None, high: float | None = None, **options: Any
) -> dict[str, Any]:
    limits = {} if low is None else {"range": [low, high]}
    return {
        "title": {"text": title or "", "standoff": 6},
        "exponentformat": "power",
        **QUICK,
        **limits,
        **options,
    }


def count_axis(title: str, last: int) -> dict[str, Any]:
    """From 0 to `last`, with ticks on whole numbers only."""
    last = max(last, 1)
    return axis(title, -0.03 * last, 1.05 * last, **({"dtick": 1} if last < 8 else {}))


def line(x: Any, y: Any, style: Style, name: str = "", *, marked: bool = False, **options: Any) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines+markers" if marked else "lines",
        "x": x,
        "y": y,
        "name": name,
        "showlegend": bool(name),
        "marker": {"color": style.color, "symbol": style.symbol, "size": 7},
        "hovertemplate": "%{x:.4~g}, %{y:.4~g}",
        **options,
        "line": {"color": style.color, "dash": style.dash, "width": 2.5, **options.get("line", {})},
    }


def dots(x: Any, y: Any, style: Style, name: str = "", *, size: Any = 11, **options: Any) -> Trace:
    marker = {"color": style.color, "symbol": style.symbol, "size": size, "opacity": 1}
    outline = {"line": {"color": style.color, "width": 2 if "open" in style.symbol else 0}}
    return line(x, y, style, name, **{"mode": "markers", "cliponaxis": False, **options}) | {
        "marker": marker | outline | options.get("marker", {})
    }


def fill(*styles: Style) -> dict[str, Any]:
    """The marker of bars: one style for all, or one for each."""
    colors, shapes = [style.color for style in styles], [style.pattern for style in styles]
    pattern = {"shape": shapes if len(styles) > 1 else shapes[0], "fillmode": "overlay", "fgcolor": "#fff"}
    return {
        "color": colors if len(styles) > 1 else colors[0],
        "pattern": pattern | {"size": 7, "solidity": 0.15},
    }


def bars(x: Any, y: Any, style: Style, name: str = "", **options: Any) -> Trace:
    trace = {"type": "bar", "x": x, "y": y, "name": name, "showlegend": bool(name), "marker": fill(style)}
    return trace | options


def ranking(title: str, rows: list[tuple[str, float, Style]], unit: str | None = None) -> Figure:
    """One labelled horizontal bar a row, with its value written beside it."""
    names, values, styles = [row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows]
    trace = bars(values, names, THEORY, orientation="h", hoverinfo="skip", cliponaxis=False)
    trace |= {
        "text": [number(value) for value in values],
        "textposition": "outside",
        "marker": fill(*styles, THEORY),
    }
    x = axis(unit, 0, 1.45 * max(values, default=0) or 1, showgrid=False, showticklabels=False)
    return figure(title, [trace], x, axis(None, autorange="reversed", type="category", ticklabelstandoff=4))


def number(value: float, figures: int = 3) -> str:
    """So many significant figures, and never an exponent, which a room cannot read.

    >>> number(8.284), number(1234.5), number(0.00927), number(3.61e-05)
    ('8.28', '1,234', '0.00927', 'almost 0')
    """
    if 0 < abs(value) < 1e-4:
        return "almost 0"
    text = f"{value:.{figures}g}"
    return f"{value:,.0f}" if "e" in text else text


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def sign_map(title: str, x: Any, y: Any, values: Any, x_title: str, y_title: str) -> Figure:
    """Where a cross-partial is negative, zero or positive. Each region is marked with its sign too."""
    signs = np.sign(values)
    colors = faded(LIMIT, 0.5), faded(RESTING, 0.15), faded(WORKING, 0.3)
    scale = [[(k + end) / 3, color] for k, color in enumerate(colors) for end in (0, 1)]
    heat = {"type": "heatmap", "x": x, "y": y, "z": signs, "zmin": -1.5, "zmax": 1.5, "colorscale": scale}
    heat |= {"showscale": False, "customdata": np.round(values, 4)}
    heat["hovertemplate"] = "(%{x:.2f}, %{y:.2f}): %{customdata}<extra></extra>"
    labels = []
    for sign, word in ((-1, "− negative"), (0, "zero"), (1, "+ positive")):
        rows, columns = np.nonzero(signs == sign)
        if len(rows) > signs.size / 30:
            middle = np.hypot(rows - rows.mean(), columns - columns.mean()).argmin()
            labels.append({"x": x[columns[middle]], "y": y[rows[middle]], "text": word, "showarrow": False})
    return figure(title, [heat], axis(x_title, x[0], x[-1]), axis(y_title, y[0], y[-1]), annotations=labels)


def effort_grid(title: str, efforts: Any, rows: list[str], columns: Any, x_title: str) -> Figure:
    """A shaded square for each effort, with its value while there is room. NaN is left blank."""
    count = efforts.shape[1]
    heat = {"type": "heatmap", "z": efforts.round(2), "zmin": 0, "zmax": 1, "showscale": False, "ygap": 3}
    heat |= {"colorscale": [[0, faded(RESTING, 0.15)], [1, WORKING.color]], "x0": 1, "hoverongaps": False}
    heat["hovertemplate"] = "effort %{z}<extra></extra>"
    x = axis(x_title, 0.5, count + 0.5, showgrid=False, zeroline=False)
    traces = [heat]
    if count <= 10:
        heat["xgap"] = 3
        x |= {"tickvals": range(1, count + 1), "ticktext": list(columns)}
        row, column = np.nonzero(np.isfinite(efforts))
        values, words = efforts[row, column], {0: "rests", 1: "works"} if count <= 6 else {}
        text = [words.get(value) or f"{round(value, 2):g}" for value in values]
        for dark, font in ((True, {"color": "#fff"}), (False, {})):
            at = np.flatnonzero((values > 0.7) == dark)
            label = {"type": "scatter", "mode": "text", "x": column[at] + 1, "y": row[at], "textfont": font}
            traces.append(label | {"text": [text[k] for k in at], "hoverinfo": "skip"})
    y = axis(
        None, len(rows) - 0.5, -0.5, tickvals=range(len(rows)), ticktext=rows, showgrid=False, zeroline=False
    )
    return figure(title, traces, x, y | {"ticklabelstandoff": 4})


def short(value: float, figures: int = 3) -> str:
    """
    >>> short(0.54), short(0.4909), short(-0.25), short(1e-17)
    ('0.54', '0.491', '−0.25', '0')
    """
    return "∞" if np.isinf(value) else number(round(value, 9) + 0, figures).replace("-", "−")
