"""The views of lesson 8's sandbox: who should be paid on a network, and how every algorithm fares."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...experiments.answer import Answer
from ...experiments.comparison import EVERYTHING, allocation_csv, comparisons
from ...experiments.hiring import with_redraws
from ...files.games import game_to_json
from ...files.network_or_game import Source
from ...model.game import Game
from ..figures import comparison as draw
from ..figures.view import View
from .uploads import as_control

ALGORITHM_NAMES = EVERYTHING
WORK_LIMIT = 2
LUCK = "The team is partly luck, as values were drawn at random."
REAL_VALUES = "For real values, add a node table to your own network."


def compared(
    source: Source, algorithm: str, *, seed: int, strength: float, **settings: Any
) -> Iterator[View]:
    """A view after each step. The picture is of `algorithm`, and the words are about the best shares."""
    game, redraws = with_redraws(source, seed, strength=strength, **settings)
    read, drawn, shown = source.describe(strength, as_control), source.drawn, None
    whose, unused = source.name[:40], _unused(source)
    order = dict.fromkeys([algorithm, "optimal", *EVERYTHING])
    for state in comparisons(game, order, work_limit=WORK_LIMIT, redraws=redraws):
        shown = next((entry for entry in state.entries.values() if entry.allocation), None)
        if not (shown and shown.allocation):
            continue
        answer = Answer(game, state)
        words = [f"{EVERYTHING[algorithm]} does not apply." * (shown.algorithm != algorithm), answer.missed]
        if drawn:
            late = "Further draws did not fit the time limit." * (state.progress == 1)
            words += [LUCK, answer.luck or late, answer.regulars(3), REAL_VALUES]
        yield View(
            [draw.outcome(game, f"{whose}. {shown.title}", shown.allocation), draw.who_matters(answer)],
            f"{whose}: {answer.headline}",
            " ".join(filter(None, [*words, read])),
            table=draw.verdicts(game, state),
            downloads={
                "allocation.csv": partial(allocation_csv, game, shown.allocation),
                "best.csv": partial(allocation_csv, game, answer.found),
                "game.json": partial(game_to_json, game),
            },
            progress=state.progress,
            unused=unused,
        )
    if not shown:
        raise ValueError(f"no algorithm applies: each {state.entries[algorithm].remark}")


def _unused(source: Source) -> list[str]:
    if isinstance(source.content, Game):
        return ["nodes", "direction", "strength", "cost_level", "seed"]
    return ["direction"] * (not source.content.is_directed()) + ["seed"] * (not source.drawn)
