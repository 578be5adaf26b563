"""Reading a network from a file, whose format is recognised by its content."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from .builder import Builder, ReadOptions
from .decoding import decode
from .edge_list import named_header, read_edge_list
from .markup import read_gml, read_xml
from .matrix import find_matrix, read_matrix
from .node_table import read_node_table
from .numbered import read_dimacs, read_matrix_market, read_pajek
from .storage import PathLike, naming, read_bytes, unpacked
from .tables import Table, text_table, workbook_table

if TYPE_CHECKING:
    import networkx as nx

SIGNATURES = (
    (r"\A\s*<(\?xml|!--|!doctype|graphml|gexf|html)", read_xml),
    (r"\A\s*%+matrixmarket", read_matrix_market),
    (r"^[ \t]*\*vertices[ \t]+\S", read_pajek),
    (r"\A(?:[ \t]*(?:c\b.*)?\n)*+[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+", read_dimacs),
    (r'(^|["\d][ \t]+)[ \t]*graph\s*\[', read_gml),
)
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class File(NamedTuple):
    name: str
    content: bytes


def read_network(
    path: PathLike,
    nodes: PathLike | None = None,
    *,
    directed: bool | None = None,
    encoding: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    weight: str | None = None,
    sheet: str | None = None,
) -> nx.Graph:
    """A networkx graph with text labels, a `weight` on each edge, and no self-loops.

    Reads edge lists and matrices (CSV, TSV, whitespace, xlsx), GraphML, GEXF, GML, Pajek, Matrix
    Market and DIMACS. The table `nodes` gives players a `quality` and a `cost`. The options settle
    what a file leaves open, and `graph.graph["report"]` says what was read and assumed.
    docs/files.md has the rules and the limits.
    """
    options = ReadOptions(directed, encoding, layout, header, decimal, weight, sheet)
    return parse_network(open_file(path), None if nodes is None else open_file(nodes), options)


def open_file(path: PathLike) -> File:
    return File(str(path), read_bytes(path))


def parse_network(file: File, nodes: File | None, options: ReadOptions) -> nx.Graph:
    """`read_network` for files that are already in memory."""
    builder = Builder(options)
    with naming(file.name):
        _read(_opened(file.content, builder, options.sheet), builder)
    if nodes is not None:
        with naming(nodes.name):
            read_node_table(_tabulated(_opened(nodes.content, builder, None)), builder)
    with naming(file.name):
        return builder.graph()


def _opened(content: bytes, builder: Builder, sheet: str | None) -> str | Table:
    content = unpacked(content)
    if content.startswith(ZIP):
        return workbook_table(content, builder, sheet)
    if content.startswith(OLD_EXCEL):
        raise ValueError("this is an old or password-protected Excel file: save it as plain xlsx or CSV")
    text, note = decode(content, builder.options.encoding)
    builder.note(note)
    return text


def _tabulated(source: str | Table) -> Table:
    table = text_table(source) if isinstance(source, str) else source
    if not table.rows:
        raise ValueError("the file is empty")
    return table


def _read(source: str | Table, builder: Builder) -> None:
    layout = builder.options.layout
    if isinstance(source, str) and layout is None:
        start = source[:100_000].lstrip()
        for signature, reader in SIGNATURES:
            if re.search(signature, start, re.IGNORECASE | re.MULTILINE):
                return reader(source, builder)
        if re.match(r'[\[{]\s*["\[{]', start):
            raise ValueError("this is JSON, not a network format; a saved game opens with load_game")
    table = _tabulated(source)
    konect = any(re.match(r"a?sym\b|bip\b|fromnodeid", comment.lower()) for comment in table.comments)
    announced = konect or named_header(table.rows) is not None
    if layout == "matrix" or (layout is None and not announced):
        matrix = find_matrix(table, forced=layout == "matrix")
        if matrix:
            return read_matrix(matrix, table, builder)
    return read_edge_list(table, builder)
