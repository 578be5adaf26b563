"""The notebooks as a student reads them, their exercises, and the bets of released copies."""

import ast

import numpy as np
import pytest

import ccs_core as ccs
from ccs_core.explorer import Exercise, Slider

from ..driver import NOTEBOOKS
from .lessons import CURRENT, RELEASED, cells, defined_in, panels, scenes


def code_cells(path):
    return [cell for cell in cells(path) if cell["cell_type"] == "code"]


def internal_imports(code):
    """Each as (module, name)."""
    found = set()
    for node in (node for cell in code for node in ast.walk(ast.parse(cell["source"]))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            found |= {(getattr(node, "module", alias.name), alias.name) for alias in node.names}
    return {each for each in found if each[0].startswith("ccs_core.") and each[0] != "ccs_core.explorer"}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_open_cells_are_short_use_the_public_names_and_stay_off_the_dashboard(name):
    code = code_cells(CURRENT / name)
    opened = [cell for cell in code if not cell["metadata"].get("jupyter", {}).get("source_hidden")]
    assert len(opened) >= 2 and not internal_imports(opened)
    for cell in opened:
        # A proof's steps stand in one cell, with their words.
        most = 70 if "Step(" in cell["source"] else 25
        assert len(cell["source"].splitlines()) <= most and "notebook-only" in cell["metadata"]["tags"]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_each_scene_has_a_short_cell_that_names_it_and_shows_it(name):
    cell_of = {}
    for cell in code_cells(CURRENT / name):
        lines = cell["source"].splitlines()
        assert len(lines) <= 80
        cell_of[lines[-1]] = lines[0], cell["source"].count("@Scene(")
    for page, scene in scenes().values():
        assert page != name or cell_of[scene.name] == (f"# Scene: {scene.title}", 1)


def test_the_notebooks_import_nothing_internal_that_no_release_has():
    def imports(folder):
        return internal_imports(cell for path in folder.glob("*.ipynb") for cell in code_cells(path))

    assert imports(CURRENT) < set().union(*map(imports, RELEASED))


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


@pytest.mark.parametrize("name", [name for name, (_, panel) in panels(RELEASED[1]).items() if panel.bet])
def test_a_released_bet_keeps_its_answer(name):
    bet = panels(RELEASED[1])[name][1].bet
    assert bet.settled()["value"] == ANSWERS[name]
    assert not isinstance(bet.guesses, Slider) or bet.guesses.value != ANSWERS[name]


def at(game, team):
    return [i in team for i in range(game.n)]


def settled(game, shares, works, rounds=9):
    x = np.ones(game.n)
    for _ in range(rounds):
        x = 1.0 * works(shares * game.qualities(x), game.cost.rates)
    return x


def first_that_does_not_fit(game):
    return int(np.argmax(np.append(ccs.budget_needed(game), 2) > 1))


def kept(game):
    return ccs.nsr(game, 0.01).welfare / ccs.optimal_allocation(game).welfare


def budget(game, team):
    return ccs.tight_shares(game, team).sum()


LIKELY_MISTAKES = {
    0: [
        lambda game, x: sum(x),
        lambda game, x: game.qualities(x).mean(),
        lambda game, x: game.welfare([1] * 6),
    ],
    1: [
        lambda i, q, g, x: x[i] * (q[i] + np.transpose(g)[i] @ x),
        lambda i, q, g, x: x[i] * q[i] + np.dot(g[i], x),
        lambda i, q, g, x: x[i] * (q[i] + sum(g[i])),
    ],
    2: [
        lambda i, made, x, c: (made[i] / sum(made) if any(made) else 0) - c[i] * x[i],
        lambda i, made, x, c: (made[i] / sum(made) if any(made) else 0.5) - c[i] * x[i],
        lambda i, made, x, c: (made[i] / sum(made) if any(made) else 1 / len(x)) - c[0] * x[i],
        lambda i, made, x, c: made[i] / sum(made) - c[i] * x[i] if any(made) else 1 / len(x),
    ],
    3: [
        lambda game, shares: settled(game, np.array(shares), np.greater),
        lambda game, shares: settled(game, np.array(shares), np.greater_equal, rounds=2),
        lambda game, shares: ccs.least_equilibrium(game, shares).efforts,
    ],
    4: [
        lambda game, team: (game.cost.rates / game.qualities([1] * game.n))[team].sum(),
        lambda game, team: (game.cost.rates / game.quality.intrinsic)[team].sum(),
        lambda game, team: game.cost.rates[team].sum(),
    ],
    5: [
        lambda q, g: max(np.sum(g, axis=0) / q),
        lambda q, g: max(np.max(g, axis=1) / q),
        lambda q, g: min(np.sum(g, axis=1) / q),
    ],
    6: [
        lambda a, b, steps: a[steps] + b[steps],
        lambda a, b, steps: max(a[steps], b[steps]),
        lambda a, b, steps: max(a[k] + b[steps - k] for k in range(steps)),
        lambda a, b, steps: max(a[k] + b[steps - k] for k in range(1, steps + 1)),
    ],
    7: [
        first_that_does_not_fit,
        lambda game: max([0, *np.flatnonzero(ccs.budget_needed(game) < 1) + 1]),
        lambda game: max(k for k in range(game.n) if budget(game, game.cost.rates.argsort()[:k]) <= 1),
    ],
    8: [
        lambda game, k: (-game.quality.spillovers.sum(axis=1)).argsort()[:k],
        lambda game, k: game.quality.spillovers.sum(axis=0).argsort()[-k:],
        lambda game, k: (-(game.quality.spillovers > 0).sum(axis=0)).argsort()[:k],
    ],
    9: [
        lambda game: kept(game) >= 1,
        lambda game: kept(game) > 1 / (1 + ccs.spillover_bound(game)),
        lambda game: kept(game) >= ccs.spillover_bound(game),
    ],
    10: [
        lambda game, shares, x: shares * game.qualities(x),
        lambda game, shares, x: shares * x,
        lambda game, shares, x: shares * game.qualities(x) / game.qualities([1] * game.n).max(),
    ],
    11: [
        lambda game, team, b: budget(game, team) <= 1 + b * game.welfare(at(game, team)),
        lambda game, team, b: budget(game, team) <= 1 + b * game.welfare(at(game, team)) / len(team),
        lambda game, team, b: budget(game, team) <= 1 + b * game.welfare([1] * game.n) / game.n,
    ],
    12: [
        lambda game: ccs.tight_shares(game, range(game.n)),
        lambda game: game.cost.rates / game.quality.intrinsic,
        lambda game: [ccs.tight_shares(game, range(i + 1))[i] for i in range(game.n)],
    ],
    13: [
        lambda n, k, share: 0.8 * k / (n * share),
        lambda n, k, share: int(0.8 * k / (n * share) + 1e-9) + 1,
        lambda n, k, share: np.ceil(0.8 * k / (n * share) - 1e-9) - 1,
    ],
    14: [lambda n, r, c: (n - 1) / (n**2 * c), lambda n, r, c: r / (4 * c), lambda n, r, c: r / (n * c)],
}
LIKELY_MISTAKES[15] = [lambda game: True, lambda game: ccs.spillover_bound(game) == 0]


@pytest.mark.parametrize("lesson", range(len(NOTEBOOKS)))
def test_the_exercise_refuses_the_likely_mistakes(lesson):
    marks = [repr(defined_in(lesson)["exercise"].check(each)) for each in LIKELY_MISTAKES[lesson]]
    assert all("your function gives" in mark for mark in marks), marks


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_says_how_to_run_it_and_its_panels_give_their_verdict_as_text(name):
    assert "ccs lab" in cells(CURRENT / name)[1]["source"]
    for page, panel in panels().values():
        if page == name and (view := panel._presenter.view):
            assert view.headline in panel._repr_mimebundle_()[0]["text/plain"]
