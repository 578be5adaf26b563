"""Rewrite the tables of seminar.md from the tours and their scenes: python -m docs.write_tours"""

import io
import re
from contextlib import redirect_stdout
from functools import cache
from itertools import accumulate
from pathlib import Path

from ccs_core.explorer import Scene, Story
from ccs_core.explorer.course.offstage import load_lesson
from ccs_core.explorer.course.tours import OURS, SHORT, load_tours, read_toml

PAGE = Path(__file__).with_name("seminar.md")
NOTEBOOKS = PAGE.parents[1] / "notebooks"
TOUR = re.compile(r"### .*\n\n(?:\|.*\n)+\n")


@cache
def scenes_of(page: str) -> dict[str, Scene]:
    with redirect_stdout(io.StringIO()):
        widgets, _ = load_lesson(NOTEBOOKS, page)
    return {name: scene for each in widgets if isinstance(each, Story) for name, scene in each.scenes.items()}


def plan(name: str) -> str:
    """A tour as a table. If it has a short form, the second column is that one's clock."""
    tours = load_tours(NOTEBOOKS)
    stops, cut = tours[name]["stops"], name + SHORT in tours
    starts = accumulate((stop["minutes"] for stop in stops), initial=0)
    short = accumulate((stop["minutes"] * (not stop.get("optional")) for stop in stops), initial=0)
    noted = name == "seminar"
    header = f"| Minute |{' In one hour |' * cut} Scene |{' Notes |' * noted}"
    rows = [header, "|--:" * (1 + cut) + "|:--" * (1 + noted) + "|"]
    chapter = ""
    for stop, start, early in zip(stops, starts, short, strict=False):
        if stop["chapter"] != chapter:
            chapter = stop["chapter"]
            rows.append(f"{'| ' * (1 + cut)}| **{chapter}** |{' |' * noted}")
        scene = scenes_of(stop["page"])[stop["scene"]]
        clock = (" skip |" if stop.get("optional") else f" {early:g} |") * cut
        link = f"../notebooks/{stop['page']}#tour={name}&lesson={stop['page']}&scene={scene.name}"
        rows.append(f"| {start:g} |{clock} [{scene.title}]({link}) |" + f" {scene.notes} |" * noted)
    return "\n".join(rows) + "\n"


def rewritten() -> str:
    """The page's text before and after its tables stays. Between them stands each of our tours."""
    before, *_, after = TOUR.split(PAGE.read_text(encoding="utf-8"))
    tours = load_tours(NOTEBOOKS)
    # The longest is the one that a teacher looks for.
    names = sorted(read_toml(OURS), key=lambda name: -len(tours[name]["stops"]))
    return before + "".join(f"### {tours[name]['title']}\n\n{plan(name)}\n" for name in names) + after


if __name__ == "__main__":
    PAGE.write_text(rewritten(), encoding="utf-8")
