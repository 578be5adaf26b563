"""The one picture of the course: creators as discs filled by effort, and under them the bar of attention."""

import html
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ...design.allocation import prices_of
from ...model.game import Game, profile
from ...model.mechanisms import Mechanism, fitted, guarded, kind_of
from ...model.numbers import BUDGET, Floats
from ...model.quality import GraphQuality
from ..assets import static
from ..figures.theme import short
from . import drawing
from .layout import HEIGHT, SIZES, WIDTH, Layout, usual_places

MAX_NAMED = 12
CLIPPED = r"""<clipPath id="c\2" clipPathUnits="objectBoundingBox"><rect y="\2e-2" width="1" height="1"/>
</clipPath>\1clip-path="url(#c\2)" """
# A line of writing: the name of each fact in it, and its words for each creator.
Line = dict[str, list[str]]


@dataclass(frozen=True, eq=False)
class Picture:
    """The `game` at these `efforts`: a disc for each creator, filled by her effort. More than twelve creators
    become dots, in order of cost.

    The `bar` under them is the platform's attention. It is cut by a mechanism, or into the workers' "prices",
    or is "empty". Its length is the `budget`, on a scale that has `room` for so much.

    `show` lists the lines written by each disc, each naming some of q, c, effort, quality, cost, attention,
    utility, share and price. `notes` adds one more line, and `names` replaces the numbers in the discs. Where
    there is no room for every fact, the last are left out, and the picture says so.

    `places` are (x, y) on any scale. `arrows` maps (from, to) to a label, and replaces those of the game:
    a label that starts with a minus is harm, and "missing" is an absent link. Those `ringed` stand out.
    `groups` splits a crowd in two. With `hiring`, a click on a disc changes the scene's `Team`.

    >>> import ccs_core as ccs
    >>> "quality 0.5" in Picture(ccs.tullock_example(), [1, 1], ccs.Tullock(), show=["q c", "quality"]).svg()
    True
    """

    game: Game
    efforts: ArrayLike
    bar: Mechanism | str | None = None
    _: KW_ONLY
    show: Sequence[str] = ()
    notes: Sequence[str] = ()
    names: Sequence[str] = ()
    places: ArrayLike | None = None
    arrows: Mapping[tuple[int, int], str] | None = None
    ringed: Collection[int] = ()
    groups: Sequence[int] | None = None
    budget: float = 1
    room: float = 1
    hiring: bool = False

    def __post_init__(self) -> None:
        profile(self.game, self.efforts)
        if isinstance(self.show, str):
            object.__setattr__(self, "show", [self.show])
        if not isinstance(self.bar, str | None):
            object.__setattr__(self, "bar", fitted(self.game, self.bar))
        elif self.bar not in (None, "prices", "empty"):
            raise ValueError(f'bar must be a mechanism, "prices" or "empty", not {self.bar!r}')
        for name in ("notes", "names", "places", "groups"):
            if (given := getattr(self, name)) is not None and len(given) not in (0, self.game.n):
                raise ValueError(f"{name} must have {self.game.n} entries, one a creator, not {len(given)}")

    def _repr_html_(self) -> str:
        return f'<style>{static("picture.css")}</style><div style="max-width: 560px">{self.svg()}</div>'

    def save(self, path: str | Path) -> None:
        """Write an SVG file for slides. Only browsers know CSS variables, :is and inset, so it has none."""
        css = static("picture.css").partition("@media")[0].replace("inherit", "sans-serif")
        for name, color in re.findall(r"(--\w+)[:,] [^#]*(#\w+)", css):
            css = re.sub(rf"var\({name}\b.*?\)", color, css)
        css = re.sub(r"(.*):is\((.*?)\)(.*)", lambda m: m[1] + m[2].replace(", ", m[3] + m[1]) + m[3], css)
        svg = self.svg().replace(">", f' xmlns="http://www.w3.org/2000/svg"><style>{css}</style>', 1)
        svg = re.sub(r'(<circle [^>]*)style="clip-path:inset\((\d+)[^"]*"', CLIPPED, svg)
        Path(path).write_text(re.sub(r"[\0-\x1f]", " ", svg), encoding="utf-8")

    def svg(self, *, wordless: bool = False) -> str:
        game, x = self.game, profile(self.game, self.efforts)
        names = [*map(str, self.names)] or [*map(game.name, range(game.n))]
        small = game.n <= MAX_NAMED
        order = np.arange(game.n) if small else np.argsort(game.cost.rates, kind="stable")
        groups = np.zeros(game.n, dtype=int) if self.groups is None else np.asarray(self.groups, dtype=int)
        colors = np.arange(game.n) if small else np.full(game.n, -1) if self.groups is None else groups
        if small or self.places is not None:
            layout, left_out = self._layout([] if wordless else self._lines(x), named=small)
            discs = drawing.Discs(layout, x, colors, names if small else [])
            arrows = self._arrows(labelled=small) if self.arrows is None else self.arrows
            creators = discs.draw(arrows, self.ringed, left_out, hiring=self.hiring)
        else:
            creators = drawing.crowd(
                x[order], groups[order], colors[order], np.isin(order, list(self.ringed))
            )
        bar, said = "", f"{np.count_nonzero(x)} of {game.n} creators work."
        if self.bar is not None:
            order = order[np.argsort(groups[order], kind="stable")]
            outlines, fills, words = self._slices(x)
            slices = drawing.Slices(
                outlines[order],
                None if fills is None else fills[order],
                colors[order],
                names if small else [],
            )
            bar, said = slices.draw(self.budget, self.room, *words), f"{said} {words[0]}. {words[1]}"
        drawn = drawing.without_words(creators + bar) if wordless else creators + bar
        return (
            f'<svg class="ccs-picture" viewBox="0 0 {WIDTH} {HEIGHT}" '
            f'role="{"group" if self.hiring else "img"}" aria-label="{html.escape(said)}">{drawn}</svg>'
        )

    def _layout(self, lines: list[Line], *, named: bool) -> tuple[Layout, list[str]]:
        """The first layout that is legible, and the facts that it leaves out."""
        given = None if self.places is None else [np.asarray(self.places, dtype=float).reshape(-1, 2)]
        for words, size, left_out in _ever_smaller(lines):
            for places in given or usual_places(self.game.n):
                if (layout := Layout(places, words, size, named)).is_legible():
                    return layout, left_out
        return layout, left_out

    def _arrows(self, *, labelled: bool) -> dict[tuple[int, int], str]:
        if not isinstance(self.game.quality, GraphQuality):
            return {}
        g = sparse.coo_array(self.game.quality.spillovers)
        labelled = labelled and any(set(line.split()) & {"q", "quality"} for line in self.show)
        return {
            (int(j), int(i)): f"g = {short(v)}" * labelled
            for i, j, v in zip(g.row, g.col, g.data, strict=True)
        }

    def _lines(self, x: Floats) -> list[Line]:
        lines = [
            {name: [_said(name, value) for value in self._fact(name, x)] for name in line.split()}
            for line in self.show
        ]
        return [*lines, {"the notes": [*map(str, self.notes)]}] if len(self.notes) else lines

    def _fact(self, name: str, x: Floats) -> Floats:
        game, bar = self.game, self.bar
        quality: Any = game.quality
        facts = {
            "c": lambda: game.cost.rates,
            "effort": lambda: x,
            "quality": lambda: game.quality(x),
            "cost": lambda: game.cost(x),
        }
        if isinstance(quality, GraphQuality):
            facts["q"] = lambda: quality.intrinsic
            facts["price"] = lambda: game.cost.rates / quality.slopes(x)
        if not isinstance(bar, str | None):
            facts["attention"] = lambda: self._paid(x)
            facts["utility"] = lambda: self._paid(x) - game.cost(x)
        if (shares := getattr(bar, "shares", None)) is not None:
            facts["share"] = lambda: shares
        if name not in facts:
            raise ValueError(f"this picture can show {', '.join(facts)}, but not {name!r}")
        with np.errstate(divide="ignore"):
            return facts[name]()

    def _slices(self, x: Floats) -> tuple[Floats, Floats | None, tuple[str, str]]:
        """What is reserved, what is paid, and the bar's title and sum in words."""
        bar, title = self.bar, f"Attention: {short(self.budget)} in all"
        if not isinstance(bar, str | None) and kind_of(bar) == "ProvisionalAllocation":
            paid = self._paid(x)
            return self.budget * self._fact("share", x), paid, (title, f"{short(paid.sum(), 2)} paid out")
        if bar != "prices":
            paid = 0 * x if bar == "empty" else self._paid(x)
            return paid, paid, (title, "")
        prices = prices_of(self.game, x > 0)
        fits = "" if prices.sum() <= self.budget * BUDGET else ", too much"
        return prices, None, (f"Budget: {short(self.budget)}", f"Prices: {short(prices.sum())}{fits}")

    def _paid(self, x: Floats) -> Floats:
        assert not isinstance(self.bar, str | None)
        return self.budget * guarded(self.bar).attention(self.game.quality(x))


def _ever_smaller(lines: list[Line]) -> Iterator[tuple[list[list[str]], int, list[str]]]:
    """The lines as given or with one fact each, then the same in smaller writing, then with fewer facts.

    Each comes with its size of writing, and the facts that it leaves out.
    """
    facts = [fact for line in lines for fact in line.items()]
    for size in SIZES:
        yield (
            [[", ".join(each) for each in zip(*line.values(), strict=True)] for line in lines if line],
            size,
            [],
        )
        yield [words for _, words in facts], size, []
    for kept, size in product(reversed(range(len(facts))), SIZES):
        yield [words for _, words in facts[:kept]], size, [name for name, _ in facts[kept:]]


def _said(name: str, value: float) -> str:
    """A game's own numbers and its prices are checked by hand, so they get a third figure."""
    return f"{name} = {short(value)}" if len(name) == 1 else f"{name} {short(value, 2 + (name == 'price'))}"
