"""A file that holds either a network or a saved game, for `ccs solve` and for uploads."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..instances.networks import network_game
from ..model.game import Game
from .advice import Advice, Spelling
from .games import game_from_json, is_saved_game
from .networks import File, parse_network
from .options import ReadOptions
from .storage import naming

if TYPE_CHECKING:
    import networkx as nx


class Source:
    """`drawn` names the values that `game` has to draw, as in "3 qualities and 5 costs"."""

    def __init__(self, content: nx.Graph | Game, name: str = "") -> None:
        self.content, self.name = content, name
        self.report = None if isinstance(content, Game) else content.graph.get("report")
        self.doubts: tuple[Advice, ...] = self.report.doubts if self.report else ()
        nodes = [] if isinstance(content, Game) else content.nodes.values()
        self.drawn = " and ".join(
            f"{count:,} {plural if count > 1 else key}"
            for key, plural in (("quality", "qualities"), ("cost", "costs"))
            if (count := sum(values.get(key) is None for values in nodes))
        )

    def game(self, **settings: Any) -> Game:
        """`network_game` with these settings, or the saved game as it is."""
        return self.content if isinstance(self.content, Game) else network_game(self.content, **settings)

    def describe(self, strength: float = 1, spelling: Spelling | None = None) -> str:
        """What was read, and what `game` has to draw. A caller with its own `spelling` shows the `doubts`."""
        if isinstance(self.content, Game):
            return f"Opened a saved game of {self.content.n:,} players. It is used as it was saved."
        if self.report:
            read = self.report.describe(spelling) if spelling else str(self.report)
        else:
            read = f"The network has {len(self.content):,} players and {self.content.size():,} edges."
        if strength == 0:
            read += " At strength 0 no edge carries a spillover, so none is shown."
        return f"{read} Drawn at random: {self.drawn}." if self.drawn else read


def open_source(file: File, nodes: File | None, options: ReadOptions) -> Source:
    if not is_saved_game(file.content):
        return Source(parse_network(file, nodes, options), file.name)
    with naming(file.name):
        if nodes is not None:
            raise ValueError("a saved game has its own qualities and costs, so it takes no node table")
        return Source(game_from_json(file.content), file.name)
