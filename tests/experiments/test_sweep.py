import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import ccs_core as ccs
from ccs_core.experiments.fast_trials import Point, Trials
from ccs_core.experiments.study import STUDY
from ccs_core.experiments.sweep import sweep_live

AWKWARD = [
    Point(*p) for p in product((1, 2, 24, 25, 26, 51, 130), (0, 1e-4, 0.01, 0.3, 0.9, 1), (0, 0.01, 0.5, 1))
]
SMALL = {"n": [20, 60], "r": [0.3, 0.9], "q_star": [1.0], "trials": 35, "seed": 7}


@pytest.mark.parametrize("points, trials", [(STUDY, 2), (AWKWARD, 15)])
def test_the_fast_path_agrees_with_the_algorithms_on_the_same_games(points, trials):
    fast = Trials(points, seed=1)
    for index in range(trials):
        for point, outcome, game in zip(points, fast.outcomes(index), fast.games(index), strict=True):
            slow = [
                (found.welfare, found.equilibrium.active)
                for found in (ccs.gcs(game), ccs.equal_allocation(game))
            ]
            assert outcome == pytest.approx(np.array(slow), rel=1e-4, abs=1e-7), point


def test_rows_summarise_the_trials():
    fast = Trials([Point(40, 0.5, 1)], seed=3)
    sample = np.array([fast.outcomes(index)[0, 0] for index in range(25)])
    row = ccs.sweep(n=[40], r=[0.5], trials=25, seed=3)[0]
    assert [row.welfare_mean, row.active_mean] == pytest.approx(sample.mean(axis=0))
    assert [row.welfare_std, row.active_std] == pytest.approx(sample.std(axis=0, ddof=1))


def test_the_sweep_samples_the_distribution_of_random_game():
    row = ccs.sweep(n=[40], r=[0.4], q_star=[0.8], trials=1500, workers=1)[0]
    sample = np.array([ccs.gcs(ccs.random_game(40, 0.4, 0.8, seed=seed)).welfare for seed in range(1500)])
    assert row.welfare_mean == pytest.approx(sample.mean(), abs=4 * sample.std() * (2 / 1500) ** 0.5)
    assert row.welfare_std == pytest.approx(sample.std(), rel=0.1)


def test_any_workers_give_the_same_result():
    done = []
    alone = ccs.sweep(**SMALL, workers=1, progress=done.append)
    assert sum(done) == 35
    assert ccs.sweep(**SMALL, workers=3) == alone
    with ThreadPoolExecutor(2) as threads:
        assert ccs.sweep(**SMALL, executor=threads) == alone
    assert list(sweep_live(product(SMALL["n"], SMALL["r"], [1]), 35, 7))[-1] == alone


def test_a_dask_cluster_gives_the_same_result():
    distributed = pytest.importorskip("distributed", reason="Dask is optional: pip install -e '.[dask]'")
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        cluster.get_client() as client,
    ):
        for options in SMALL, SMALL | {"algorithms": {"mine": lambda game: ccs.gcs(game).shares}}:
            assert ccs.sweep(**options, executor=client.get_executor()) == ccs.sweep(**options, workers=1)


@pytest.mark.parametrize(
    "change",
    [{"n": []}, {"n": 5}, {"n": [10**6]}, {"r": [2]}, {"trials": 0}, {"workers": 0}, {"seed": 0.5}]
    + [{"algorithms": each} for each in ({}, [ccs.gcs], {"mine": 1})]
    + [{"games": ccs.tullock_example()}],
)
def test_bad_settings_are_named(change):
    with pytest.raises(ValueError, match=f"^{next(iter(change))} must"):
        ccs.sweep(**SMALL | change)


def test_her_algorithms_and_games_give_the_rows_of_a_plain_loop():
    def apart(n, r, q_star, *, seed):
        return ccs.two_communities(n, r, 0.1, q_star, seed=seed)

    def boastful(game):
        return replace(ccs.equal_allocation(game), equilibrium=ccs.gcs(game).equilibrium)

    algorithms = {"gcs": ccs.gcs, "list": lambda game: [1 / game.n] * game.n, "boastful": boastful}
    options = {"n": [8, 20], "r": [0.9], "trials": 25, "algorithms": algorithms, "games": apart}
    rows = ccs.sweep(**options)
    assert [(row.n, row.algorithm) for row in rows] == list(product([8, 20], algorithms))
    for row in rows:
        honest = ccs.gcs if row.algorithm == "gcs" else ccs.equal_allocation
        sample = [honest(apart(row.n, 0.9, 1, seed=seed)).welfare for seed in range(25)]
        assert [row.welfare_mean, row.welfare_std] == pytest.approx([np.mean(sample), np.std(sample, ddof=1)])
    assert ccs.sweep(**options, workers=2) == rows
    assert ccs.sweep(**options | {"algorithms": None})[0] == rows[0]


def test_a_failure_names_the_algorithm_and_the_game_that_repeats_it():
    def greedy(game):
        return np.full(game.n, 1 / game.n if game.cost.rates[0] > 0.02 else 0.2)

    with pytest.raises(
        ValueError, match=r"'greedy' failed at n=10, r=0.5, q_star=1.0, seed=.*up to 2"
    ) as caught:
        ccs.sweep([10], [0.5], seed=3, algorithms={"gcs": ccs.gcs, "greedy": greedy})
    seed = int(re.search(r"seed=(\d+)", str(caught.value))[1])
    assert greedy(ccs.random_game(10, 0.5, seed=seed)).sum() > 1.5
    with pytest.raises(ZeroDivisionError, match="'mine' failed at n=10"):
        ccs.sweep([10], [0.5], algorithms={"mine": lambda game: 1 / 0})


def test_a_long_sweep_hands_out_only_some_of_its_tasks_at_once():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *arguments):
            self.submitted += 1
            return super().submit(*arguments)

    with Counting(1) as pool, pytest.raises(ZeroDivisionError):
        ccs.sweep([5], [0.5], trials=10**6, executor=pool, progress=lambda done: 1 / 0)
    assert 0 < pool.submitted < 1000
