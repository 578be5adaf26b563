"""Where every reader puts its players and edges, so that all are merged and reported alike."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .limits import MAX_EDGES, MAX_PLAYERS, within

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class ReadOptions:
    """Settings for what a file leaves open. `None` lets the file decide."""

    directed: bool | None = None
    encoding: str | None = None
    layout: str | None = None
    header: bool | None = None
    decimal: str | None = None
    weight: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for name in ("encoding", "weight", "sheet"):
            if not isinstance(getattr(self, name), str | None):
                raise ValueError(f"{name} must be text, not {getattr(self, name)!r}")
        allowed = {
            "directed": (True, False),
            "header": (True, False),
            "layout": ("edges", "matrix"),
            "decimal": (".", ","),
        }
        for name, values in allowed.items():
            if getattr(self, name) not in (None, *values):
                raise ValueError(
                    f"{name} must be {values[0]!r} or {values[1]!r}, not {getattr(self, name)!r}"
                )


@dataclass(frozen=True)
class ReadReport:
    """What was read, what was merged or removed, and `notes` on everything assumed or left out."""

    format: str
    players: int
    edges: int
    directed: bool
    self_loops: int
    repeats: int
    notes: tuple[str, ...]

    def __str__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return (
            f"Read {self.players:,} players and {self.edges:,} {kind} edges ({self.format}). "
            f"Self-loops removed: {self.self_loops:,}. "
            f"Repeats merged: {self.repeats:,}. {' '.join(self.notes)}"
        ).strip()


class Builder:
    """Collects a network. `directed` is what the file says of edges that don't say themselves."""

    def __init__(self, options: ReadOptions) -> None:
        self.options, self.format = options, ""
        self.directed: bool | None = None
        self.players: dict[str, dict[str, float]] = {}
        self.edges: list[tuple[str, str, float | None, bool | None]] = []
        self.notes: list[str] = []

    def note(self, text: str | None) -> None:
        if text and text not in self.notes:
            self.notes.append(text)

    def player(self, name: str) -> dict[str, float]:
        """The player's quality and cost, adding her if she is new."""
        return self.players.setdefault(name, {})

    def numbered_players(self, count: int) -> None:
        within(count, MAX_PLAYERS, "players")
        for number in range(1, count + 1):
            self.player(str(number))

    def edge(
        self, source: str, target: str, weight: float | None = None, directed: bool | None = None
    ) -> None:
        self.player(source)
        self.player(target)
        self.edges.append((source, target, weight, directed))
        within(len(self.edges), MAX_EDGES, "edges")

    def expect_edges(self, declared: int) -> None:
        if declared != len(self.edges):
            self.note(f"The file declares {declared:,} edges but lists {len(self.edges):,}.")

    def rename(self, labels: dict[str, str]) -> None:
        """Call players by their labels, unless that would merge two of them."""
        names = {player: labels.get(player, "").strip() or player for player in self.players}
        if len(set(names.values())) < len(names):
            self.note("Some labels repeat, so players go by their ids.")
        elif labels:
            self.players = {names[player]: values for player, values in self.players.items()}
            self.edges = [(names[u], names[v], weight, directed) for u, v, weight, directed in self.edges]

    def graph(self) -> nx.Graph:
        import networkx as nx

        if not self.players:
            raise ValueError("the file holds no players")
        within(len(self.players), MAX_PLAYERS, "players")
        directed, weights, self_loops, repeats = self._merged()
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_nodes_from(self.players.items())
        graph.add_weighted_edges_from((u, v, weight) for (u, v), weight in weights.items())
        graph.graph["report"] = ReadReport(
            self.format, len(graph), len(weights), directed, self_loops, repeats, tuple(self.notes)
        )
        return graph

    def _merged(self) -> tuple[bool, dict[tuple[str, str], float], int, int]:
        """Weights of repeated edges add up. Repeats without a weight count once."""
        default = self.directed is not False
        kinds = {default if edge[3] is None else edge[3] for edge in self.edges} or {default}
        directed = True in kinds if self.options.directed is None else self.options.directed
        mixed = len(kinds) == 2 and self.options.directed is None
        if mixed:
            self.note("Directed and undirected edges are mixed: each undirected one counts both ways.")
        if self.options.directed is None and self.directed is None and all(e[3] is None for e in self.edges):
            self.note("The file gives no direction, so each edge is taken to help its target.")

        weights: dict[tuple[str, str], float] = {}
        unweighted: set[tuple[str, str]] = set()
        self_loops = repeats = 0
        for u, v, weight, one_way in self.edges:
            if u == v:
                self_loops += 1
                continue
            pairs = [(v, u) if not directed and (v, u) in weights else (u, v)]
            if mixed and not (default if one_way is None else one_way):
                pairs.append((v, u))
            for pair in pairs:
                repeats += pair in weights
                if weight is None and pair not in unweighted:
                    unweighted.add(pair)
                    weights[pair] = weights.get(pair, 0.0) + 1
                elif weight is not None:
                    weights[pair] = weights.get(pair, 0.0) + weight
        if unweighted and any(edge[2] is not None for edge in self.edges):
            self.note(f"Edges without a weight, counted as 1: {len(unweighted):,}.")
        return directed, weights, self_loops, repeats
