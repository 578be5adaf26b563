"""The notebooks as a student reads them, their bets and exercises, and the tours through them."""

import ast
import re

import pytest

from ccs_core.explorer import Exercise, Slider
from ccs_core.explorer.panels.tours import load_tours, plan

from ..driver import NOTEBOOKS, ROOT
from .lessons import CURRENT, cells, defined_in, panels


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_open_cells_are_short_use_the_public_names_and_stay_off_the_dashboard(name):
    code = [cell for cell in cells(CURRENT / name) if cell["cell_type"] == "code"]
    opened = [cell for cell in code if not cell["metadata"].get("jupyter", {}).get("source_hidden")]
    assert len(opened) >= 2
    for cell in opened:
        assert len(cell["source"].splitlines()) <= 25 and "notebook-only" in cell["metadata"]["tags"]
        for node in ast.walk(ast.parse(cell["source"])):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert getattr(node, "module", node.names[0].name) in ("ccs_core", "ccs_core.explorer")


@pytest.mark.parametrize("lesson", range(len(NOTEBOOKS)))
def test_the_exercise_takes_its_solution_and_no_other_answer(lesson):
    exercise, solution = defined_in(lesson)["exercise"], defined_in(lesson)["solution"]
    assert exercise.check(solution)
    assert not exercise.check(lambda *_: solution(*exercise.cases[0]))


def test_a_check_says_what_went_wrong():
    exercise = Exercise(abs, [[1], [-2]])
    assert "nothing yet" in repr(exercise.check(lambda x: None))
    assert "case 2 of 2, your function gives -2, and the library 2" in repr(exercise.check(lambda x: x))
    assert "ZeroDivisionError" in repr(exercise.check(lambda x: 1 / 0)) and not exercise.check(
        lambda x: "one"
    )


# Each was worked out apart from the lesson: by hand, or in test_exercises.py.
ANSWERS = {
    "tilt": "It tilts",
    "assumption": "Where I work more than you",
    "contest": "None at all",
    "pra": "1",
    "signs": "No",
    "clique": 4,
    "knapsack": "No",
    "nsr": "Nearly all of it",
    "hop": 10,
    "gcs": 1,
    "gap": "Under 70%",
    "fragile": "Nearly everyone",
    "yours": 34,
    "duel": "Tullock",
}


@pytest.mark.parametrize("name", [name for name, (_, panel) in panels().items() if panel.bet])
def test_a_bet_has_its_answer_and_does_not_start_on_it(name):
    bet = panels()[name][1].bet
    assert bet.settled()["value"] == ANSWERS[name]
    assert not isinstance(bet.guesses, Slider) or bet.guesses.value != ANSWERS[name]


@pytest.mark.parametrize("name, minutes", [("reviewer", 10), ("seminar", 90)])
def test_a_tour_takes_its_time_and_its_stops_exist(name, minutes):
    stops = load_tours()[name]["stops"]
    assert sum(stop["minutes"] for stop in stops) == minutes
    for stop in stops:
        page, panel = panels()[stop["panel"]]
        assert page == stop["page"] and set(stop.get("presets", ())) <= panel.presets.keys()


def test_the_manual_has_the_tours_as_they_are():
    tables = re.findall(r"(?:^\|.*\n)+", (ROOT / "docs/seminar.md").read_text(encoding="utf-8"), re.MULTILINE)
    for name in load_tours():
        assert plan(name, "../notebooks/") + "\n" in tables, "run python -m docs.write_tours"
