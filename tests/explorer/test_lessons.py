import json
import re
from functools import cache
from urllib.parse import parse_qsl

import networkx as nx
import numpy as np
import plotly.graph_objects as go
import pytest

from ccs_core.experiments import gcs_vs_optimum
from ccs_core.experiments.claims import CLAIMS
from ccs_core.explorer import Click
from ccs_core.explorer.figures.view import view_json
from ccs_core.files.networks import File

from ..driver import ROOT
from .lessons import CURRENT, RELEASED, panels, view_at


def assert_sound(view):
    assert view.figures and view.headline
    assert not re.search(r"\b(nan|inf)\b|\de[-+]\d", f"{view.headline} {view.text} {view.table}")
    assert set(view.layout) - {"/"} in (set(), set("abcde"[: len(view.figures)]))


@pytest.fixture(scope="module", autouse=True)
def each_gap_is_computed_once():
    """Every release's lesson 7 asks the library about the same seeded games, which take seconds."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gcs_vs_optimum, "band", cache(gcs_vs_optimum.band))
        yield


@cache
def validated_title(figure):
    return go.Figure(json.loads(figure)).layout.title.text


# By notebook and not by panel, so that listing the tests runs no released notebook.
@pytest.mark.parametrize(
    "path",
    [path for folder in (CURRENT, *RELEASED) for path in sorted(folder.glob("*.ipynb"))],
    ids=lambda path: f"{path.parent.name}/{path.stem}",
)
def test_every_preset_gives_valid_figures(path):
    here = {name: panel for name, (page, panel) in panels(path.parent).items() if page == path.name}
    assert here
    for name, panel in here.items():
        for preset in [{}, *panel.presets.values()]:
            view = view_at(name, views=1, folder=path.parent, **preset)
            assert_sound(view)
            assert not panel.notice, (name, preset)
            for figure in json.loads(view_json(view))["figures"]:
                assert validated_title(json.dumps(figure)), (name, preset)


@pytest.mark.parametrize("name", panels())
def test_every_control_works_at_its_extremes(name):
    controls = panels()[name][1].controls
    for key, control in controls.items():
        when = control.when[0] if isinstance(control.when, list) else control.when
        showing = {other: np.ravel(value)[0].item() for other, value in when.items() if other != "file"}
        for value in control.extremes:
            assert_sound(view_at(name, views=1, **showing, **{key: value}))
    for end in (0, -1):
        together = {key: control.extremes[end] for key, control in controls.items() if control.extremes}
        assert_sound(view_at(name, views=1, **together))


def links():
    released = (ROOT / "tests/data/released-links.txt").read_text().split()
    then = [(RELEASED[0], link) for link in released[: released.index("09_claims.ipynb#claims.seed=0") + 1]]
    return then + [
        (CURRENT, link)
        for link in sorted({*released, *(claim.lesson for claim in CLAIMS)})
        if "#scene=" not in link
    ]


@pytest.mark.parametrize("folder, link", links(), ids=lambda value: getattr(value, "name", value))
def test_prepared_and_released_links_open_whole(folder, link):
    notebook, state = link.split("#")
    pairs = [(*key.split("."), value) for key, value in parse_qsl(state, keep_blank_values=True)]
    (name,) = {name for name, _, _ in pairs}
    view_at(name, views=1, folder=folder, **{key: value for _, key, value in pairs})
    home, panel = panels(folder)[name]
    assert (home, panel.notice) == (notebook, "")


SMALLEST = {
    name: panel for name, (_, panel) in panels().items() if "seed" in panel.controls and name != "claims"
}


@pytest.mark.parametrize("name", SMALLEST)
def test_the_smallest_games_work_on_many_seeds(name):
    controls = SMALLEST[name].controls
    sizes = {key: controls[key].extremes[0] for key in controls.keys() & {"n", "capacity", "games", "trials"}}
    more = {"figures": {"figure": "own"}, "clique": {"reveal": True}, "knapsack": {"reveal": True}}.get(
        name, {}
    )
    for seed in range(4 if SMALLEST[name]._presenter.streams else 25):
        assert_sound(view_at(name, views=1, seed=seed, **sizes, **more))


@pytest.mark.parametrize(
    "name, settings, many",
    [
        ("contest", {"pra": True}, True),
        ("contest", {"pra": True, "share": 0.6}, False),
        ("contest", {"q2": 0.01}, False),
        ("pra", {"p3": 0.25}, True),
        ("pra", {}, False),
    ],
)
def test_a_continuum_of_equilibria_is_announced(name, settings, many):
    view = view_at(name, **settings)
    assert ("continuum" in view.headline + view.text) == many


@pytest.mark.parametrize(
    "folder, name", [(RELEASED[0], "gap"), (RELEASED[0], "claims"), (RELEASED[1], "yours")]
)
def test_released_lessons_that_run_in_the_background_finish(folder, name):
    assert view_at(name, folder=folder, **{"gap": {"games": 5, "r": 0.8}}.get(name, {})).progress == 1


def test_shares_stop_at_the_budget():
    view_at("pra")
    panel = panels()["pra"][1]
    panel.set(p2=0.9)
    assert [panel.values[key] for key in ("p1", "p2", "p3")] == [0.3, 0.4, 0.3]
    view_at("pra", p1=1, p2=1, p3=1)
    assert sum(panel.values[key] for key in ("p1", "p2", "p3")) == 1 and "adjusted" in panel.notice


def test_clicks_build_a_clique():
    view_at("clique", graph="petersen")
    presenter = panels()["clique"][1]._presenter
    for player in (0, 1, 2):
        presenter.click(Click(0, 0, 0, player))
    assert "Over budget" in presenter.view.headline
    presenter.click(Click(2, 3, 1, None))
    assert "A clique of 3" in presenter.view.headline


def test_a_graph_too_large_to_prove_or_draw_says_so():
    lines = nx.generate_edgelist(nx.disjoint_union(nx.path_graph(500), nx.complete_graph(5)), data=False)
    file = File("large.txt", "\n".join(lines).encode())
    view = view_at("clique", file=file, reveal=True)
    assert "5 players" in view.headline and "clique solver gave the shares" in view.text
    assert "summary" in view_at("yours", file=file).figures[0]["layout"]["title"]["text"]


def test_edges_that_carry_nothing_are_explained():
    assert "none is shown" in view_at("yours", views=1, strength=0).text
    assert "none is shown" not in view_at("yours", views=1, strength=0.1).text


def test_every_step_of_hop_is_narrated():
    stories = [view_at("hop", n=5, step=step).text for step in range(12)]
    assert [story.split(":")[0] for story in stories[1:11]] == ["Going up"] * 5 + ["Going down"] * 5


@pytest.mark.parametrize("name", ["dense", "scaling"])
def test_saved_games_open_on_the_page(name):
    view = view_at("yours", file=File("game.json", (ROOT / f"tests/data/game-v1-{name}.json").read_bytes()))
    assert view.text.startswith("GCS does not apply") and "saved game" in view.text


def test_remarks_on_the_page_name_no_function():
    file = File("game.json", (ROOT / "tests/data/game-v1-scaling.json").read_bytes())
    for view in (view_at("yours"), view_at("yours", file=file)):
        remarks = " ".join(row[-1] for row in view.table if len(row) > 1)
        assert "needs" in remarks and not re.search(r"_|\b(gcs|nsr|hop)\b", remarks)


def test_a_new_file_forgets_the_last_ones_options():
    view_at("yours", views=1, file=File("a.csv", b"x,y,z\na,b,c\nb,c,a\n"), source="y", target="z")
    panel = panels()["yours"][1]
    assert "Read 2 players" in panel.set(file=File("b.csv", b"from,to\na,b\n")).text
