"""The controls with which a page takes a network file, and its account of how the file is read."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ...files.advice import Answer, NeedsOption
from ...files.network_or_game import open_source
from ...files.options import LAYOUTS, ReadOptions, as_text, from_text
from ...files.preview import Preview, preview
from ...files.report import doubt_line
from ..figures.view import Sheet
from .controls import Choice, Control, Text, Toggle, Upload, by_label

# What a reader may choose. A column can also be "direction", "names" (of players) or "entries" (of a matrix).
ROLES = ("source", "target", "weight", "unused")
AUTOMATIC = {"auto": "automatic"}
SWITCH = {**AUTOMATIC, "yes": "yes", "no": "no"}
FOLDED: dict[str, Any] = {"half": True, "group": "If a file is misread"}
READING: dict[str, Control] = {
    "layout": Choice("Layout", {**AUTOMATIC, **LAYOUTS}, **FOLDED),
    "header": Choice("Header", SWITCH, **FOLDED),
    "source": Text("Source column", hint="automatic", **FOLDED),
    "target": Text("Target column", hint="automatic", **FOLDED),
    "weight": Text("Weight column", hint="or none", **FOLDED),
    "negative": Choice("Below zero", {"auto": "ask", "drop": "drop"}, **FOLDED),
    "blank": Choice("Blank weights", {**AUTOMATIC, "drop": "drop", "keep": "count 1"}, **FOLDED),
    "directed": Choice("Directed", SWITCH, **FOLDED),
    "comments": Choice("# comments", SWITCH, **FOLDED),
    "decimal": Choice("Decimal", {**AUTOMATIC, ".": "point", ",": "comma"}, **FOLDED),
    "encoding": Text("Encoding", hint="automatic", **FOLDED),
    "sheet": Text("Sheet", hint="automatic", **FOLDED),
}
as_control = by_label(READING)
# A lesson reads the upload, and its sheet then asks the same reading for its doubts.
opened = lru_cache(maxsize=1)(open_source)


def read_options(**settings: str) -> ReadOptions:
    """The values of the `READING` controls as options."""
    return from_text(settings)


def network_file(label: str) -> dict[str, Control]:
    """The controls `file` and `mine`. A preset for another network switches `mine` off. The file stays."""
    return {
        "file": Upload(label, list(READING), inspect=_sheet),
        "mine": Toggle("Use my file", True, when={"file": True}),
    }


def follow_upload(changed: set[str], other_network: str) -> dict[str, Any]:
    """A new file is used, and read with no options of the last. Choosing another network sets it aside."""
    if "file" in changed:
        return {"mine": True} | {key: READING[key].default for key in READING.keys() - changed}
    return {"mine": False} if changed == {other_network} else {}


def _sheet(values: Mapping[str, Any], error: Exception | None) -> Sheet | None:
    if not (values["file"] and values["mine"]):
        return None
    file, options = values["file"], read_options(**{key: values[key] for key in READING})
    shown = preview(file, options)
    roles = [
        [(role, {}), *((other, as_text(with_role(shown, k, other))) for other in ROLES if other != role)]
        for k, role in enumerate(shown.roles)
    ]
    choices = _buttons(error.choices) if isinstance(error, NeedsOption) else []
    if not (shown.format or choices):
        return None
    title = f"Choose how to read {file.name[:80]}" if choices else f"{file.name[:80]}: {shown.format}"
    doubts = []
    # A lesson need not have read the file, so it may still be refused here.
    with suppress(ValueError):
        found = () if error else opened(file, values.get("nodes"), options).doubts
        doubts = [(doubt_line(doubt, as_control, choices=False), _buttons(doubt.choices)) for doubt in found]
    evidence = "" if choices else shown.evidence
    return Sheet(title, evidence, shown.header or (), shown.rows, roles, choices, doubts)


def with_role(shown: Preview, column: int, role: str) -> dict[str, Any]:
    """The options to set so that `column`, counted from 0, has one of `ROLES`.

    The column that had the role gets this one's in exchange. If that leaves no source or no target,
    the first free column becomes it. A table that is no list is from then on read as an edge list.
    """
    places = {name: shown.roles.index(name) for name in ROLES[:3] if name in shown.roles}
    exchanged = {name: places.get(role) if k == column else k for name, k in places.items()} | {role: column}
    places = {name: k for name, k in exchanged.items() if name != "unused" and k is not None}
    for end in sorted({"source", "target"} - places.keys()):
        free = set(range(len(shown.roles))) - {*places.values(), column}
        places[end] = min(free) if free else places.pop("weight", column)
    chosen = {name: f"column {place + 1}" for name, place in places.items()}
    stays = role in ROLES[:2] if shown.layout == "adjacency" else "source" in shown.roles
    return {"layout": shown.layout if stays else "edges", "weight": False, **chosen}


def _buttons(choices: Iterable[Answer]) -> list[tuple[str, dict[str, str]]]:
    return [(label, as_text(options)) for label, options in choices]
