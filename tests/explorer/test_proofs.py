"""Each step holds on random games that meet its hypotheses, and just the named steps fail on a broken one."""

import numpy as np
import pytest

import ccs_core as ccs
from ccs_core.explorer import Proof, Scene, Step
from ccs_core.explorer.course.tours import load_tours

from ..games import EXAMPLE_1
from .lessons import CURRENT, run, scenes

PAGE = "15_proofs.ipynb"


def lesson():
    return run(CURRENT / PAGE)[0]


def false_steps(steps):
    return [step.name or str(k) for k, step in enumerate(steps, start=1) if step.holds is False]


def efforts(rng):
    return rng.choice([0, 0.25, 0.5, 1, rng.random()], 2).tolist()


def supermodular(rng):
    n = rng.integers(2, 5)
    graph = ccs.GraphQuality(rng.uniform(0, 0.4, n), rng.uniform(0, 0.2, (n, n)) * (1 - np.eye(n)))
    quality = graph if rng.random() < 0.7 else ccs.ScalingLawQuality(n, **EXAMPLE_1)
    game = ccs.Game(quality, ccs.PowerCost(rng.uniform(0.02, 0.25, n), rng.choice([1, 2])))
    return game, ccs.ProvisionalAllocation(rng.dirichlet(np.ones(n) * 5))


def graph(rng):
    edges = {(i, j) for i in range(6) for j in range(i) if rng.random() < 0.6}
    return lesson()["reduction"](6, edges)


def team(rng, n):
    return sorted(rng.choice(n, rng.integers(1, n + 1), replace=False).tolist())


def bounded(rng):
    return ccs.bounded_game(5, rng.uniform(0, 1), seed=rng.integers(999))


def tree(rng):
    game = ccs.random_tree_game(5, "random", rng.uniform(0.5, 3), seed=rng.integers(999))
    return game, game, rng.choice([0.25, 0.125]), rng.choice([0.25, 0.5, 1])


def crowd(rng):
    game = ccs.random_game(1500, r := rng.uniform(0.4, 0.9), seed=rng.integers(999))
    return game, r / 2, rng.integers(500, 1200), ccs.gcs(game)


def rule(rng):
    kind = rng.choice([ccs.ProvisionalAllocation, lesson()["Squared"]])
    return kind(rng.dirichlet(np.ones(3))), rng.uniform(0, 0.95, 3).tolist()


def race(rng):
    return ccs.graph_game([rng.uniform(0.2, 0.9), 1], np.zeros((2, 2)), rng.uniform(0.1, 0.9, 2)), efforts(
        rng
    )


ARGUMENTS = {
    "winner_steps": race,
    "tullock_steps": lambda rng: (lesson()["rider"](0), efforts(rng)),
    "existence_steps": supermodular,
    "dominance_steps": supermodular,
    "shape_steps": rule,
    "clique_steps": lambda rng: (graph(rng), team(rng, 6)),
    "approximation_steps": lambda rng: (graph(rng), rng.integers(1, 7)),
    "knapsack_steps": lambda rng: (rng.uniform(0.1, 1, 5), rng.integers(1, 12, 5), 12, team(rng, 5)),
    "repair_steps": lambda rng: (
        game := bounded(rng),
        rng.choice([0.01, 0.07, 0.2]),
        ccs.spillover_bound(game),
    ),
    "tree_steps": tree,
    "crowd_steps": crowd,
}


@pytest.mark.parametrize("name", ARGUMENTS)
def test_every_step_holds_on_random_games_that_meet_the_hypotheses(name):
    for seed in range(3 if name == "crowd_steps" else 20):
        steps = list(lesson()[name](*ARGUMENTS[name](np.random.default_rng(seed))))
        assert false_steps(steps) == [] and sum(step.holds is None for step in steps) <= 1, seed


def test_of_theorem_9_only_step_5_and_the_conclusion_ever_fail():
    games = [bounded(np.random.default_rng(seed)) for seed in range(25)]
    failures = {name for game in games for name in false_steps(lesson()["relaxation_steps"](game, 0.01))}
    assert "(5)" in failures and failures <= {"(5)", "∴"}
    # The pair fits together once 0.27/(0.5 + g) ≤ 1/2.
    for g, failing in (0, []), (0.03, []), (0.04, ["(5)", "∴"]), (0.1, ["(5)", "∴"]):
        assert false_steps(lesson()["proof_relaxation"].play(g).steps) == failing
    worked = [step.numbers[::2] for step in lesson()["proof_relaxation"].play(0.05).steps[1:4]]
    assert np.allclose(worked, [[1.1, 1.1], [1, 0.5], [0.5, 0.5]])


@pytest.mark.parametrize(
    "name, values, failing",
    [
        ("proof_winner", {"drop": "skill"}, "2 3 ∴"),
        ("proof_tullock", {"drop": "skill"}, "4"),
        ("proof_tullock", {"drop": "skill", "x1": 0.05}, "4 5"),
        ("proof_existence", {"drop": "assumption"}, "1 2 3 4 5"),
        ("proof_existence", {"drop": "spillovers"}, ""),
        ("proof_dominance", {"drop": "spillovers"}, "4"),
        ("proof_shape", {"rule": "tullock"}, "3 4"),
        ("proof_clique", {"drop": "cost"}, "1 2 3 ∴"),
        ("proof_approximation", {"drop": "cost"}, "2"),
        ("proof_approximation", {"drop": "cost", "seen": 4}, "1 2 ∴"),
        ("proof_knapsack", {"drop": "help"}, "1 2 ∴"),
        ("proof_repair", {"drop": "bound"}, "1 2 3 ∴"),
        ("proof_tree", {"drop": "tree"}, "1 2 3 4"),
        ("proof_crowd", {"drop": "pairs"}, "1 3 4 5"),
    ],
)
def test_on_the_broken_game_just_the_named_steps_fail(name, values, failing):
    scene = lesson()[name]
    defaults = {key: control.default for key, control in scene.controls.items()}
    broken = scene.play(**defaults | values)
    assert false_steps(scene.play(**defaults).steps) == [] and false_steps(broken.steps) == failing.split()
    first = next((step for step in broken.steps if step.holds is False), None)
    assert first is None or set(broken.dropped) <= set(first.uses)


@pytest.mark.parametrize("name", [name for name, (page, _) in scenes().items() if name.startswith("proof_")])
def test_no_slider_makes_a_sound_proof_false(name):
    scene = lesson()[name]
    defaults = {key: control.default for key, control in scene.controls.items()}
    for key in defaults.keys() - {"drop", "rule"}:
        for value in scene.controls[key].choices:
            failing = false_steps(scene.play(**defaults | {key: value}).steps)
            assert failing == [] or name == "proof_relaxation", (key, value)


def test_a_scenes_proof_exists_and_every_proof_is_in_the_tour():
    linked = {(page, name) for _, scene in scenes().values() for page, name in scene.describe()["proof"]}
    toured = {(stop["page"], stop["scene"]) for stop in load_tours(CURRENT)["proofs"]["stops"]}
    assert linked == {each for each in toured if each[1].startswith("proof_")}
    assert all(scenes()[name][0] == page for page, name in toured)


@pytest.mark.parametrize(
    "numbers, holds",
    [
        ((0.1 + 0.2, "=", 0.3), True),
        ((0.1 + 0.2, ">", 0.3), False),
        ((1e-17, "<=", 0), True),
        (([1, 2], "≥", [1, 3]), False),
        ((3, ">", 2, ">", 2), False),
        ((1, "<", np.inf), True),
        ((np.inf, "=", np.inf), True),
        ((75, "≈", 100), True),
        ((74, "≈", 100), False),
        ((), None),
    ],
)
def test_a_step_is_judged_by_its_numbers(numbers, holds):
    assert Step("", "", numbers).holds is holds


@pytest.mark.parametrize(
    "make, cause",
    [
        (lambda: Step("", "", (1, 2)), "left, relation, right"),
        (lambda: Step("", "", (1, "is", 2)), "left, relation, right"),
        (lambda: Step("", "", (np.nan, "<", 2)).holds, "not a number"),
        (lambda: Proof(None, ["Small"], []), "a dict of hypotheses"),
        (lambda: Proof(None, {"Small": ""}, [Step("", "", uses="Smal")]), "no hypothesis called 'Smal'"),
    ],
)
def test_an_authors_mistake_is_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_a_proofs_words_stay_text():
    proof = Proof(None, {"<i>": "<b>"}, [Step("<b>", "<b>", (1, "<", 2), at="<b>")])
    assert "<b>" not in str([beat.describe() for beat in Scene("T")(lambda: proof).beats()])
