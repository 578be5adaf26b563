"""Largest cliques from networkx, under a time limit, and the mechanism that each gives."""

import time
from collections.abc import Hashable
from contextlib import suppress
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from networkx.algorithms.clique import MaxWeightClique

from ..model.numbers import Floats

# networkx's branch and bound takes quadratic time before its first step.
BRANCHING_NODES = 500


class Clique(NamedTuple):
    nodes: list[Hashable]
    proved: bool


class _TimedSearch(MaxWeightClique):
    def __init__(self, graph: nx.Graph, deadline: float) -> None:
        super().__init__(graph, None)
        self.deadline = deadline

    def expand(self, *state: Any, **named: Any) -> None:
        if self.incumbent_nodes and time.monotonic() > self.deadline:
            raise TimeoutError
        super().expand(*state, **named)


def largest_clique(graph: nx.Graph, time_limit: float) -> Clique:
    """The largest clique of a simple undirected graph that turns up within `time_limit` seconds."""
    deadline = time.monotonic() + time_limit
    if len(graph) <= BRANCHING_NODES:
        search = _TimedSearch(graph, deadline)
        with suppress(TimeoutError, RecursionError):
            search.find_max_weight_clique()
            return Clique(search.incumbent_nodes, True)
        return Clique(search.incumbent_nodes, False)
    best: list[Hashable] = []
    for clique in nx.find_cliques(graph):
        best = max(best, clique, key=len)
        if time.monotonic() > deadline:
            return Clique(best, False)
    return Clique(best, True)


def clique_shares(graph: nx.Graph, clique: Clique) -> Floats:
    """Lemma 16: each of the k members gets 1/k."""
    members = set(clique.nodes)
    return np.array([node in members for node in graph]) / len(members)
