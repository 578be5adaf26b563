"""The scripts and styles that pages load, all from installed files."""

from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

PLOTLY_ROUTE = "ccs/plotly.min.js"


def static(name: str) -> str:
    return (files(__package__) / "static" / name).read_text(encoding="utf-8")


def plotly_script() -> Path:
    """The copy of plotly.js in the plotly package, found without the cost of importing it."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ValueError("the plotly package is not installed")
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"
