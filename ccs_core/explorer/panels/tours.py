"""The guided tours. `tours.toml` is their one source: for the pages, the start page and docs/seminar.md."""

import tomllib
from importlib.resources import files
from itertools import accumulate
from typing import Any


def load_tours() -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "tours.toml").read_text(encoding="utf-8"))


def plan(name: str, folder: str = "") -> str:
    """A tour as a Markdown table. Each link starts the tour at its stop, wherever the pages are served."""
    stops = load_tours()[name]["stops"]
    ends = [0, *accumulate(stop["minutes"] for stop in stops)]
    rows = [
        f"| {ends[k]}–{ends[k + 1]} | [{stop['title']}]({folder}{stop['page']}#tour={name}&stop={k + 1}) "
        f"| {stop['point']} |"
        for k, stop in enumerate(stops)
    ]
    return "\n".join(["| Minutes | Stop | The point |", "|:--|:--|:--|", *rows])


class Tours:
    """Displays each tour with a link that starts it, and its stops folded away."""

    def _repr_markdown_(self) -> str:
        return "\n\n".join(
            f"**[{tour['title']}]({tour['stops'][0]['page']}#tour={name}&stop=1)**. {tour['about']}\n\n"
            f"<details><summary>Its {len(tour['stops'])} stops</summary>\n\n{plan(name)}\n\n</details>"
            for name, tour in load_tours().items()
        )
