"""The tours: ours, and those in a `tours.toml` beside the notebooks. A tour only chooses among scenes."""

import html
import math
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import quote

from ..file_names import composed, stored_name

FILE, SHORT = "tours.toml", "-short"
OURS, RELEASED = Path(__file__).with_name(FILE), Path(__file__).with_name("released_tours.toml")
TOUR_KEYS = {"title": str, "about": str, "heading": str, "byline": str, "stops": list}
STOP_KEYS = {"page": str, "scene": str, "minutes": float, "optional": bool, "after": str, "chapter": str}
KINDS = {str: "text in quotes", list: "a list", float: "a number, 0 or more", bool: "true or false"}

Tour = dict[str, Any]
Stop = dict[str, Any]
Complain = Callable[[str], object]


def _refuse(problem: str) -> NoReturn:
    raise ValueError(problem)


def load_tours(folder: Path, complain: Complain = _refuse) -> dict[str, Tour]:
    """Ours, as far as the folder has their lessons, and its own. Every stop has the name of its `chapter`.

    A tour there that has one of our names and no title adds its stops to ours. `complain` hears of each
    stop or tour that is at fault, which is then left out.
    """
    pages = {composed(path.name) for path in folder.glob("*.ipynb")}
    released, tours = read_toml(RELEASED), read_toml(OURS)
    for tour in tours.values():
        tour["stops"] = _in_chapters([stop | {"ours": True} for stop in tour["stops"]])
    for name, tour in _own_tours(folder, pages, complain).items():
        if name in tours and "title" not in tour:
            for stop in tour.pop("stops"):
                if not _insert(stop, tours[name]["stops"], released.get(name, {}).get("order", [])):
                    complain(f"{FILE}: {name} has no scene called {stop['after']!r} to come after")
            tours[name] |= tour
        else:
            tours[name] = {"title": name, "about": "", **tour}
    for name, tour in list(tours.items()):
        tour["stops"] = [stop for stop in _in_chapters(tour["stops"]) if stop["page"] in pages]
        if (kept := [stop for stop in tour["stops"] if not stop.get("optional")]) != tour["stops"]:
            cut = {"title": f"{tour['title']}, cut short", "about": "", "stops": kept}
            tours.setdefault(name + SHORT, tour | cut)
    for name, tour in tours.items():
        if promised := released.get(name.removesuffix(SHORT)):
            tour["numbered"] = promised["numbered"]
            tour["left"] = _left(tour["stops"], promised["order"])
    return {name: tour for name, tour in tours.items() if tour["stops"]}


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(composed(path.read_text(encoding="utf-8-sig")))
    except FileNotFoundError:
        return {}
    except (OSError, ValueError) as error:
        raise ValueError(f"{path.name} cannot be read: {error}") from None


def _own_tours(folder: Path, pages: set[str], complain: Complain) -> dict[str, Tour]:
    def checked(stop: Any, what: str) -> Stop:
        fault = _fault(stop, STOP_KEYS)
        if not fault and stop.get("page") not in pages:
            fault = f"needs a notebook of this folder as its page, not {stop.get('page', '')!r}"
        if not fault:
            return stop
        complain(f"{FILE}: {what} {fault}")
        # Without a page it will be left out. Until then it begins its chapter, and others can come after it.
        words = stop.items() if isinstance(stop, dict) else ()
        return {key: value for key, value in words if isinstance(value, str)} | {"page": ""}

    try:
        written = read_toml(folder / FILE)
    except ValueError as error:
        written = {}
        complain(str(error))
    tours = {}
    for name, tour in written.items():
        if isinstance(tour, dict):
            # A copy of our released file has this.
            tour.pop("released_stops", None)
        if fault := _fault(tour, TOUR_KEYS):
            complain(f"{FILE}: the tour {name} {fault}")
            continue
        stops = enumerate(tour.get("stops", ()), start=1)
        tours[name] = tour | {"stops": [checked(stop, f"stop {place} of {name}") for place, stop in stops]}
    return tours


def _fault(table: Any, kinds: dict[str, Any]) -> str:
    if not isinstance(table, dict):
        return f"must be a table, not {table!r}"
    for key, value in table.items():
        if key not in kinds:
            return f"cannot have {key} = {value!r}. It takes {', '.join(kinds)}"
        number = isinstance(value, int | float) and 0 <= value < math.inf
        if not (number if kinds[key] is float else isinstance(value, kinds[key])):
            return f"cannot have {key} = {value!r}, which must be {KINDS[kinds[key]]}"
    return ""


def _in_chapters(stops: list[Stop]) -> list[Stop]:
    """A stop that begins no chapter is in that of the stop before it."""
    chapter = ""
    for stop in stops:
        chapter = stop.setdefault("chapter", chapter)
    return stops


def _insert(stop: Stop, stops: list[Stop], released: list[str]) -> bool:
    """After the scene that it names and whatever was put there before, or else before the summary."""
    place = len(stops) - 1
    if "after" in stop:
        stop["after"] = after = _left(stops, released).get(stop["after"], stop["after"])
        named = [k for k, each in enumerate(stops) if after in (each.get("after"), each.get("scene"))]
        if not named:
            return False
        place = named[-1] + 1
    stops.insert(place, stop)
    return True


def _left(stops: list[Stop], released: list[str]) -> dict[str, str | None]:
    """For each released scene that has left the tour, the scene that it would now follow.

    That is the nearest one before it in the released order that has stayed, though never the summary.
    """
    scenes = [stop.get("scene") for stop in stops]
    left, before = {}, next(iter(scenes), None)
    for scene in released:
        if scene not in scenes:
            left[scene] = before
        elif scene != scenes[-1]:
            before = scene
    return left


class Tours:
    """Displays a link that starts each tour: ours, and those of a `tours.toml` beside the notebook.

    End a cell with `Tours()`. A stop or a tour that is at fault is left out, and a message says why.

    >>> import contextlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    ...     Path("mine.ipynb").touch()
    ...     _ = Path("tours.toml").write_text('''
    ...         [talk]
    ...         title = "My talk"
    ...         stops = [{ page = "mine.ipynb", chapter = "The idea", minutes = 5 }]''')
    ...     print(Tours())
    My talk: mine.ipynb#tour=talk
    """

    def __repr__(self) -> str:
        problems: list[str] = []
        tours = load_tours(Path.cwd(), problems.append)
        return "\n".join(
            [*(f"{tour['title']}: {_address(name, tour)}" for name, tour in tours.items()), *problems]
        )

    def _repr_markdown_(self) -> str:
        problems: list[str] = []
        tours = load_tours(Path.cwd(), problems.append)

        def link(name: str, words: str) -> str:
            return f'<a href="{_address(name, tours[name])}">{html.escape(words)}</a>'

        cards = (
            f"<p>{link(name, tour['title'])} {html.escape(tour['about'])} "
            f"{link(name + SHORT, 'A shorter cut') if name + SHORT in tours else ''}</p>"
            for name, tour in tours.items()
            if not (name.endswith(SHORT) and name.removesuffix(SHORT) in tours)
        )
        alerts = (f'<p class="ccs-failed" role="alert">{html.escape(each)}.</p>' for each in problems)
        # A blank line would end the HTML, and what follows it would be read as Markdown.
        return " ".join(f'<div class="ccs-tours">{"".join(cards)}</div>{"".join(alerts)}'.split())


def _address(name: str, tour: Tour) -> str:
    return f"{quote(stored_name(Path.cwd(), tour['stops'][0]['page']) or '')}#tour={quote(name)}"
