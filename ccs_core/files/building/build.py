"""From a reading to the reader that follows it."""

from ..builder import Builder
from ..deciding.reading import Edges, Grid, Lists, Reading
from ..decoding.tables import Table
from ..options import ReadOptions
from .edge_list import EdgeList
from .gml import read_gml
from .markup import read_gexf, read_graphml
from .node_link import read_node_link
from .numbered import read_dimacs, read_matrix_market
from .pajek import read_pajek
from .tabular import read_adjacency_list, read_grid

READERS = {
    "GraphML": read_graphml,
    "GEXF": read_gexf,
    "GML": read_gml,
    "JSON": read_node_link,
    "Pajek": read_pajek,
    "DIMACS": read_dimacs,
    "Matrix Market": read_matrix_market,
}


def build(reading: Reading, options: ReadOptions) -> Builder:
    builder = Builder(options)
    builder.format, builder.directed = reading.format, reading.declared.directed
    builder.note(*reading.notes)
    match reading.content, reading.plan:
        case Table() as table, Edges() as plan:
            EdgeList(table, plan, reading, builder).read()
        case Table() as table, Lists() as plan:
            read_adjacency_list(table, plan, reading, builder)
        case Table() as table, Grid() as plan:
            read_grid(table, plan, reading, builder)
        case bytes() as text, _:
            READERS[reading.format](text, builder)
    return builder
