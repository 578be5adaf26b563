"""The controls with which a page takes a network file, and its account of how the file is read."""

from collections.abc import Mapping
from typing import Any

from ...files.advice import NeedsOption
from ...files.options import LAYOUTS, ReadOptions, as_text, from_text
from ...files.preview import ROLES, preview, with_role
from .controls import Choice, Control, Text, Toggle, Upload, by_label
from .view import Sheet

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
    "directed": Choice("Directed", SWITCH, **FOLDED),
    "comments": Choice("# comments", SWITCH, **FOLDED),
    "decimal": Choice("Decimal", {**AUTOMATIC, ".": "point", ",": "comma"}, **FOLDED),
    "encoding": Text("Encoding", hint="automatic", **FOLDED),
    "sheet": Text("Sheet", hint="automatic", **FOLDED),
}
as_control = by_label(READING)


def read_options(**settings: str) -> ReadOptions:
    """The values of the `READING` controls as options."""
    return from_text(settings)


def network_file(label: str) -> dict[str, Control]:
    """The controls `file` and `mine`. A preset for another network switches `mine` off. The file stays."""
    return {
        "file": Upload(label, ["mine", *READING], inspect=_sheet),
        "mine": Toggle("Use my file", True, when={"file": True}),
    }


def follow_upload(changed: set[str], other_network: str) -> dict[str, Any]:
    """A new file is used, and read with no options of the last. Choosing another network sets it aside."""
    if "file" in changed and not changed & READING.keys():
        return {"mine": True} | {key: control.default for key, control in READING.items()}
    return {"mine": False} if changed == {other_network} else {}


def _sheet(values: Mapping[str, Any], error: Exception | None) -> Sheet | None:
    if not (values["file"] and values["mine"]):
        return None
    shown = preview(values["file"], read_options(**{key: values[key] for key in READING}))
    roles = [
        [(role, {}), *((other, as_text(with_role(shown, k, other))) for other in ROLES if other != role)]
        for k, role in enumerate(shown.roles)
    ]
    choices = (
        [(label, as_text(options)) for label, options in error.choices]
        if isinstance(error, NeedsOption)
        else []
    )
    if not (shown.format or choices):
        return None
    name = values["file"].name[:80]
    title = f"Choose how to read {name}" if choices else f"{name}: {shown.format}"
    return Sheet(title, "" if choices else shown.evidence, shown.header or (), shown.rows, roles, choices)
