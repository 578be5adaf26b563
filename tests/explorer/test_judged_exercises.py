"""An exercise with a judge: what it shows of a failure, and what an attempt cannot do to it."""

import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ccs_core as ccs
from ccs_core.explorer import Exercise


def counts_players(given, game):
    assert given == game.n, "<b>Count again.</b>"


@given(st.permutations(range(1, 7)), st.sets(st.integers(1, 6), min_size=1))
def test_the_smallest_failing_game_is_shown_as_code_that_makes_it(sizes, wrong_at):
    exercise = Exercise(cases=[(ccs.random_game(n, 0.5),) for n in sizes], judge=counts_players)

    def count(game):
        return game.n + (game.n in wrong_at)

    pasted = eval(repr(exercise.check(count)).splitlines()[-1], {"ccs": ccs, "count": lambda game: game})
    meant = ccs.random_game(min(wrong_at), 0.5)
    x = np.linspace(0.5, 1, meant.n)
    assert [*pasted.qualities(x), *pasted.cost(x)] == [*meant.qualities(x), *meant.cost(x)]


def test_a_failure_is_drawn_and_its_words_stay_text():
    shown = Exercise(cases=[(ccs.tullock_example(),)], judge=counts_players).check(lambda _: 0)._repr_html_()
    assert "<svg" in shown and "&lt;b&gt;Count again" in shown


@pytest.mark.filterwarnings("error")
def test_an_attempt_cannot_change_the_cases_stop_the_kernel_or_warn():
    exercise = Exercise(cases=[([1, 2],)], judge=lambda given, items: given == items[-1])
    assert exercise.check(list.pop) and exercise.cases == [([1, 2],)]
    assert "SystemExit" in repr(exercise.check(sys.exit))
    assert "gives inf" in repr(exercise.check(lambda _: np.float64(1) / 0))
    assert not exercise.check(lambda _: 2, more=[([3],)])


def test_hints_come_one_at_a_time(capsys):
    exercise = Exercise(abs, [(1,)], hints=["Think.", "Use abs."])
    exercise.hint(), exercise.hint(5)
    assert capsys.readouterr().out == "Hint 1 of 2: Think.\nHint 2 of 2: Use abs.\n"


@pytest.mark.parametrize("expected, judge", [(None, None), (abs, counts_players)])
def test_it_needs_one_way_to_tell_right_from_wrong(expected, judge):
    with pytest.raises(ValueError, match="either"):
        Exercise(expected, [(1,)], judge=judge)
