"""A reader's charts and saved pictures, and the lesson that referees her rule."""

import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import ccs_core as ccs
from ccs_core.explorer import Chart, Picture

from .lessons import CURRENT, run, view_at

SVG = "{http://www.w3.org/2000/svg}"


def lesson():
    return run(CURRENT / "14_your_rule.ipynb")[0]


@pytest.mark.parametrize("kind", [list, lambda values: pd.Series(values, index=[4, 2])])
def test_a_band_surrounds_its_line(kind):
    shade, line = Chart().band(kind([1, 2]), kind([5, 7]), kind([1, 2]), "<b>").figure().data
    assert (list(shade.x), list(shade.y), shade.fill) == ([1, 2, 2, 1], [6, 9, 5, 4], "toself")
    assert (list(line.y), line.name) == ([5, 7], "&lt;b&gt;")


def test_columns_stand_upright_at_their_names():
    figure = Chart("<i>").columns(["<a>", 20], [0.5, 2]).columns(["<a>", 20], [1, 3], style="gcs").figure()
    assert [(each.x, each.y) for each in figure.data] == [
        (("&lt;a&gt;", "20"), y) for y in ((0.5, 2), (1, 3))
    ]
    assert (figure.layout.xaxis.type, figure.layout.title.text) == ("category", "&lt;i&gt;")


def test_columns_share_an_axis_that_has_limits_with_a_line():
    figure = Chart(x=("round", 0.5, 6.5)).columns([1, 2], [3, 4]).line([0.55, 1.45], [5, 5]).figure()
    assert (figure.layout.xaxis.type, figure.data[0].x) == ("linear", (1, 2))


def test_a_chart_shows_itself_without_the_slow_imports_of_plotlys_renderers():
    code = """import json, sys; from ccs_core.explorer import Chart
shown = Chart().line([0, 1], [2, float("nan")])._repr_mimebundle_()["application/vnd.plotly.v1+json"]
print(json.dumps(shown["data"][0]["y"]), "nbformat" in sys.modules)"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[2, null] False"


def test_a_second_call_of_bars_adds_to_the_first():
    figure = Chart().bars({"a": 9, "b": 2}).bars({"c": 1, "d": -3}).figure()
    assert [each.text for each in figure.layout.annotations] == list("abcd")
    assert [each.y for each in figure.data] == [(0, 1), (2, 3)]
    (left, right), (bottom, _) = figure.layout.xaxis.range, figure.layout.yaxis.range
    assert left < -3 and right > 9 and bottom > 3


def test_a_saved_picture_needs_no_page_and_no_browser(tmp_path):
    path, notes = tmp_path / "game.svg", ["</text><script>", "é &\x01"]
    Picture(ccs.tullock_example(), [1, 0.25], ccs.Tullock(), notes=notes).save(path)
    root = ElementTree.parse(path).getroot()
    assert {"</text><script>", "é & "} <= {each.text for each in root.iter(f"{SVG}text")}
    style = re.sub(r"--\w+:.*?;|.ccs-picture \[data-pick.*?}", "", root.find(f"{SVG}style").text)
    assert ".ccs-picture .harm .shaft {" in style and not re.search(r"var\(|:is\(", style)
    empty = {f"url(#{each.get('id')})": float(each[0].get("y")) for each in root.iter(f"{SVG}clipPath")}
    assert [empty[each.get("clip-path")] for each in root.iterfind(".//*[@class='effort']")] == [0, 0.75]


@pytest.mark.parametrize(
    "function, fall, most",
    [(lambda q: q / 2, 0, 1), (lambda q: [0.5, 0.5 - q[0] / 2], 0.05, 1), (lambda q: q * [0.7, 0.2], 0, 0.9)],
)
def test_the_referee_measures_both_conditions(function, fall, most):
    found = lesson()["theorem_6"](ccs.CustomMechanism(function))
    assert (found[0], found[-1].sum()) == approx((fall, most))


def test_trying_every_team_agrees_with_the_optimiser_and_with_the_example():
    best_welfare = lesson()["best_welfare"]
    for game in (ccs.random_game(6, 0.3, seed=seed) for seed in range(10)):
        assert best_welfare(game, False) == approx(ccs.optimal_allocation(game).welfare)
    assert [best_welfare(lesson()["helper"], pay) for pay in (False, True)] == approx([0, 1])
    assert (np.diff(lesson()["crowded_out"]().figure().data[0].y) < 0).all()


@pytest.mark.parametrize(
    "values, said",
    [
        ({"power": 2}, f"welfare of {2 * 2 / (4 * 0.7):.2f}"),
        ({"power": 2.1}, "No equilibrium"),
        ({"power": 4, "cost": 0.5}, "welfare of 2.00"),
        ({"kind": "help", "pair": "helper", "cost": 0.2, "weight": 0.45}, "welfare of 1.00"),
        ({"kind": "help", "pair": "helper", "cost": 0.2, "weight": 0.4}, "welfare of 0.00"),
        ({"kind": "target", "pair": "mutual", "cost": 0.25}, "No equilibrium"),
    ],
)
def test_the_exercises_have_the_answers_worked_out_by_hand(values, said):
    assert said in view_at("rules", **values).headline
