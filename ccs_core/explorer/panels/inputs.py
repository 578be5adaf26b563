"""From the controls of a page to the graph or game that they describe. Reading and solving are cached."""

import re
from dataclasses import replace
from functools import lru_cache

import networkx as nx

from ...files.network_or_game import Source
from ...files.networks import File
from ...files.options import ReadOptions
from .compared import ALGORITHM_NAMES, compared
from .uploads import READING, as_control, follow_upload, network_file, opened, read_options

# Lessons take these from here too.
__all__ = [
    "ALGORITHM_NAMES",
    "READING",
    "as_control",
    "compared",
    "follow_upload",
    "network_file",
    "read_options",
]

NETWORKS = {
    "karate": ("Zachary's karate club", nx.karate_club_graph),
    "florentine": ("Florentine families", nx.florentine_families_graph),
    "davis": ("Davis's Southern women", nx.davis_southern_women_graph),
    "miserables": ("Les Misérables", nx.les_miserables_graph),
}
NETWORK_NAMES = {key: name for key, (name, _) in NETWORKS.items()}


def _counted_from_one(graph: nx.Graph) -> nx.Graph:
    return nx.relabel_nodes(graph, lambda node: str(node + 1 if isinstance(node, int) else node))


@lru_cache(maxsize=1)
def chosen_source(network: str, file: File | None, nodes: File | None, options: ReadOptions) -> Source:
    """The uploaded network or saved game, or else one of networkx's."""
    if file is not None:
        return opened(file, nodes, options)
    return Source(_counted_from_one(NETWORKS[network][1]()), NETWORK_NAMES[network])


@lru_cache(maxsize=1)
def plain_graph(
    kind: str, n: int, density: float, seed: int, file: File | None, options: ReadOptions
) -> nx.Graph:
    """An undirected graph for the clique reduction. A planted clique holds a third of the nodes."""
    if file is not None:
        content = opened(file, None, options).content
        if not isinstance(content, nx.Graph):
            raise ValueError(f"{file.name}: this is a saved game, not a network")
        graph, read = nx.Graph(content, name=file.name), content.graph["report"]
        notes = tuple(note for note in read.notes if "direct" not in note.lower())
        graph.graph["report"] = replace(read, directed=False, edges=graph.size(), notes=notes)
        return graph
    if kind in NETWORKS or kind == "petersen":
        return _counted_from_one(nx.petersen_graph() if kind == "petersen" else NETWORKS[kind][1]())
    graph = nx.gnp_random_graph(n, density, seed=seed)
    if kind == "planted":
        members = nx.utils.create_py_random_state(seed).sample(range(n), max(3, n // 3))
        graph.add_edges_from(nx.complete_graph(members).edges)
    return _counted_from_one(graph)


def report(graph: nx.Graph) -> str:
    """What was read, if the graph came from a file."""
    read = graph.graph.get("report")
    return f"This is {graph.name[:80]}. {read.describe(as_control)}" if read else ""


def players(text: str, n: int) -> list[int]:
    """The indices of the players whom the reader lists, counting from 1."""
    listed = re.findall(r"[^\s,;]+", text)
    for word in listed:
        if not (word.isdecimal() and 1 <= int(word) <= n):
            raise ValueError(f"list numbers from 1 to {n:,}, not {word[:20]!r}")
    return list(dict.fromkeys(int(word) - 1 for word in listed))


@lru_cache(maxsize=1)
def with_toggled_edges(graph: nx.Graph, text: str) -> nx.Graph:
    """A copy in which each listed pair, such as 2-5, is joined if it was not, and the reverse."""
    if not text:
        return graph
    edited, nodes = graph.copy(), list(graph)
    for pair in re.findall(r"[^\s,;]+", text):
        ends = [nodes[i] for i in players(re.sub("[-–]", " ", pair), len(nodes))]
        if len(set(ends)) != 2 or len(ends) != 2:
            raise ValueError(f"an edge joins two different players, as in 2-5, not {pair[:20]!r}")
        (edited.remove_edge if edited.has_edge(*ends) else edited.add_edge)(*ends)
    return edited


def toggled(text: str, item: object) -> str:
    """The list in `text` with `item` added, or removed if it was there."""
    listed = re.findall(r"[^\s,;]+", text)
    return (
        " ".join(word for word in listed if word != str(item))
        if str(item) in listed
        else f"{text} {item}".strip()
    )
