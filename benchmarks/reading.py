"""Reading an edge list and solving it by GCS, beside networkx's plain reader."""

import tempfile
from pathlib import Path

import networkx as nx
import numpy as np

import ccs_core as ccs

from .baselines import seconds


def read_and_solve(path: Path) -> None:
    game = ccs.network_game(ccs.read_network(path))
    assert 0 < ccs.gcs(game).equilibrium.active < game.n


def main() -> None:
    rng = np.random.default_rng(0)
    for edges in (100_000, 1_000_000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "edges.csv"
            rows = zip(*rng.integers(edges // 10, size=(2, edges)), rng.random(edges), strict=True)
            path.write_text("".join(f"p{u},p{v},{weight:.4f}\n" for u, v, weight in rows))
            ours = seconds(read_and_solve, path)
            plain = seconds(
                lambda p: nx.read_weighted_edgelist(p, delimiter=",", create_using=nx.DiGraph), path
            )
        print(f"{edges:,} edges: {ours:.2f} s, or {ours / plain:.1f} times networkx's reading alone")


if __name__ == "__main__":
    main()
