"""Section 6's simulations: GCS and Equal Allocation, or a reader's algorithms, on many random games."""

import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import islice, product
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from ..design.equal import equal_allocation
from ..design.gcs import gcs
from ..equilibrium.provisional import settle
from ..instances.random_games import check_setting, random_game
from ..model.arguments import listed
from ..model.game import checked
from ..model.mechanisms import ProvisionalAllocation
from ..model.numbers import Floats, whole
from .fast_trials import ALGORITHMS, BLOCK, Point, Trials

TRIALS_PER_TASK, TASKS_AT_ONCE = 10, 256
MAX_TRIALS = 1_000_000
MAX_POINTS = 10_000
MAX_BLOCK_SUMS = 50_000_000
# Below about a second of work, starting processes costs more than it saves.
WORTH_PROCESSES = 200_000_000
WORKER_MEGABYTES = 90
MEMORY_MEGABYTES = 900
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class SweepRow:
    """How one `algorithm`, such as "gcs" or "equal", did on so many `trials` of a random game.

    The games had `n` players, spillovers with the probability `r`, and qualities of up to `q_star`.
    `welfare_mean` and `welfare_std` are the mean and the sample standard deviation of the welfare, and
    `active_mean` and `active_std` those of the number who work.

    >>> row = sweep(n=[50], r=[0.5], trials=10)[0]
    >>> row.algorithm, round(row.active_mean)
    ('gcs', 25)
    """

    n: int
    r: float
    q_star: float
    algorithm: str
    trials: int
    welfare_mean: float
    welfare_std: float
    active_mean: float
    active_std: float


def sweep(
    n: Iterable[int],
    r: Iterable[float],
    q_star: Iterable[float] = (1.0,),
    trials: int = 1000,
    seed: int = 0,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[int], object] | None = None,
    algorithms: Mapping[str, Callable[[Any], Any]] | None = None,
    games: Callable[..., Any] | None = None,
) -> list[SweepRow]:
    """Run GCS and Equal Allocation on so many `trials` of `random_game`, at every combination of settings.

    `n` lists numbers of players, `r` probabilities of a spillover, and `q_star` largest qualities. The `seed`
    fixes the games. Trials are independent, while the settings within a trial share random numbers.
    The work goes to a `concurrent.futures` `executor` if one is given, and otherwise to so many `workers`
    (by default a process for each core, within 1 GB). Neither changes the result. The function `progress`
    is called with the number of trials in each finished task.

    `algorithms` maps names to functions of your own, from a game to shares or an `Allocation`. `games` is
    called as `games(n, r, q_star, seed=...)`, in place of `random_game`. Then the default is one worker.

    >>> [row.algorithm for row in sweep(n=[50], r=[0.5], trials=10)]
    ['gcs', 'equal']
    """
    axes = [listed(name, values) for name, values in (("n", n), ("r", r), ("q_star", q_star))]
    whole("the number of settings", len(axes[0]) * len(axes[1]) * len(axes[2]), 1, MAX_POINTS)
    return sweep_points(product(*axes), trials, seed, workers, executor, progress, algorithms, games)


def sweep_points(
    settings: Iterable[tuple[Any, ...]],
    trials: int,
    seed: int,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[int], object] | None = None,
    algorithms: Any = None,
    games: Any = None,
) -> list[SweepRow]:
    """`sweep` over any (n, r, q*) settings, not only a grid."""
    points, tasks = _plan(settings, trials, seed)
    run = partial(_fast_trials, points, seed)
    if algorithms is not None or games is not None:
        algorithms = {"gcs": gcs, "equal": equal_allocation} if algorithms is None else algorithms
        if not (isinstance(algorithms, Mapping) and algorithms and all(map(callable, algorithms.values()))):
            raise ValueError(f"algorithms must be a dict from names to functions, not {algorithms!r}")
        if not callable(games := random_game if games is None else games):
            raise ValueError(f"games must be a function like random_game, not a {type(games).__name__}")
        run = partial(_own_trials, algorithms, games, points, seed)
    usual = 1 if algorithms else _default_workers(points, int(trials))
    workers = usual if workers is None else whole("workers", workers, 1, 256)
    if not (executor is None or hasattr(executor, "submit")):
        raise ValueError(f"executor must be a concurrent.futures executor, not {executor!r}")
    if not (progress is None or callable(progress)):
        raise ValueError(f"progress must be a function of a number of trials, not {progress!r}")
    tally = _Tally(points, algorithms or ALGORITHMS)
    futures: deque[Future[Floats]] = deque()
    with ExitStack() as stack:
        stack.callback(lambda: [future.cancel() for future in futures])
        if executor is None and (workers := min(workers, -(-trials // TRIALS_PER_TASK))) > 1:
            # Unlike multiprocessing, loky needs no __main__ guard in the caller's script.
            from loky import ProcessPoolExecutor

            pool = ProcessPoolExecutor(workers, env=ONE_THREAD, initializer=ignore_ctrl_c)
            stack.callback(pool.shutdown, kill_workers=True)
            executor = pool
        # Threads of this process share one BLAS. Limiting it here keeps their own limits from racing.
        stack.enter_context(threadpool_limits(1))
        # Tasks are added in order, so that sums round alike for any number of workers.
        while batch := list(islice(tasks, TASKS_AT_ONCE)):
            futures.extend(executor.submit(_on_one_thread, run, task) for task in batch if executor)
            for task in batch:
                tally.add(futures.popleft().result() if executor else run(task))
                if progress:
                    progress(len(task))
    return tally.rows()


def sweep_live(settings: Iterable[tuple[Any, ...]], trials: int, seed: int) -> Iterator[list[SweepRow]]:
    """The rows so far after each few trials, computed here. The last equals `sweep_points`."""
    points, tasks = _plan(settings, trials, seed)
    tally = _Tally(points, ALGORITHMS)
    for task in tasks:
        tally.add(_on_one_thread(_fast_trials, points, seed, task))
        yield tally.rows()


def _plan(settings: Iterable[tuple[Any, ...]], trials: int, seed: int) -> tuple[list[Point], Iterator[range]]:
    points = list(dict.fromkeys(Point(*check_setting(*setting)) for setting in settings))
    trials = whole("trials", trials, 1, MAX_TRIALS)
    whole("seed", seed)
    size, densities = max(point.n for point in points), len({point.r for point in points})
    if densities * size**2 / BLOCK > MAX_BLOCK_SUMS:
        raise ValueError(
            f"r lists {densities:,} values, but only {MAX_BLOCK_SUMS * BLOCK // size**2:,} fit in memory "
            f"at n = {size:,}: split the sweep"
        )
    return points, (range(trials)[k : k + TRIALS_PER_TASK] for k in range(0, trials, TRIALS_PER_TASK))


def _default_workers(points: Sequence[Point], trials: int) -> int:
    """As many as the cores allow, and as keep the memory of all under 1 GB."""
    cells = max(point.n for point in points) ** 2
    if trials * (cells + 10_000 * len(points)) < WORTH_PROCESSES:
        return 1
    from loky import cpu_count

    each = WORKER_MEGABYTES + cells * (4 + 4 * len({point.r for point in points}) / BLOCK) / 1e6
    return max(1, min(cpu_count(), int(MEMORY_MEGABYTES / each)))


def ignore_ctrl_c() -> None:
    """The parent stops its workers, so they need not each print a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _on_one_thread(run: Callable[..., Floats], *arguments: Any) -> Floats:
    with threadpool_limits(1):
        return run(*arguments)


def _fast_trials(points: Sequence[Point], seed: int, task: range) -> Floats:
    return np.array([*map(Trials(points, seed).outcomes, task)])


def _own_trials(algorithms: Any, games: Any, points: Sequence[Point], seed: int, task: range) -> Floats:
    outcomes = []
    for game_seed, point in product([int(seed) * MAX_TRIALS + index for index in task], points):
        name = "games"
        try:
            game = checked(games(*point, seed=game_seed))
            for name in algorithms:
                # An Allocation is not taken at its word: the welfare is what its shares bring in this game.
                chosen = algorithms[name](game)
                found = settle(game, getattr(chosen, "mechanism", None) or ProvisionalAllocation(chosen))
                outcomes.append((found.welfare, found.active))
        except Exception as error:
            where = "{!r} failed at n={}, r={}, q_star={}, seed={}".format(name, *point, game_seed)
            if type(error) is ValueError:
                error.args = (f"{where}: {error}",)
            else:
                error.add_note(where)
            raise
    return np.reshape(outcomes, (len(task), len(points), -1, 2))


class _Tally:
    """Running means and sums of squared deviations, by Welford's method."""

    def __init__(self, points: list[Point], names: Iterable[str]) -> None:
        self.points, self.names, self.trials = points, list(names), 0
        self.mean, self.squares = np.zeros((2, len(points), len(self.names), 2))

    def add(self, outcomes: Floats) -> None:
        for outcome in outcomes:
            self.trials += 1
            surprise = outcome - self.mean
            self.mean += surprise / self.trials
            self.squares += surprise * (outcome - self.mean)

    def rows(self) -> list[SweepRow]:
        std = np.sqrt(self.squares / max(self.trials - 1, 1))
        values = iter(np.stack([self.mean, std], axis=-1).reshape(-1, 4).tolist())
        return [SweepRow(*at, name, self.trials, *next(values)) for at in self.points for name in self.names]
