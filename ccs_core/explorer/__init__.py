"""What lessons are made of: scenes, and panels. The names exported here are kept from release to release."""

from importlib import import_module
from types import ModuleType

from .course.tours import Tours
from .exercise import Exercise
from .figures.view import Cell, Click, View
from .panels.bet import Bet
from .panels.controls import Choice, Scale, Seed, Slider, Stepper, Team, Text, Toggle, Upload
from .panels.panel import Panel
from .room.rounds import Room, Round
from .scenes.beat import Beat, Card
from .scenes.chart import Chart
from .scenes.picture import Picture
from .scenes.proof import Proof, Step
from .scenes.story import Scene, Story

__all__ = [
    "Beat", "Bet", "Card", "Cell", "Chart", "Choice", "Click", "Exercise", "Panel", "Picture", "Proof",
    "Room", "Round", "Scale", "Scene", "Seed", "Slider", "Step", "Stepper", "Story", "Team", "Text", "Toggle",
    "Tours", "Upload", "View",
]  # fmt: skip


def __getattr__(name: str) -> ModuleType:
    """Lessons import `inputs` from here. It needs networkx, which is too slow to load for every page."""
    if name != "inputs":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module(".panels.inputs", __name__)
