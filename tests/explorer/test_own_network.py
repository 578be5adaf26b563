"""What lessons 4 and 8 show of an upload is always said to be whose it is, and their controls all count."""

import json
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ccs_core.explorer import Panel
from ccs_core.files.networks import File

from ..driver import ROOT
from .lessons import panels, view_at

PAIR = File("pair.csv", b"from,to\nAda,Bo\nBo,Ada\n")
CHAIN = File("chain.csv", b"from,to\nAda,Bo\nBo,Cy\n")
BAD = File("bad.csv", b"from,to,weight\na,b,lots\nb,c,1\nc,d,1\n")
SAVED = File("game.json", (ROOT / "tests/data/game-v1-dense.json").read_bytes())
NODES = File("nodes.csv", b"name,quality,cost\nAda,1,0.3\nBo,2,0.4\nCy,1,0.5\n")
PLAYERS = {
    "Zachary's karate club": 34,
    "Florentine families": 15,
    "pair.csv": 2,
    "chain.csv": 3,
    "bad.csv": 4,
}
MOVES = [
    *({"file": file} for file in (PAIR, CHAIN, BAD, None)),
    *({"mine": mine} for mine in (True, False)),
    {"strength": 2},
    {"weight": "none"},
    {"network": "florentine"},
]


def lesson_8():
    """A new copy of its panel, which stops at the first view."""
    made = panels()["yours"][1]._presenter

    def lesson(**values):
        return next(islice(made.lesson(**values), 1))

    return Panel("copy", lesson, made.controls, adjust=made.adjust)


def after(panel, **changes):
    panel._presenter.change(changes)
    return json.loads(panel._state)


@settings(max_examples=25)
@given(st.lists(st.sampled_from(MOVES), max_size=6), st.integers(0, 3))
def test_the_results_the_preview_and_the_controls_name_one_network(moves, place):
    panel = lesson_8()
    for move in [*moves[:place], {"file": BAD}, *moves[place:]]:
        state = after(panel, **move)
        values, (whose, words) = state["values"], state["view"]["headline"].split(": ", 1)
        assert f"of the {PLAYERS[whose]} players" in words
        assert state["view"]["figures"][0]["layout"]["title"]["text"].startswith(whose)
        if not state["notice"]:
            hers = values["mine"] and values["file"]
            assert whose == (hers or panel.controls["network"].options[values["network"]])
            assert state["upload"]["title"].startswith(hers) if hers else state["upload"] is None


def test_a_refused_file_is_given_up_at_the_next_move_and_the_options_return_to_the_one_in_use():
    panel = lesson_8()
    after(panel, file=CHAIN)
    assert "bad.csv is not in use" in after(panel, file=BAD)["notice"]
    assert after(panel, strength=2)["upload"]["title"].startswith("chain.csv")
    state = after(panel, directed="no", weight="none")
    assert state["values"]["file"] == "chain.csv" and "2 undirected edges" in state["view"]["text"]


def test_an_address_that_had_a_file_says_so_unless_the_file_is_still_there():
    panel = lesson_8()
    panel._presenter.restore({"file": "1", "strength": "2"})
    assert "keeps no file" in panel.notice and panel.strength == 2
    after(panel, file=CHAIN)
    panel._presenter.restore({"file": "1"})
    assert (panel.notice, panel.file) == ("", CHAIN)


@pytest.mark.parametrize("upload", [{}, {"file": CHAIN}, {"file": CHAIN, "nodes": NODES}, {"file": SAVED}])
def test_a_control_is_hidden_exactly_if_it_leaves_the_game_as_it_is(upload):
    def game(**moved):
        return view_at("yours", views=1, **upload, **moved).downloads["game.json"]()

    moves = {"direction": "reverse", "strength": 2, "cost_level": 2, "seed": 1}
    idle = {key for key, value in moves.items() if game(**{key: value}) == game()}
    assert set(view_at("yours", views=1, **upload).unused) - {"nodes"} == idle


def test_lesson_4_names_her_graph_and_counts_its_edges_without_direction():
    text = view_at("clique", file=PAIR).text
    assert "pair.csv" in text and "1 undirected edges" in text and "helps" not in text
    for key in ("n", "density", "seed"):
        assert all(
            False in (when.get("file"), when.get("mine")) for when in panels()["clique"][1].controls[key].when
        )
