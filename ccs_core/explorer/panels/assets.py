"""The scripts and styles that pages load, all from installed files."""

import json
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

from .tours import load_tours

PLOTLY_ROUTE = "ccs/plotly.min.js"
SCRIPTS = ("dom.js", "link.js", "plots.js", "controls.js", "upload.js", "bet.js", "present.js", "panel.js")


def static(name: str) -> str:
    return (files(__package__) / "static" / name).read_text(encoding="utf-8")


def script(entry: str) -> str:
    """The panel's files as one. The `entry` ties it to a kernel, or to the states of an export."""
    return "\n".join([f"const TOURS = {json.dumps(load_tours())};", *map(static, (*SCRIPTS, entry))])


def styles() -> str:
    return static("panel.css") + static("modes.css")


def plotly_script() -> Path:
    """The copy of plotly.js in the plotly package, found without the cost of importing it."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ValueError("the plotly package is not installed")
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"
