"""What an author hands to a scene, and what she sees of it in a notebook."""

import json
import re
import sys
from itertools import combinations, product
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output

import ccs_core as ccs
from ccs_core.explorer import Beat, Cell, Chart, Picture, View
from ccs_core.explorer.figures.view import to_json, view_json

FRAME = pd.DataFrame({"rule": ["GCS", "<b>"], "welfare": [2 / 3, np.nan], "at work": [57, 1]})
ROWS = [["rule", "welfare", "at work"], ["GCS", "0.6667", 57], ["<b>", "", 1]]


@pytest.mark.parametrize(
    "table, rows",
    [
        (FRAME, ROWS),
        (FRAME.convert_dtypes(), ROWS),
        (FRAME.set_index("rule"), ROWS),
        (FRAME.to_dict("list"), ROWS),
        (FRAME.set_index("rule")["at work"], [["rule", "at work"], ["GCS", 57], ["<b>", 1]]),
        (pd.DataFrame({"a": [1]}, index=[50]), [["", "a"], [50, 1]]),
        (FRAME.iloc[:0], ROWS[:1]),
        (np.array([[1, 2], [3, 4]]), [[1, 2], [3, 4]]),
        (zip("ab", (0.125, None), strict=True), [["a", 0.125], ["b", ""]]),
    ],
)
def test_a_table_comes_in_any_usual_form(table, rows):
    beat = Beat(table=table)
    assert json.loads(to_json(beat.describe()))["table"] == rows
    assert json.loads(view_json(View([], table=beat.table)))["table"] == rows


def test_a_view_takes_a_pandas_table_and_keeps_its_cells():
    assert json.loads(view_json(View([], table=FRAME)))["table"] == ROWS
    assert Beat(table=[[Cell("a", tone="good")]]).table == [[Cell("a", tone="good")]]


@pytest.mark.parametrize(
    "arguments",
    [
        (["a", "b"], [2, -1]),
        (pd.Series(["a", "b"]), pd.Series([2, -1])),
        (pd.Series(["a", "b"]).values, np.array([2, -1])),
        ({"a": 2, "b": -1}.keys(), {"a": 2, "b": -1}.values()),
        (pd.Series({"a": 2, "b": -1}),),
        ({"a": 2, "b": -1},),
        ({"a": (2, "gcs"), "b": (-1, np.int64(1))}, 2),
    ],
)
def test_bars_take_names_and_values(arguments):
    figure = json.loads(to_json(Chart().bars(*arguments)))
    assert figure["data"][0]["x"] == [2, -1]
    assert [label["text"] for label in figure["layout"]["annotations"]] == ["a", "b"]
    low, high = figure["layout"]["xaxis"]["range"]
    assert low < -1 and 2 < high < 3


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda: Chart().bars(["a", "b"], [1]), "2 names, but has 1"),
        (lambda: Chart().bars(["a", "b"]), "2 names, but has 0"),
        (lambda: Chart().bars([1, 2], ["a", "b"]), "names first"),
        (lambda: Beat(table="text"), "list of rows"),
        (lambda: Beat(table=[1, 2]), "list of rows"),
        (lambda: Beat(table={"a": [1], "b": [1, 2]}), "one length"),
        (lambda: Beat("A caption"), "not a str"),
        (lambda: Beat(Chart()), "not a Chart"),
    ],
)
def test_a_mistake_is_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


SCENE = "from ccs_core.explorer import *\n@Scene(\n'Title')\ndef mine():\n    yield Beat(None, 'Hi')\n"


@pytest.mark.parametrize(
    "cell, variable, times",
    [
        (SCENE, None, 1),
        (SCENE + "# A comment\n", None, 1),
        (SCENE + "mine", None, 1),
        (SCENE + "other = 1", None, 0),
        (SCENE, "CCS_PAGE", 0),
        (SCENE + "mine", "VOILA_KERNEL_ID", 0),
    ],
)
def test_a_scene_that_ends_a_cell_shows_itself_once_and_only_in_a_notebook(
    cell, variable, times, monkeypatch
):
    if variable:
        monkeypatch.setenv(variable, "1")
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell.instance()
    try:
        with capture_output() as seen:
            shell.run_cell(cell).raise_error()
    finally:
        InteractiveShell.clear_instance()
    assert [output.data["text/plain"] for output in seen.outputs] == ["Title. "] * times


def writing(picture):
    """The box of each piece of writing by a disc or an arrow, for the widest of the usual fonts."""
    discs = ElementTree.fromstring(picture.svg())[0]
    size = float(re.search(r"\d+", discs.get("style"))[0])
    for each in discs.iter("text"):
        if each.text and each.get("class") in ("fact", "weight"):
            x, y, half = float(each.get("x")), float(each.get("y")), 0.27 * size * len(each.text)
            yield each.text, (x - half, y - 0.75 * size, x + half, y + 0.2 * size)


@pytest.mark.parametrize("n", range(1, 13))
@pytest.mark.parametrize("show", [["q c", "price"], ["quality"], ["q c effort", "quality cost", "price"]])
def test_writing_never_overlaps_and_what_is_left_out_is_named(n, show):
    rng = np.random.default_rng(n)
    for places in None, rng.permutation([(k % 4, k // 4) for k in range(12)])[:n]:
        picture = Picture(ccs.random_game(n, 0.3, seed=n), [1] * n, "prices", show=show, places=places)
        texts = list(writing(picture))
        rims = [each for each in ElementTree.fromstring(picture.svg()).iter() if each.get("class") == "rim"]
        discs = [[float(rim.get(key)) for key in ("cx", "cy", "r")] for rim in rims]
        for (_, a), (_, b) in combinations(texts, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
        for (_, (left, top, right, bottom)), (x, y, r) in product(texts, discs):
            assert np.hypot(np.clip(x, left, right) - x, np.clip(y, top, bottom) - y) > 0.85 * r
            assert left >= 0 and right <= 720 and top >= 0 and bottom <= 345
        assert all(np.hypot(a[0] - b[0], a[1] - b[1]) > 2 * a[2] for a, b in combinations(discs, 2))
        apology = "".join(re.findall("No room for ([^<]*)", picture.svg())).split(", ")
        for fact in " ".join(show).split():
            times = sum(bool(re.search(rf"\b{fact} ", words)) for words, _ in texts)
            assert times == (0 if fact in apology else n)


@pytest.mark.parametrize("n", range(1, 13))
def test_skill_cost_and_price_fit_for_twelve_creators(n):
    game = ccs.graph_game([0.25] * n, np.zeros((n, n)), [0.125] * n)
    assert "No room" not in Picture(game, [1] * n, "prices", show=["q c", "price"]).svg()


def test_arrows_that_pass_a_disc_bend_away_from_the_writing():
    game = ccs.graph_game([0.5] * 4, np.arange(16).reshape(4, 4) * (1 - np.eye(4)) / 100, [0.1] * 4)
    picture = Picture(game, [1] * 4, show=["q c", "price"])
    shafts = np.array(re.findall(r'"shaft" d="M\S+ (\S+)Q\S+ (\S+) \S+ (\S+)"', picture.svg()), dtype=float)
    lowest = shafts @ [0.25, 0.5, 0.25]
    assert len(shafts) == 12 and lowest.max() < min(box[1] for _, box in writing(picture))
