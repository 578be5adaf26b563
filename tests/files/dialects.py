"""Writers of a graph in the dialects of other programs, by those programs where Python has them."""

import gzip
import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io

from .packing import workbook, zipped

NAMES = ["Ada", "Bo", "Zoë", "Di", "Eli", "Fay", "Gus", "Hal", "Иван", "Jo", "Kit", "Lou"]


def random_graph(seed, numbered):
    """A directed ring with random chords, so that every player has a row. Weights have two decimals."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(5, len(NAMES) + 1))
    names = [str(k + 1) for k in range(n)] if numbered else rng.permutation(NAMES)[:n].tolist()
    pairs = {(k, (k + 1) % n) for k in range(n)} | {tuple(rng.choice(n, 2, replace=False)) for _ in range(n)}
    graph = nx.DiGraph()
    graph.add_nodes_from(names)
    graph.add_weighted_edges_from(
        (names[u], names[v], int(rng.integers(1, 999)) / 100) for u, v in sorted(pairs)
    )
    return graph


def written(write, **settings):
    def writer(graph):
        out = io.BytesIO()
        write(graph, out, **settings)
        return out.getvalue()

    return writer


def frame(graph, *columns):
    return nx.to_pandas_edgelist(graph).set_axis(columns or ["source", "target", "weight"], axis=1)


def with_totals(graph):
    table = nx.to_pandas_adjacency(graph)
    table["Total"] = table.sum(axis=1)
    table.loc["Total"] = table.sum()
    return table.to_csv()


def saved_twice(graph):
    return pd.read_csv(io.StringIO(frame(graph, "fan", "idol", "n").to_csv())).to_csv()


def kumu(graph):
    ties = [[u, v, "directed", w] for u, v, w in graph.edges(data="weight")]
    return workbook(
        Elements=[["Label", "Type"], *([name, "Person"] for name in graph)],
        Connections=[["From", "To", "Direction", "Strength"], *ties],
    )


def lines(template, graph):
    return "".join(template.format(*edge) + "\n" for edge in graph.edges(data="weight"))


ANY_NAMES = {
    "pandas": lambda g: frame(g).to_csv(),
    "pandas with other words": lambda g: frame(g, "lender", "borrower", "amount").to_csv(),
    "pandas with numbered columns": lambda g: frame(g, 0, 1, 2).to_csv(),
    "pandas saved twice": saved_twice,
    "pandas without header": lambda g: frame(g).to_csv(header=False, index=False, sep="\t"),
    "pandas in German": lambda g: frame(g).to_csv(sep=";", decimal=","),
    "pandas to Excel": written(lambda g, out: frame(g).to_excel(out)),
    "pandas to JSON": lambda g: frame(g).to_json(),
    "pandas to records": lambda g: frame(g).to_json(orient="records"),
    "pandas matrix": lambda g: nx.to_pandas_adjacency(g).to_csv(),
    "pandas matrix to Excel": written(lambda g, out: nx.to_pandas_adjacency(g).to_excel(out)),
    "pandas matrix with totals": with_totals,
    "pandas all pairs": lambda g: nx.to_pandas_adjacency(g).stack().to_csv(),
    "networkx edge list": written(nx.write_edgelist),
    "networkx edge list with commas": written(nx.write_edgelist, delimiter=","),
    "networkx weighted edge list": written(nx.write_weighted_edgelist),
    "GraphML": written(nx.write_graphml),
    "GEXF": written(nx.write_gexf),
    "GML": written(nx.write_gml),
    "Pajek": written(nx.write_pajek),
    "node-link JSON": lambda g: json.dumps(nx.node_link_data(g, edges="links")),
    "Cytoscape JSON": lambda g: json.dumps(nx.cytoscape_data(g)),
    "Gephi": lambda g: "Source,Target,Type,Id,Label,timeset,Weight\n" + lines("{},{},Directed,0,,,{}", g),
    "Neo4j": lambda g: ":START_ID,weight:float,:END_ID,:TYPE\n" + lines("{0},{2},{1},HELPS", g),
    "Netzschleuder": lambda g: "# source, target, year, weight, note\n" + lines("{},{},1999,{},", g),
    "Kumu": kumu,
    "gzip": lambda g: gzip.compress(lines("{} {} {}", g).encode(), mtime=0),
    "zip": lambda g: zipped({"readme.html": "<html>", "g.edges": lines("{} {} {}", g)}),
}
NUMBERED = {
    "NumPy": written(lambda g, out: np.savetxt(out, nx.to_numpy_array(g))),
    "Matrix Market": written(lambda g, out: scipy.io.mmwrite(out, nx.to_scipy_sparse_array(g))),
    "Matrix Market array": written(lambda g, out: scipy.io.mmwrite(out, nx.to_numpy_array(g))),
    "DIMACS": lambda g: f"p sp {len(g)} {g.size()}\n" + lines("a {} {} {}", g),
    "KONECT": lambda g: (
        f"% asym posweighted\n% {g.size()} {len(g)} {len(g)}\n" + lines("{} {} {} 1600000000", g)
    ),
    "SNAP": lambda g: "# Directed graph: g.txt\n# FromNodeId\tToNodeId\n" + lines("{}\t{}\t{}", g),
}
DIALECTS = ANY_NAMES | NUMBERED
