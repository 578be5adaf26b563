"""Reading tours.toml, and running a lesson offstage. A few stops that stay put stand in for ours."""

import json
import sys
from pathlib import Path
from unicodedata import normalize

import pytest

from ccs_core.explorer import Tours
from ccs_core.explorer.course import tours as module
from ccs_core.explorer.course.offstage import load_lesson
from ccs_core.explorer.course.tours import RELEASED, load_tours, read_toml

from ..driver import ROOT
from .lessons import CURRENT, panels, scenes

SEMINAR = """[seminar]
title = "Ours"
about = ""
heading = "The paper"
stops = [
    { page = "a.ipynb", scene = "worry", chapter = "Model" },
    { page = "absent.ipynb", scene = "cycle", chapter = "Shares" },
    { page = "a.ipynb", scene = "price" },
    { page = "a.ipynb", scene = "hire", chapter = "Choosing", optional = true },
    { page = "a.ipynb", scene = "drag" },
    { page = "a.ipynb", scene = "take_home", chapter = "Verdict" },
]"""
OURS = ["worry", "price", "hire", "drag", "take_home"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "ours.toml").write_text(SEMINAR)
    monkeypatch.setattr(module, "OURS", tmp_path / "ours.toml")
    monkeypatch.chdir(tmp_path)
    for page in ("a.ipynb", "mine.ipynb"):
        (tmp_path / page).touch()
    return tmp_path


def stop(tour, scene, page="mine.ipynb", **more):
    keys = {"page": page, "scene": scene, **more}
    return f"[[{tour}.stops]]\n" + "".join(
        f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in keys.items()
    )


def read(folder, *text, key="scene", **options):
    (folder / "tours.toml").write_text("".join(text), encoding="utf-8-sig")
    return {
        name: [each[key] for each in tour["stops"]] for name, tour in load_tours(folder, **options).items()
    }


def test_a_chapter_outlives_the_stop_that_begins_it(folder):
    chapters = read(folder, key="chapter")
    assert chapters["seminar"] == ["Model", "Shares", "Choosing", "Choosing", "Verdict"]
    assert chapters["seminar-short"] == ["Model", "Shares", "Choosing", "Verdict"]
    assert load_tours(folder)["seminar-short"]["heading"] == "The paper"


def test_a_folder_adds_to_our_tours_and_has_its_own(folder):
    added = [stop("seminar", "a", after="hire", chapter="Hers"), stop("seminar", "b", after="hire")]
    text = ['[seminar]\nbyline = "Her name"\n', *added, stop("seminar", "c"), stop("own", "a")]
    tours = read(folder, *text)
    assert tours["seminar"] == ["worry", "price", "hire", "a", "b", "drag", "c", "take_home"]
    assert tours["own"] == ["a"] and load_tours(folder)["seminar"]["byline"] == "Her name"
    chapters = read(folder, *text, key="chapter")["seminar"]
    assert chapters[2:] == ["Choosing", "Hers", "Hers", "Choosing", "Choosing", "Verdict"]


def test_a_folder_without_our_lessons_has_none_of_our_tours(folder):
    (folder / "a.ipynb").unlink()
    assert read(folder, stop("own", "a")) == {"own": ["a"]}


@pytest.mark.parametrize(
    "left, before", [("shared_model", "worry"), ("other_rules", "price"), ("trap", "drag")]
)
def test_after_a_scene_that_has_left_means_after_its_neighbour(folder, left, before):
    played = read(folder, stop("seminar", "a", after=left), stop("seminar", "b", after=left))["seminar"]
    assert played[played.index(before) :][:3] == [before, "a", "b"]


@pytest.mark.parametrize("tour", ["seminar", "reviewer", "further"])
def test_every_released_scene_and_panel_still_has_its_place(tmp_path, tour):
    for path in [*CURRENT.glob("*.ipynb"), Path("mine.ipynb")]:
        (tmp_path / path.name).touch()
    released, ours = read_toml(RELEASED)[tour], read(tmp_path)[tour]
    for scene in released["order"]:
        played = read(tmp_path, stop(tour, "hers", after=scene))[tour]
        before = played[played.index("hers") - 1]
        assert before == scene if scene in ours else before != ours[-1]
    assert all(scenes()[scene][0] == panels()[panel][0] for panel, scene in released["numbered"])


@pytest.mark.parametrize(
    "text, cause",
    [
        ("bad = 3\n", "the tour bad must be a table"),
        ("[bad]\ntitle = 3\n", "title = 3, which must be text"),
        ("[bad]\nstops = [3]\n", "stop 1 of bad must be a table"),
        (stop("own", "x", "../other.ipynb"), "stop 1 of own needs a notebook .* not '../other.ipynb'"),
        (stop("own", "x", seen="a"), "cannot have seen"),
        (stop("own", "x", chapter=1), "chapter = 1, which must be text"),
        (stop("own", "x") + "minutes = nan\n", "must be a number"),
        (stop("seminar", "x", minutes=-1), "must be a number"),
        (stop("seminar", "x", after="nothing"), "no scene called 'nothing'"),
    ],
)
def test_a_fault_costs_only_its_stop_or_its_tour(folder, text, cause):
    with pytest.raises(ValueError, match=f"tours.toml.*{cause}"):
        read(folder, text, stop("own", "a"))
    problems = []
    tours = read(folder, text, stop("own", "a"), complain=problems.append)
    assert tours.keys() == {"seminar", "seminar-short", "own"} and len(problems) == 1
    assert tours["seminar"] == OURS and tours["own"] == ["a"]
    shown = Tours()._repr_markdown_()
    assert shown.count("<a ") == 3 and shown.count('role="alert"') == 1


def test_a_file_that_cannot_be_read_leaves_our_tours(folder):
    (folder / "tours.toml").write_text("[own")
    assert repr(Tours()).startswith("Ours: a.ipynb#tour=seminar") and "cannot be read" in repr(Tours())


@pytest.mark.parametrize("release", ["6679bc3", "776d8ab"])
def test_a_copy_of_our_released_file_opens_whole(tmp_path, release):
    for path in CURRENT.glob("*.ipynb"):
        (tmp_path / path.name).touch()
    file, ours = ROOT / f"tests/data/tours-{release}.toml", read(tmp_path)
    tours = read(tmp_path, file.read_text(encoding="utf-8"))
    for name, tour in read_toml(file).items():
        assert tours[name] == [each["scene"] for each in tour["stops"]]
        assert set(tours[name]) <= {*ours[name], *read_toml(RELEASED)[name]["order"]}


def notebook(path, *cells):
    cells = [
        {"cell_type": "code", **(each if isinstance(each, dict) else {"source": each})} for each in cells
    ]
    path.write_text(json.dumps({"cells": cells}))
    return path.parent, path.name


PANEL = "from ccs_core.explorer import *\nPanel('p', lambda: View([], str(result)), {})"


@pytest.mark.parametrize("stored, typed", [("NFD", "NFC"), ("NFC", "NFD")])
def test_an_accent_matches_in_either_form(folder, stored, typed):
    notebook(folder / normalize(stored, "é.ipynb"), "result = 1", PANEL)
    (page,) = read(folder, stop("own", "a", normalize(typed, "é.ipynb")), key="page")["own"]
    assert len(load_lesson(folder, page)[0]) == 1
    assert {"NFC": '"%C3%A9.ipynb', "NFD": '"e%CC%81.ipynb'}[stored] in Tours()._repr_markdown_()


@pytest.mark.parametrize(
    "cells",
    [
        ["import asyncio\nresult = await asyncio.sleep(0, 42)"],
        ["import asyncio\ntask = asyncio.create_task(asyncio.sleep(0, 42))", "result = await task"],
        ["%%capture said\nprint(42)", "result = said.stdout.strip()"],
        ["half = 21", "%%time\nresult = 2 * half"],
        ["half = 21", "%time result = 2 * half"],
        ["%%writefile part.py\nresult = 42", "%run part.py"],
        ["half = 21", "said = !echo {2 * half}\nresult = said[0]"],
        ["import io\nprint(42, file=(file := io.StringIO()), end='')\nresult = file.getvalue()"],
        ["display(1)\n6 * 7", "result = _"],
        ["from __future__ import annotations", "def f() -> Later: return 42\nresult = f()"],
        ["import pickle\nclass Hers: n = 42\nresult = pickle.loads(pickle.dumps(Hers())).n"],
        ["%mkdir inner\n%cd inner\nresult = 42"],
        ["result = 42", {"source": "result = 0", "metadata": {"tags": ["skip-execution"]}}],
        [{"source": "result = 42\n1 / 0", "metadata": {"tags": ["raises-exception"]}}],
    ],
    ids=lambda cells: str(cells[-1])[:30],
)
def test_a_lesson_runs_offstage_as_in_a_notebook(tmp_path, cells, monkeypatch):
    # A doctest leaves its last value there, and IPython then keeps its hands off that name.
    monkeypatch.delattr("builtins._", raising=False)
    before = Path.cwd(), sys.modules["__main__"], sys.stdout
    (panel,), problem = load_lesson(*notebook(tmp_path / "a.ipynb", *cells, PANEL))
    assert not problem and panel.set().headline == "42" and panel.comm is None
    assert (Path.cwd(), sys.modules["__main__"], sys.stdout) == before


@pytest.mark.parametrize(
    "source, kind",
    [
        ("1 / 0", "ZeroDivisionError"),
        ("%%capture\n1 / 0", "ZeroDivisionError"),
        ("def (", "SyntaxError"),
        ("if 1:\n    a\n  b", "IndentationError"),
        ("%unheard_of", "UsageError"),
        ("raise SystemExit", "SystemExit"),
    ],
)
@pytest.mark.filterwarnings("ignore:To exit")
def test_a_cell_that_fails_offstage_is_named_and_the_rest_runs(tmp_path, source, kind):
    made, problem = load_lesson(*notebook(tmp_path / "a.ipynb", "result = 1", source, PANEL))
    assert len(made) == 1 and problem.startswith(f"a.ipynb: cell 2 failed ({kind}")


def test_only_the_folders_own_notebooks_run_offstage(tmp_path):
    notebook(tmp_path / "a.ipynb", "result = 1", PANEL)
    (tmp_path / "inner").mkdir()
    assert load_lesson(tmp_path / "inner", "../a.ipynb") == ([], "There is no lesson called ../a.ipynb.")
