"""The parts of the picture, as SVG. Its colours and its motion are in static/picture.css.

Each beat of a scene has the same elements in the same order, so the browser can glide from one to the next.
"""

import html
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model.numbers import BUDGET, Floats, Indices
from ..figures.theme import CREATOR_COLORS, WORKING, short
from .layout import FLOOR, LETTER, LINE, WIDTH, Layout

BAR_LEFT, BAR_LENGTH, BAR_TOP, BAR_HEIGHT = 60, 600, 394, 48
# More labels on arrows than this cannot be told apart, even where they do not touch.
MOST_LABELS = 14
# More thick arrows than this would hide the discs.
MOST_THICK = 24


def tag(name: str, kind: str = "", inside: str = "", **attributes: Any) -> str:
    pairs = ({"class": kind} if kind else {}) | attributes
    text = "".join(
        f' {key.replace("_", "-")}="{html.escape(value) if isinstance(value, str) else f"{value:.1f}"}"'
        for key, value in pairs.items()
    )
    return f"<{name}{text}>{inside}</{name}>"


def text(words: str, x: float, y: float, kind: str = "") -> str:
    return tag("text", kind, html.escape(words), x=x, y=y)


def without_words(svg: str) -> str:
    return re.sub(r'<text.*?</text>|<rect class="badge".*?</rect>', "", svg)


def _tinted(color: int) -> str:
    return f"color:{WORKING.color if color < 0 else CREATOR_COLORS[color % len(CREATOR_COLORS)]}"


@dataclass
class Discs:
    layout: Layout
    efforts: Floats
    colors: Indices
    names: Sequence[str]

    def draw(
        self,
        arrows: Mapping[tuple[int, int], str],
        ringed: Collection[int],
        left_out: Sequence[str],
        *,
        hiring: bool,
    ) -> str:
        """A last line names the facts that are `left_out`, and the arrows' labels if they do not fit."""
        mutual = {pair for pair in arrows if arrows.get(pair[::-1]) == arrows[pair]}
        heads = len(mutual) < len(arrows) or len(arrows) <= 6
        links = [
            self._arrow(*pair, label, both=pair in mutual, bent=pair[::-1] in arrows, heads=heads)
            for pair, label in arrows.items()
            if pair not in mutual or pair[0] < pair[1]
        ]
        labels = [label for _, _, label in links if label[0]]
        labelled = not labels or (len(labels) <= MOST_LABELS and self.layout.is_legible(labels))
        left_out = [*left_out] if labelled else [*left_out, "the arrows' labels"]
        thin = " thin" * (not self.names or len(links) > MOST_THICK)
        drawn = [
            tag("g", kind + thin, shape + text(words * labelled, x, y + 7, "weight"))
            for kind, shape, (words, x, y) in links
        ]
        discs = [self._disc(i, ringed=i in ringed, hiring=hiring) for i in range(len(self.efforts))]
        apology = text(
            f"No room for {', '.join(left_out)}" * bool(left_out), WIDTH / 2, FLOOR + 20, "soft note"
        )
        parts = tag("g", "links", "".join(drawn)) + tag("g", "", "".join(discs)) + apology
        return tag("g", "", parts, style=f"font-size:{self.layout.size}px")

    def _disc(self, i: int, *, ringed: bool, hiring: bool) -> str:
        layout, effort = self.layout, self.efforts[i]
        (x, y), r, name = layout.centres[i], layout.radius, self.names[i][:5] if self.names else ""
        # A trace of effort is not the same as none, so it stays visible.
        empty = 100 * (1 - max(effort, 0.08 * (effort > 0)))
        size = min(28, 2.8 * r / max(len(name), 2))
        parts = [
            tag("circle", "ring on" if ringed else "ring", cx=x, cy=y, r=r + 8),
            tag("circle", "cup", cx=x, cy=y, r=r),
            tag("circle", "effort", cx=x, cy=y, r=r, style=f"clip-path:inset({empty:.0f}% 0 0 0)"),
            tag("circle", "rim", cx=x, cy=y, r=r),
            tag("text", "name", html.escape(name), x=x, y=y + 0.36 * size, font_size=size),
        ]
        first = layout.tops[i] + layout.size
        parts += [text(line[i], x, first + layout.line * k, "fact") for k, line in enumerate(layout.lines)]
        button = {
            "role": "button",
            "tabindex": "0",
            "data_pick": str(i),
            "aria_label": f"Hire creator {i + 1}",
        }
        button["aria_pressed"] = "true" if effort else "false"
        style = _tinted(self.colors[i])
        return tag(
            "g", "disc works" if effort else "disc", "".join(parts), style=style, **button if hiring else {}
        )

    def _arrow(
        self, source: int, target: int, label: str, *, both: bool, bent: bool, heads: bool
    ) -> tuple[str, str, tuple[str, float, float]]:
        """Its classes, its shape, and its label with a place. It bends to miss its reverse, or a disc."""
        centres, radius = self.layout.centres, self.layout.radius
        start, end = centres[source], centres[target]
        length = max(float(np.hypot(*(end - start))), 1)
        along = (end - start) / length
        side = np.array([along[1], -along[0]])
        offsets = centres - start
        between = (offsets @ along > 1) & (offsets @ along < length - 1) & (abs(offsets @ side) < radius)
        blocked, paired = bool(self.names and between.any()), bent and not both
        # Round a disc, an arrow and its reverse both bend away from the writing, one further than the other.
        bend = (3.2 + (paired and source > target)) * radius if blocked else 60 * paired
        downward = blocked and self.layout.above[[source, target]].all()
        if (blocked or not paired) and (side[1] > 0) != downward:
            side = -side
        middle = (start + end) / 2 + side * bend
        tips, directions = [], []
        for centre in (start, end):
            directions.append((middle - centre) / max(np.hypot(*(middle - centre)), 1))
            tips.append(centre + directions[-1] * (radius + 7 * heads))
        parts = []
        for k in (0, 1):
            shown = heads and (k or both)
            wing = np.array([directions[k][1], -directions[k][0]]) * 9
            base = tips[k] + directions[k] * 18
            parts.append(
                tag("path", "head", d=f"M{_xy(tips[k])}L{_xy(base + wing)}L{_xy(base - wing)}z" * shown)
            )
            tips[k] = base if shown else tips[k]
        parts.append(tag("path", "shaft", d=f"M{_xy(tips[0])}Q{_xy(middle)} {_xy(tips[1])}"))
        clearance = 19 + abs(side[0]) * len(label) * self.layout.letter / 2
        x, y = (tips[0] + tips[1] + 2 * middle) / 4 + side * clearance
        ends = self.efforts[[source, target]] > 0
        live = ends.all() if both and not heads else ends.any() if both else ends[0]
        kind = "harm" if label.startswith(("−", "-")) else "missing" if label == "missing" else ""
        classes = f"link {kind} {'live' * bool(live)}"
        return classes, "".join(parts), ("" if label == "missing" else label, x, y)


def _xy(point: Floats) -> str:
    return f"{point[0]:.0f} {point[1]:.0f}"


def crowd(efforts: Floats, groups: Indices, colors: Indices, ringed: Any) -> str:
    """Dots in columns from the left, one block a group. A dot's area is its creator's effort."""
    blocks, parts = np.unique(groups), []
    width, height = (WIDTH - 60) / len(blocks) - 30 * (len(blocks) > 1), FLOOR - 66
    for k, group in enumerate(blocks):
        members = np.flatnonzero(groups == group)
        sizes = [(min(width / -(-len(members) // rows), height / rows), rows) for rows in range(1, 60)]
        step, rows = max(size for size in sizes if size[1] % 5 == 0 or len(members) < 40)
        column, row = np.divmod(np.arange(len(members)), rows)
        centre = WIDTH * (k + 0.5) / len(blocks)
        x, y = centre + step * (column - column[-1] / 2), 16 + height / 2 + step * (row - (rows - 1) / 2)
        levels = np.ceil(efforts[members] * 8 - 1e-9) / 8

        def dots(chosen: Any, kind: str, size: float, x: Floats = x, y: Floats = y) -> str:
            path = "".join(f"M{a:.1f} {b:.1f}h0" for a, b in zip(x[chosen], y[chosen], strict=True))
            return tag("path", kind, d=path, stroke_width=size)

        drawn = [dots(ringed[members], "marked", 1.2 * step), dots(levels < 1, "resting", 0.78 * step)]
        drawn += [
            dots(levels == each, "working", 0.78 * step * each**0.5) for each in np.unique(levels) if each
        ]
        count = f"{np.count_nonzero(levels):,} of {len(members):,} work"
        if len(blocks) == 1:
            drawn += [
                text("← low cost", 40, FLOOR - 16, "fact start soft"),
                text("high cost →", WIDTH - 40, FLOOR - 16, "fact end soft"),
            ]
        drawn.append(text(count, centre, FLOOR - 16, "fact count"))
        parts.append(tag("g", "crowd", "".join(drawn), style=_tinted(colors[members[0]])))
    return tag("g", "", "".join(parts))


@dataclass
class Slices:
    """A slice has an outline, which is reserved, and a fill, which is paid. Prices have no fill."""

    outlines: Floats
    fills: Floats | None
    colors: Indices
    names: Sequence[str]

    def draw(self, budget: float, room: float, title: str, summary: str) -> str:
        scale = BAR_LENGTH / max(room, budget)
        ends = BAR_LEFT + scale * np.append(0, np.minimum(self.outlines, 9).cumsum())
        ends = np.minimum(ends, WIDTH - 4)
        widths, limit = np.diff(ends), BAR_LEFT + scale * budget
        paid = 0 * widths if self.fills is None else np.minimum(scale * self.fills, widths)
        over = self.outlines.sum() > budget * BUDGET
        # The sum stands at the end of the bar, unless the bar's length can change.
        side = "end" if room <= 1 else "start"
        place = BAR_LEFT + (BAR_LENGTH if room <= 1 else LETTER * (len(title) + 2)), BAR_TOP - 14
        parts = [
            text(title, BAR_LEFT, BAR_TOP - 14, "fact start soft"),
            text(summary, *place, f"fact {side} {'bad' if over else 'soft'}"),
            self._box("track", BAR_LEFT, scale * budget),
            tag("g", "", (self._named if self.names else self._crowded)(ends, widths, paid)),
            self._box("overflow", limit, (ends[-1] - limit) * over),
            tag("rect", "limit", x=limit - 1.5, y=BAR_TOP - 6, width=3, height=BAR_HEIGHT + 12),
        ]
        return tag("g", "bar prices" if self.fills is None else "bar", "".join(parts))

    def _box(self, kind: str, x: float, width: float) -> str:
        return tag("rect", kind, x=x, y=BAR_TOP, width=max(width, 0), height=BAR_HEIGHT, rx=5)

    def _named(self, ends: Floats, widths: Floats, paid: Floats) -> str:
        parts = []
        for i, (left, width) in enumerate(zip(ends, widths, strict=False)):
            amount = short(self.outlines[i], 3 if self.fills is None else 2)
            if self.fills is not None and paid[i] < width - 0.1:
                amount = f"{short(self.fills[i], 2)} of {amount}"
            if LETTER * len(amount) > width:
                amount = ""
            # Her name stands in a small disc, so that it is not taken for an amount.
            badge, middle = max(32, LETTER * len(self.names[i][:5]) + 20), left + width / 2
            fits = width > badge + 6
            drawn = [
                self._box("reserved", left + 1.5, width - 3),
                self._box("paid", left + 1.5, min(paid[i], width - 3)),
                tag(
                    "rect", "badge", x=middle - badge / 2, y=BAR_TOP + 8, width=badge * fits, height=32, rx=16
                ),
                text(self.names[i][:5] * bool(fits), middle, BAR_TOP + 32, "fact owner"),
                text(amount, middle, BAR_TOP + BAR_HEIGHT + LINE, "fact"),
            ]
            parts.append(tag("g", "", "".join(drawn), style=_tinted(self.colors[i])))
        return "".join(parts)

    def _crowded(self, ends: Floats, widths: Floats, paid: Floats) -> str:
        """The slices are too thin to fill one by one, so what is paid is one sum, over an uncut bar."""
        parts = []
        for color in np.unique(self.colors):
            mine = self.colors == color
            left, cuts = ends[:-1][mine][0], ends[1:][mine & (widths > 3) & (self.fills is None)]
            drawn = [
                self._box("reserved", left, widths[mine].sum()),
                tag("path", "cuts", d="".join(f"M{x:.1f} {BAR_TOP}v{BAR_HEIGHT}" for x in cuts)),
                self._box("paid", left, paid[mine].sum()),
            ]
            parts.append(tag("g", "", "".join(drawn), style=_tinted(color)))
        return "".join(parts)
