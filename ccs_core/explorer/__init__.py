"""The panel that every lesson uses. The names exported here are kept from release to release."""

from importlib import import_module
from types import ModuleType

from .panels.bet import Bet
from .panels.controls import Choice, Scale, Seed, Slider, Stepper, Text, Toggle, Upload
from .panels.exercise import Exercise
from .panels.panel import Panel
from .panels.tours import Tours
from .panels.view import Cell, Click, View

__all__ = [
    "Bet",
    "Cell",
    "Choice",
    "Click",
    "Exercise",
    "Panel",
    "Scale",
    "Seed",
    "Slider",
    "Stepper",
    "Text",
    "Toggle",
    "Tours",
    "Upload",
    "View",
]


def __getattr__(name: str) -> ModuleType:
    """Lessons import `inputs` from here. It needs networkx, which is too slow to load for every page."""
    if name != "inputs":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(".panels.inputs", __name__)
