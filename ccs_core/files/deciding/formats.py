"""Formats that announce themselves in their first lines: those that we read, and those that we name."""

import re
from itertools import pairwise

from ..advice import answer, ask

EXPORT = "export the network as GraphML or as a CSV edge list"
GEPHI = "Gephi can open it and export GraphML"
# Each has its evidence. The first four are certain, and the others give way to a chosen layout.
KNOWN = (
    (
        "GraphML",
        r"\A(?=<(\?xml|!--|!doctype|(\w+:)?graphml))[\s\S]*?<(\w+:)?graphml[\s>/]",
        "has a <graphml> element",
    ),
    ("GEXF", r"\A(?=<(\?xml|!--|!doctype|gexf))[\s\S]*?<gexf[\s>/]", "has a <gexf> element"),
    ("Matrix Market", r"\A%+matrixmarket", "starts with %%MatrixMarket"),
    ("Pajek", r"^[ \t]*\*vertices[ \t]+\S|\A\*(arcs|edges)(list)?\b", "has a *Vertices line"),
    ("DIMACS", r"\A(?:[ \t]*(?:c\b.*)?\n)*+[ \t]*p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+", "has a problem line"),
    ("GML", r'(^|["\d][ \t])[ \t]*+graph\s*+\[(?!\s*\w+\s*=)', "has a graph [ … ] list"),
    ("JSON", r'\A(\{\s*["}]|\[\s*["\[{\]])', "starts as JSON does"),
)
CERTAIN = 4
FOREIGN = (
    (
        "Graphviz DOT",
        r"\A(?:\s+|//.*|#.*|/\*[\s\S]*?\*/)*+(strict\s+)?(di)?graph\b[^\n{,;]*\s*\{(?!['}])",
        GEPHI,
    ),
    ("UCINET DL", r"\Adl\b[\s,]*(n|nr|nc|nm|format)\b\s*[=\s]\s*\w[\s\S]*\bdata\s*:|\Adl[\s,]+n\s*=", GEPHI),
    ("NetDraw VNA", r"\A\*(node|tie) (data|properties)", GEPHI),
    ("GUESS GDF", r"\Anodedef>", GEPHI),
    ("Tulip TLP", r'\A\(tlp\s+"', GEPHI),
    ("LEDA", r"\A(#.*\n\s*)*+LEDA\.GRAPH", EXPORT),
    ("graph6", r"\A>>(di)?(graph|sparse)6<<", EXPORT),
    ("Cypher", r"\A(:?begin\n|(create|merge) *\(\w*[:)])", EXPORT),
    ("RDF Turtle", r"\A@(prefix|base) ", EXPORT),
    ("a Git LFS pointer", r"\Aversion https://git-lfs", "download the file that it stands for"),
    (
        "networkx's multi-line adjacency list",
        r"^# GMT .*\n#.*\n(.* 0\n)*+.* \d+\n.* \{.*\}$",
        "use write_graphml",
    ),
)


def announced_format(text: bytes, layout: str | None) -> tuple[str, str] | None:
    """The format and the evidence for it, or `None` for what may be a table."""
    start = text[:100_000].decode(errors="ignore").lstrip()
    if layout is None:
        for name, signature, way_on in FOREIGN:
            if re.search(signature, start, re.IGNORECASE | re.MULTILINE):
                raise ValueError(f"this is {name}, a format that is not read: {way_on}")
    for name, signature, evidence in KNOWN[: None if layout is None else CERTAIN]:
        if re.search(signature, start, re.IGNORECASE | re.MULTILINE):
            return name, f"The file {evidence}."
    if re.match(r"(?i)<(\?xml|!--|!doctype|html|graph\s)", start):
        root = re.search(r"<([A-Za-z][\w:.-]{0,40})", start)
        raise ValueError(f"this XML file is <{root[1] if root else '?'}>, not GraphML or GEXF: {EXPORT}")
    if layout is None and (kind := _sectioned(text, start)):
        raise ask(
            f"this looks like {kind}, a format that is not read: {EXPORT}",
            answer("it is an edge list all the same", layout="edges"),
        )
    return None


def _sectioned(text: bytes, start: str) -> str | None:
    """Formats in which lines with # divide the rows, so that skipping them would mix two kinds of row."""
    if not start.startswith(("#", "%")) and (divider := re.compile(rb"\n#[ \t]*(\n|$)").search(text)):
        ids = [line.split()[0] for line in text[: divider.start()].split(b"\n", 5000)[:5000] if line.strip()]
        edges = [line.split()[:2] for line in text[divider.end() : divider.end() + 5000].split(b"\n")[:20]]
        labels = {
            word for line in text[: min(divider.start(), 50_000)].split(b"\n") for word in line.split()[1:2]
        }
        known = len(ids) == 5000 or all(set(ends) <= set(ids) for ends in edges)
        if (
            len(set(ids)) == len(ids)
            and known
            and not (labels and labels <= set(ids) and any(map(bytes.isdigit, labels)))
        ):
            return "TGF"
    lines = start.split("\n")[:200]
    heads = [line[2:] for line in lines if line.startswith("# ")]
    rows = [line.split() for line in lines[:-1] or lines if line and not line.startswith("#")]
    blocks = sum(a.startswith("# ") and bool(b) and not b.startswith("#") for a, b in pairwise(lines))
    named = {row[0] for row in rows if row} & set(heads)
    if start.startswith("# ") and blocks > 1 and named and all(len(row) < 3 for row in rows[:1]):
        return "LGL"
    return None
