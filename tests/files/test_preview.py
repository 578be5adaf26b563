"""What a page shows of an upload, and how it asks."""

import copy
import pickle
from dataclasses import replace

import pytest

from ccs_core.explorer.panels.uploads import with_role
from ccs_core.files.advice import NeedsOption, spelled
from ccs_core.files.network_or_game import open_source
from ccs_core.files.networks import File, parse_network
from ccs_core.files.options import ReadOptions, as_text, from_text
from ccs_core.files.preview import preview

TRADE = File("trade.csv", b"year,exporter,importer,value\n2020,A,B,2\n2020,B,C,3\n")
AUTOMATIC = ReadOptions()


def as_control(option, value):
    return f"[{option.title()}]" if value is None else f"[{option.title()}: {value}]"


def test_an_edge_list_shows_its_first_rows_and_roles():
    rows = "".join(f"{k},p{k},p{k + 1},Directed,0.5\n" for k in range(50))
    shown = preview(File("e", f"A title\n,Source,Target,Type,Weight\n{rows}".encode()), AUTOMATIC)
    assert (shown.format, shown.layout) == ("edge list", "edges")
    assert shown.header == ("", "Source", "Target", "Type", "Weight") and "'Source'" in shown.evidence
    assert shown.roles == ("unused", "source", "target", "direction", "weight")
    assert len(shown.rows) == 6 and shown.rows[0] == ("0", "p0", "p1", "Directed", "0.5")


@pytest.mark.parametrize(
    "content, name, roles",
    [
        (b",a,b,Total\na,0,1,1\nb,2,0,2\n", "adjacency matrix", ("names", "entries", "entries", "unused")),
        (b"a b c\nb c\nc\n", "adjacency list", ("source", "target", "target")),
        (TRADE.content, "edge list", ("unused", "source", "target", "weight")),
        (b"from,to,weight\na,b,1\nb,c,lots\n", "edge list", ("source", "target", "weight")),
        (b'from,to\na,b\nb,"c\n', "edge list", ("source", "target")),
        (b"one\ntwo\n", "table", ("unused",)),
        (b"*Vertices 2\n", "Pajek", ()),
        (b'{"format": "ccs-game"}', "saved game", ()),
        (b"digraph {\na -> b\n}", "", ()),
    ],
)
def test_any_file_has_a_preview(content, name, roles):
    shown = preview(File("f", content), AUTOMATIC)
    assert (shown.format, shown.roles, bool(shown.rows)) == (name, roles, bool(roles))


@pytest.mark.parametrize(
    "column, role, roles, edges",
    [
        (2, "source", ("unused", "target", "source", "weight"), {("B", "A", 2), ("C", "B", 3)}),
        (3, "unused", ("unused", "source", "target", "unused"), {("A", "B", 1), ("B", "C", 1)}),
        (0, "weight", ("weight", "source", "target", "unused"), {("A", "B", 2020), ("B", "C", 2020)}),
        (1, "unused", ("source", "unused", "target", "weight"), {("2020", "B", 2), ("2020", "C", 3)}),
        (1, "source", ("unused", "source", "target", "weight"), {("A", "B", 2), ("B", "C", 3)}),
    ],
)
def test_a_chosen_role_survives_as_text(column, role, roles, edges):
    options = from_text(as_text(with_role(preview(TRADE, AUTOMATIC), column, role)))
    assert preview(TRADE, options).roles == roles
    assert set(parse_network(TRADE, None, options).edges(data="weight")) == edges


def test_a_question_carries_its_choices_in_any_spelling():
    with pytest.raises(NeedsOption) as refusal:
        parse_network(TRADE, None, AUTOMATIC)
    error = pickle.loads(pickle.dumps(refusal.value))
    assert str(error).startswith("trade.csv: ") and 'source="exporter" with target="importer"' in str(error)
    assert spelled(error, as_control, choices=False).endswith("; [Source] settles it")
    assert "[Source: exporter]" in spelled(error, as_control) and "option" not in spelled(error, as_control)
    for choice in error.choices:
        assert len(parse_network(TRADE, None, replace(AUTOMATIC, **choice.options))) == 3


def test_notes_take_the_callers_spelling():
    source = copy.deepcopy(open_source(File("f", "from,to,n\nZoë,b,2\n".encode("cp1252")), None, AUTOMATIC))
    assert "the weight option" in source.describe() and "the encoding option" in source.describe()
    text = source.describe(1, as_control)
    assert "[Weight]" in text and "[Encoding]" in text and "option" not in text
