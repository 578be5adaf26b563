"""What each seat gets, against sums by hand and against every matching of those who answered."""

import json
import re
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import ccs_core as ccs
from ccs_core.explorer import Beat, Room
from ccs_core.explorer.figures.view import to_json

from ..explorer.lessons import CURRENT, run, view_at

LEVELS = {"none": 0, "half": 0.5, "all": 1}


def lesson():
    return run(CURRENT / "13_the_room.ipynb")[0]


def heard(seats, answers, choices=("Rest", "Work"), rounds=(1,)):
    """A room in which these seats chose these places among the choices."""
    asked = {"choices": [*choices], "seats": seats, "answers": answers}
    return Room({"seats": seats, "questions": [asked | {"round": k} for k in rounds]})


@given(st.lists(st.integers(0, 2), min_size=3, max_size=8), st.integers(0, 99))
def test_a_role_is_scored_against_every_matching_of_the_others(picks, seed):
    game, efforts = ccs.random_game(3, 1, 1, seed=seed), np.array([*LEVELS.values()])[picks]
    (played,) = heard(len(picks), dict(enumerate(picks, 1)), LEVELS).play(game, ccs.Tullock(), LEVELS)
    roles = [efforts[i::3] for i in range(3)]

    def utility(i, x):
        made = game.qualities(x)
        return (made[i] / made.sum() if made.any() else 1 / 3) - game.cost.rates[i] * x[i]

    for i, (k, level) in product(range(3), enumerate(LEVELS.values())):
        matchings = product(*roles[:i], [level], *roles[i + 1 :])
        assert played.payoffs[i, k] == approx(100 * np.mean([utility(i, x) for x in matchings]))
    assert played.welfare == approx(np.mean([game.welfare(x) for x in product(*roles)]))


def parts_needed(n):
    """By hand, for each rule: the part of the room that must work for seat k's work to pay."""
    return [lambda k: 0.8, lambda k: 0.4 * (n + 1) / n, lambda k: 0.8 * k / n]


@given(st.dictionaries(st.integers(1, 9), st.integers(0, 1), min_size=2))
def test_in_a_crowd_the_phones_promise_is_kept_whoever_answers(answers):
    shown = list(lesson()["coordinate"].drafts_and_beats({}, heard(9, answers, rounds=range(1, 7))))
    for beat, needed in zip(shown[0:12:4], parts_needed(9), strict=True):
        notes = beat.asks._on_phones(revealed=False)["notes"]
        for k, own in answers.items():
            part = (sum(answers.values()) - own + 1) / len(answers)
            assert beat.asks.payoffs[k - 1] == approx([0, 10 * part / needed(k) - 10])
            cost, most = re.search(r"costs you (\S+) points. It earns you (\S+) ×", notes[k - 1]).groups()
            assert [float(cost), float(most)] == approx([10, 10 / needed(k)], rel=0.005)


def test_the_three_rules_have_their_budgets_and_equilibria_and_simulated_creators_reply_best():
    names = lesson()
    rules = names["three_rules"](game := names["crowd"](30)).values()
    assert [rule.shares.sum() for rule in rules] == approx([31 / 60, 1, 1])
    assert [ccs.least_equilibrium(game, rule.shares).active for rule in rules] == [0, 0, 30]
    assert [ccs.greatest_equilibrium(game, rule.shares).active for rule in rules] == [30, 30, 30]
    for rule, needed in zip(rules, parts_needed(30), strict=True):
        rounds = [played.answers for played in Room().play(names["crowd"], rule, rounds=4)]
        for before, after in pairwise(rounds):
            others = {k: sum(before.values()) - before[k] for k in before}
            assert after == {k: (others[k] + 1) / 30 >= needed(k) - 1e-12 for k in others}


def test_the_equilibria_drawn_are_those_of_the_seats_that_answered():
    """Without seats 1 to 3, the chain's cheapest needs 0.8 × 4/30 of the room, and is only 1/27 of it."""
    room = heard(30, dict.fromkeys(range(4, 31), 1), rounds=range(1, 7))
    assert "0% or 100% would" in list(lesson()["coordinate"].drafts_and_beats({}, room))[-2].caption


def test_the_contests_line_is_the_equilibrium_of_its_six_buttons():
    first, second, welfare = lesson()["theory"]["Tullock"]
    assert first == approx([5 / 8, 3 / 8, 0, 0, 0, 0]) and second == approx([0, 0, 3 / 40, 37 / 40, 0, 0])
    assert welfare == approx(3 / 8 * 0.05 * (0.5 + 0.25 * 3 / 40 + 0.5 * 37 / 40))


def test_abandoned_seats_give_up_their_roles_and_otherwise_roles_stay():
    def roles(active):
        asked = {
            "round": 1,
            "choices": ["Rest", "Work"],
            "seats": 5,
            "answers": {2: 1, 4: 1},
            "active": active,
        }
        (played,) = Room({"seats": 5, "questions": [asked]}).play(ccs.tullock_example(), ccs.Tullock())
        return played.creator(2), played.creator(4), played.problem

    assert roles([2, 4]) == (0, 1, "") and roles([2, 3, 4])[:2] == (1, 1)


@pytest.mark.parametrize(
    "name, answers, sentence",
    [
        ("play_a_contest", {}, "Nobody answered"),
        ("play_a_contest", {2: 1}, "Only one answered"),
        ("play_a_contest", {1: 1, 3: 0}, "Nobody answered as creator 2"),
        ("coordinate", {}, "Nobody answered"),
        ("coordinate", {2: 1}, "Only one answered"),
    ],
)
def test_a_round_that_cannot_be_scored_says_why(name, answers, sentence):
    choices = lesson()["EFFORTS"] if name == "play_a_contest" else ("Rest", "Work")
    for seats in {max(answers, default=0), 40}:
        shown = list(lesson()[name].drafts_and_beats({}, heard(seats, answers, choices, range(1, 7))))
        assert {beat.caption for beat in shown if beat.reveals} == {
            f"{sentence}, so this round has no score."
        }


@pytest.mark.parametrize("name", ["play_a_contest", "coordinate"])
def test_an_open_round_gives_nothing_away_and_a_simulated_one_is_marked(name):
    scene = lesson()[name]
    choices = lesson()["EFFORTS"] if name == "play_a_contest" else ("Rest", "Work")
    rooms = [heard(4, dict.fromkeys(range(1, 5), pick), choices) for pick in (0, 1)]
    (asks, reveals), (asks_too, other) = ([*scene.drafts_and_beats({}, room)][:2] for room in rooms)
    assert str(asks.describe()) == str(asks_too.describe()) and reveals.caption != other.caption
    assert asks.asks._on_phones(revealed=False) == asks_too.asks._on_phones(revealed=False)
    *simulated, _ = scene.beats()
    assert len(simulated) <= 3 and all(
        "replies best" in b.caption and "?" not in b.caption for b in simulated
    )


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"choices": [0, 1]}, "must map names to efforts"),
        ({"choices": {"a": 0, "b": 2}}, "the effort of 'b'"),
        ({"choices": {"a": 0, "b": 0}}, "all different"),
        ({"rounds": 0}, "rounds must"),
        ({"points": -1}, "points must"),
        ({"points": [1, 2, 3]}, "one for each of the 2"),
        ({"mechanism": "tullock"}, "mechanism must"),
        ({"game": "pair"}, "game must"),
        ({"game": ccs.random_game(20, 1, 1, seed=0)}, "20 roles are too many"),
        ({"game": ccs.random_game(1, 1, 1, seed=0)}, "two or more creators"),
        ({"game": lambda n: ccs.tullock_example()}, "30 seats, but its game has 2"),
    ],
)
def test_an_authors_mistake_is_named(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        list(Room().play(**{"game": ccs.tullock_example(), "mechanism": ccs.Tullock(), **arguments}))


def test_a_page_cannot_ask_for_more_seats_than_a_room_has():
    with pytest.raises(ValueError, match="seats must be from 0 to 1,000"):
        list(heard(1001, {}).play(lesson()["crowd"], ccs.Tullock()))


def test_a_beat_asks_one_round():
    with pytest.raises(ValueError, match="one of the rounds"):
        Beat(None, asks=Room().play(ccs.tullock_example(), ccs.Tullock()))


@pytest.mark.parametrize("margin", [0, 5, 25, 100])
@pytest.mark.parametrize("start", [0, 10, 30])
def test_the_sandbox_plays_on_until_nobody_moves(start, margin):
    view = view_at("hope", start=start, margin=margin)
    lines = json.loads(to_json(view.figures[0]))["data"]
    assert all(line["y"][-1] == line["y"][-2] for line in lines)
    assert "30 with the chain" in view.headline
