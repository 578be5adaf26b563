"""A story's beats at every setting, computed in advance for `ccs export`."""

import json
from itertools import product
from math import prod
from typing import Any

from ..figures.view import to_json
from ..panels.stored import Parts, Stored
from .story import Scene, Story

MAX_SETTINGS = 300


def stored_story(story: Story) -> Stored:
    spec, parts, scenes = json.loads(story._spec), Parts(), {}
    for described, scene in zip(spec["scenes"], story.scenes.values(), strict=True):
        stops = _stops(scene)
        settings = [dict(zip(stops, values, strict=True)) for values in product(*stops.values())]
        try:
            scenes[scene.name] = [(values, _packed(scene, values, parts)) for values in settings]
        except Exception as error:
            raise ValueError(f"scene {scene.name} failed ({type(error).__name__}: {error})") from error
        for key, control in described["controls"].items():
            control["fixed"] = len(stops[key]) == 1
            if control["kind"] in ("Slider", "Scale", "Seed"):
                control.update(kind="Scale", stops=sorted(stops[key]))
            elif control["kind"] == "Choice":
                control["options"] = [option for option in control["options"] if option[0] in stops[key]]
    return Stored(spec, json.loads(story._state), f'{{"scenes":{to_json(scenes)},"parts":{parts.as_json()}}}')


def _stops(scene: Scene) -> dict[str, list[Any]]:
    """Every value of each control. Where that is too many, the longest scale loses every second one."""
    stops = {key: list(scene.grid.get(key, each.choices)) for key, each in scene.controls.items()}
    while prod(map(len, stops.values())) > MAX_SETTINGS:
        longest = max(stops, key=lambda key: len(stops[key]))
        stops[longest] = stops[longest][::2]
    return {
        key: list(dict.fromkeys([control.default, *map(control.accept, stops[key])]))
        for key, control in scene.controls.items()
    }


def _packed(scene: Scene, values: dict[str, Any], parts: Parts) -> list[dict[str, int]]:
    beats = json.loads(to_json([beat.describe() for beat in scene.beats(**values)]))
    return [{key: parts.place(part) for key, part in beat.items()} for beat in beats]
