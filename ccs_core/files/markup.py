"""GraphML, GEXF and GML. networkx parses them, after checks on size and nesting."""

from __future__ import annotations

import io
import re
from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree
from xml.parsers import expat

from .amounts import amount
from .builder import Builder
from .limits import MAX_EDGES, MAX_NESTING, MAX_PLAYERS, within
from .node_table import FIELDS, node_value
from .tables import some_of

if TYPE_CHECKING:
    import networkx as nx


def read_xml(text: str, builder: Builder) -> None:
    import networkx as nx

    content = re.sub(r"\A\s*<\?xml[^>]*\?>", "", text).encode()
    root, counts = _scan_xml(content)
    if root == "graphml":
        builder.format = "GraphML"
        graph = _parsed(lambda: nx.read_graphml(io.BytesIO(content), force_multigraph=True), text, builder)
        shared = _shared_defaults(content)
        for kind in ("node_default", "edge_default"):
            graph.graph[kind] = {**shared, **graph.graph[kind]}
    elif root == "gexf":
        builder.format = "GEXF"
        graph = _parsed(lambda: nx.read_gexf(io.BytesIO(_as_gexf_1_2(content))), text, builder)
    else:
        raise ValueError(f"this XML file is <{root}>, not GraphML or GEXF")
    if len(graph) < counts["node"] or graph.number_of_edges() < counts["edge"]:
        raise ValueError(
            f"only {len(graph):,} of {counts['node']:,} nodes and {graph.number_of_edges():,} of "
            f"{counts['edge']:,} edges can be read: save one flat graph in which no id repeats"
        )
    _copy(graph, text, builder)


def _shared_defaults(content: bytes) -> dict[str, str]:
    """The defaults of GraphML keys that serve nodes and edges alike, which networkx leaves out."""
    defaults = {}
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        tag = element.tag.rpartition("}")[2]
        if tag in ("node", "edge"):
            break
        if tag == "key" and element.get("for", "all") == "all" and (value := element.findtext("{*}default")):
            defaults[element.get("attr.name", "")] = value.strip()
    return defaults


def _as_gexf_1_2(content: bytes) -> bytes:
    """The versions differ in namespace, but not in anything that a network game uses."""
    return re.sub(rb"(https?://)(www\.)?gexf\.net/1\.\d(draft)?", b"http://www.gexf.net/1.2draft", content)


def _scan_xml(content: bytes) -> tuple[str, Counter[str]]:
    counts: Counter[str] = Counter()
    depth = 0

    def opened(name: str, _: object) -> None:
        nonlocal depth
        depth += 1
        within(depth, MAX_NESTING, "levels of nesting")
        counts[name.rpartition(":")[2]] += 1

    def closed(_: str) -> None:
        nonlocal depth
        depth -= 1

    def entity(*_: object) -> None:
        raise ValueError(f"line {parser.CurrentLineNumber}: XML entity declarations are not accepted")

    within(content.count(b"<edge "), MAX_EDGES, "edges")
    within(content.count(b"<node "), MAX_PLAYERS, "players")
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.EntityDeclHandler = opened, closed, entity
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        raise ValueError(f"line {error.lineno}: not valid XML ({expat.ErrorString(error.code)})") from None
    return next(iter(counts)), counts


def read_gml(text: str, builder: Builder) -> None:
    import networkx as nx

    builder.format = "GML"
    depth = opened = 0
    for token in re.finditer(r'"[^"]*"|[\[\]]', text):
        opened += token[0] == "["
        depth += (token[0] == "[") - (token[0] == "]")
        within(depth, MAX_NESTING, "levels of nesting")
        within(opened, MAX_PLAYERS + MAX_EDGES, "nodes and edges")
    # Unless told that it is a multigraph, networkx refuses a file with a repeated edge.
    source = re.sub(r"\bmultigraph\s+[01]\b", "", text, count=1)
    source = re.sub(r"(?m)(^|\s)graph\s*\[", r"\g<0> multigraph 1 ", source, count=1)
    # It also reads 1e-05 as 1, since GML asks for a decimal point.
    source = re.sub(r'"[^"]*"|(?<=\s)([-+]?\d+)([eE][-+]?\d+)\b', _with_point, source)
    source = source.encode("ascii", "xmlcharrefreplace").decode()
    _copy(_parsed(lambda: nx.parse_gml(source, label=None), text, builder), text, builder)


def _with_point(found: re.Match[str]) -> str:
    return f"{found[1]}.0{found[2]}" if found[1] else found[0]


def _parsed(parse: Callable[[], nx.Graph], text: str, builder: Builder) -> nx.Graph:
    try:
        return parse()
    except Exception as error:  # networkx lets through whatever a malformed file provokes.
        quoted = re.search(r": '(.*)'$", str(error))
        line = _line_of(text, quoted[1]) if quoted else None
        raise ValueError(f"{f'line {line}: ' if line else ''}not valid {builder.format} ({error})") from None


def _line_of(text: str, value: str) -> int | None:
    """networkx keeps no line numbers, so this finds the first place where the value stands alone."""
    found = re.search(rf"""(?<=[>"'\s]){re.escape(value.removesuffix(".0"))}(\.0*)?(?=[<"'\s\]])""", text)
    return text.count("\n", 0, found.start()) + 1 if found else None


def _copy(graph: nx.Graph, text: str, builder: Builder) -> None:
    def attributes(data: dict[Any, Any], kind: str) -> dict[str, Any]:
        return {str(name).lower(): value for name, value in {**graph.graph.get(kind, {}), **data}.items()}

    def checked(read: Callable[[str, str, int | None], float], value: object, what: str) -> float:
        try:
            return read(str(value), what, None)
        except ValueError:
            return read(str(value), what, _line_of(text, str(value)))

    builder.directed, labels = graph.is_directed(), {}
    for node, data in graph.nodes(data=True):
        values = attributes(data, "node_default")
        builder.player(str(node)).update(
            {f: checked(node_value, values[f], f) for f in FIELDS if f in values}
        )
        if (label := values.get("label", values.get("name"))) is not None:
            labels[str(node)] = str(label)
    wanted = builder.options.weight
    names = ("weight", "value") if wanted is None else (wanted.lower(),)
    seen: set[str] = set()
    for u, v, data in graph.edges(data=True):
        values = attributes(data, "edge_default")
        seen.update(values)
        weight = next((checked(amount, values[name], "weight") for name in names if name in values), None)
        builder.edge(str(u), str(v), weight)
    if wanted is not None and all(edge[2] is None for edge in builder.edges):
        raise ValueError(f"the weight option names {wanted!r}, but no edge has such an attribute")
    if unused := sorted(seen - {*names, "id", "label", "networkx_key"}):
        builder.note(f"Edge attributes not used: {some_of(unused)}. The weight option can name one.")
    builder.rename(labels)
