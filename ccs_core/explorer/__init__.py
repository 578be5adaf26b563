"""The panel that every lesson uses. The names exported here are kept from release to release."""

from .controls import Choice, Scale, Seed, Slider, Stepper, Text, Toggle, Upload
from .panel import Panel
from .view import Cell, Click, View

__all__ = [
    "Cell",
    "Choice",
    "Click",
    "Panel",
    "Scale",
    "Seed",
    "Slider",
    "Stepper",
    "Text",
    "Toggle",
    "Upload",
    "View",
]
