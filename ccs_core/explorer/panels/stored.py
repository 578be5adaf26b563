"""A panel's states, computed in advance by the code of the live page, for `ccs export`."""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import Any, NamedTuple

from ..figures.view import to_json
from .controls import Stepper
from .panel import Panel
from .presenter import Values

MAX_STEPS = 40


class Stored(NamedTuple):
    """The `spec` and the opening `state` go into the page. All the states are `data`, which loads later."""

    spec: dict[str, Any]
    state: Any
    data: str


class Parts:
    """Neighbouring states share most of their traces and layouts, so each of those is stored once."""

    def __init__(self) -> None:
        self._places: dict[str, int] = {}

    def place(self, part: Any) -> int:
        return self._places.setdefault(to_json(_rounded(part)), len(self._places))

    def as_json(self) -> str:
        return f"[{','.join(self._places)}]"


def stored(panel: Panel, linked: Iterable[Values] = ()) -> Stored:
    """The defaults, presets, bet and grid of the panel, and the settings that are `linked` to."""
    presenter, spec = panel._presenter, json.loads(panel._spec)
    steppers = [key for key, control in panel.controls.items() if isinstance(control, Stepper)]
    states: dict[str, dict[str, Any]] = {}

    def visit(settings: Values) -> dict[str, Any]:
        values = presenter.defaults | {key: panel.controls[key].accept(v) for key, v in settings.items()}
        if (name := to_json(values)) not in states:
            presenter.restore(settings)
            presenter.wait()
            if presenter.error is not None:
                raise ValueError(f"panel {panel.name} failed at {settings}: {presenter.error}")
            states[name] = json.loads(panel._state)
            states[name]["view"]["downloads"] = []
        return states[name]

    opening = visit({}) | {"answer": json.loads(to_json(panel.bet and panel.bet.settled()))}
    named = [{}, *panel.presets.values(), *([dict(panel.bet.shows)] if panel.bet else [])]
    for settings in [*named, *linked, *_on_grid(panel.grid, [] if presenter.streams else named)]:
        visit(settings)
    for settings, key in product(named, steppers):
        for step in [*range(min(visit(settings)["view"]["steps"], MAX_STEPS)), Stepper.value]:
            visit({**settings, key: step})

    for key, control in spec["controls"].items():
        found = {state["values"][key] for state in states.values()}
        if key not in panel.grid:
            control["fixed"] = key not in steppers
        elif control["kind"] == "Choice":
            control["options"] = [option for option in control["options"] if option[0] in found]
        elif control["kind"] != "Toggle":
            control.update(kind="Scale", stops=sorted(found))
    return Stored(spec, opening, _packed(states.values()))


def _on_grid(grid: Mapping[str, Iterable[Any]], presets: list[Values]) -> Iterator[Values]:
    """Every combination at the defaults, and one control at a time from each of the `presets`."""
    yield from (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))
    yield from ({**preset, key: value} for preset in presets for key in grid for value in grid[key])


def _packed(states: Iterable[dict[str, Any]]) -> str:
    parts = Parts()
    shared = parts.place

    def packed(view: dict[str, Any]) -> dict[str, Any]:
        figures = [
            {"data": [*map(shared, each["data"])], "layout": shared(each.get("layout", {}))}
            for each in view["figures"]
        ]
        return view | {"figures": figures, "table": shared(view["table"])}

    listed = to_json([{"values": state["values"], "view": packed(state["view"])} for state in states])
    return f'{{"states":{listed},"parts":{parts.as_json()}}}'


def _rounded(value: Any) -> Any:
    """No screen shows more than six figures of a coordinate."""
    if isinstance(value, dict):
        return {key: _rounded(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_rounded(each) for each in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value
