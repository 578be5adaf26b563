"""Our answers to four objections that a room raises. None of them is a claim of the paper.

"The limit" is a large game of Section 6 in which each q and g is its mean, q*r/2, and costs are uniform.
"""

from collections.abc import Callable, Sequence
from itertools import product
from math import isclose

import numpy as np

from ...contests.search import find_equilibrium
from ...design.allocation import Allocation
from ...design.gcs import gcs
from ...equilibrium.provisional import greatest_equilibrium, least_equilibrium
from ...equilibrium.response import best_response, regret
from ...instances.examples import tullock_example, winner_takes_all_example
from ...instances.random_games import random_game
from ...model.game import Game, PowerCost, graph_game
from ...model.mechanisms import Tullock, WinnerTakesAll, utilities
from ...model.numbers import TOLERANCE, generator
from ...optimum.sequential import sequential_allocation
from .finding import NEAR, Bench, Claim, Finding, tally

LESSON = "12_objections.ipynb#scene="
PLAYERS, DENSITY = 100, 0.5
# How near the limit a game with no luck in it must come, as a part of it.
CLOSE = 0.03
# The efforts at which a step of a proof is tried, and a move that is just enough to break a tie.
EFFORTS, NUDGE = np.linspace(0, 1, 21), 1e-6


def _tullock_steps(game: Game) -> list[bool]:
    """Creator 1 never works, so creator 2 does not, so creator 1 would."""
    contest, x = Tullock(), np.array(list(product(EFFORTS[1:], EFFORTS)))
    halving = utilities(game, contest, x * [0.5, 1]) - utilities(game, contest, x)
    return [
        bool((halving[:, 0] > TOLERANCE).all()),
        best_response(game, contest, 1, [0, 0]).effort == 0,
        0 < regret(game, contest, [0, 0])[0] < 1,
    ]


def _winner_steps(game: Game) -> list[bool]:
    """Both would expect a gain, which takes a tie at the lowest quality played. Creator 2 breaks any tie."""
    contest, top = WinnerTakesAll(), game.qualities([1, 1])
    ties = np.outer(EFFORTS, [1, top[0] / top[1]])
    past = np.minimum(ties + np.array([0, NUDGE]), 1)
    tied, ahead = utilities(game, contest, ties), utilities(game, contest, past)
    return [
        0 < best_response(game, contest, 1, [1, 0]).utility < 1,
        bool(tied[-1, 0] >= -TOLERANCE),
        bool((ahead[:, 1] > tied[:, 1]).all()),
    ]


def coins(
    bench: Bench,
    *,
    under_tullock: Callable[[], Game] = tullock_example,
    under_winner: Callable[[], Game] = winner_takes_all_example,
) -> Finding:
    game, trace = under_tullock(), 0.01
    tosses = np.array([[0, 0.5], [trace, 0.5]])
    # Each keeps one of the efforts tried, whichever way the coin falls.
    tried = np.array([[[[z, x2], [x1, z]] for z in (NUDGE, *EFFORTS)] for x1, x2 in tosses])
    best = utilities(game, Tullock(), tried).mean(axis=0).max(axis=0).diagonal()
    most = (best - utilities(game, Tullock(), tosses).mean(axis=0)).max()
    welfare = np.mean([game.welfare(x) for x in tosses])
    steps = [*_tullock_steps(game), *_winner_steps(under_winner())]
    return tally(
        [*steps, 0 < most < trace, 0 < welfare < trace],
        f"Of the steps tried in the two proofs, {sum(steps)} of {len(steps)} hold. Under Tullock, a coin "
        f"between rest and a trace of effort leaves a regret of {most:.4f}, and a welfare of {welfare:.3f}.",
    )


def _crowds(bench: Bench, count: int) -> list[Game]:
    return [random_game(PLAYERS, DENSITY, seed=seed) for _, seed in bench.draws(count)]


def _near_the_limit(n: int = 500) -> Game:
    """Every q and g is its mean, and the costs are evenly spaced."""
    mean = DENSITY / 2 / n
    return graph_game(np.full(n, mean), mean * (1 - np.eye(n)), np.arange(1, n + 1) / n**2)


def _part(welfare: Sequence[float], whole: Sequence[float]) -> float:
    return sum(welfare) / sum(whole) if sum(whole) > 0 else 0


def coordination(bench: Bench, *, margin: float = 0, part: float = 0.25) -> Finding:
    """GCS pays this `margin` over each price, and a unique equilibrium keeps this `part` of its welfare."""
    stalls, unique, hoped, sure = [], [], [], []
    for game in (*_crowds(bench, 19), _near_the_limit()):
        greedy, chain = gcs(game, margin=margin), sequential_allocation(game)
        reached = least_equilibrium(game, chain.shares)
        stalls.append(least_equilibrium(game, greedy.shares).active == 0 < greedy.equilibrium.active)
        unique.append(reached.active == chain.equilibrium.active > 0)
        hoped.append(greedy.welfare)
        sure.append(reached.welfare)
    measured, limit = _part(sure[:-1], hoped[:-1]), _part(sure[-1:], hoped[-1:])
    return tally(
        [*stalls, *unique, isclose(limit, part, rel_tol=CLOSE), 0 < measured < 2 * part],
        f"From rest, nobody starts under GCS in {sum(stalls)} of {len(stalls)} games, and the whole chain "
        f"starts in {sum(unique)}. It keeps {measured:.0%} of the welfare of GCS in random games, and "
        f"{limit:.0%} near the limit.",
        statistical=all(stalls + unique),
    )


def _misjudged(game: Game, error: float, margin: float, seed: int) -> Allocation:
    """GCS sees each cost up to `error` too high or too low. The creators answer with their true costs."""
    believed = game.cost.rates * (1 + generator(seed, 1).uniform(-error, error, game.n))
    shares = gcs(Game(game.quality, PowerCost(believed)), margin=margin).shares
    return Allocation(shares, greatest_equilibrium(game, shares))


def wrong_costs(
    bench: Bench,
    *,
    error: float = 0.01,
    margin: Callable[[float], float] = lambda e: e / (1 - e),
    power: float = 2,
) -> Finding:
    """An `error` is said to ruin GCS. With its `margin`, (1 − e) to this `power` of the welfare is kept."""
    games, gross = _crowds(bench, 10), 0.2
    whole = [gcs(game).welfare for game in games]
    bare = [_misjudged(game, error, 0, k).welfare for k, game in enumerate(games)]
    safe = [_misjudged(game, error, margin(error), k) for k, game in enumerate(games)]
    stays = [found.equilibrium.active == np.count_nonzero(found.shares) > 0 for found in safe]
    unprotected, protected = _part(bare, whole), _part([found.welfare for found in safe], whole)
    # A small error costs too little to tell one power from another.
    large = _near_the_limit()
    kept = _part([_misjudged(large, gross, margin(gross), bench.seed).welfare], [gcs(large).welfare])
    priced = [
        isclose(part, (1 - e) ** power, rel_tol=NEAR) for e, part in ((error, protected), (gross, kept))
    ]
    return tally(
        [*stays, *priced, unprotected < 0.01],
        f"With costs up to {error:.0%} off, GCS keeps {unprotected:.0%} of its welfare, and {protected:.0%} "
        f"with the margin. Near the limit, with costs up to a fifth off, the margin keeps {kept:.0%}.",
        statistical=all(stays),
    )


def who_gains(bench: Bench, *, margin: float = 0, about: float = 0.5) -> Finding:
    """GCS pays this `margin`. Under Tullock, the creators keep `about` so much of the attention."""
    nothing, kept = [], []
    for game in _crowds(bench, 3):
        greedy, contest = gcs(game, margin=margin), find_equilibrium(game, Tullock())
        gains = utilities(game, greedy.mechanism, greedy.equilibrium.efforts)
        nothing.append(greedy.welfare > 0 and np.abs(gains).max() <= TOLERANCE)
        kept.append(utilities(game, Tullock(), contest.efforts).sum() if contest.found else 0)
    return tally(
        [*nothing, isclose(np.mean(kept), about, abs_tol=NEAR)],
        f"Every utility is zero under GCS in {sum(nothing)} of {len(nothing)} games. Under Tullock, the "
        f"utilities add up to {np.mean(kept):.2f} on average.",
        statistical=all(nothing),
    )


OBJECTIONS = (
    Claim(
        "Tossing coins",
        "Proved: neither game of Proposition 4 has an equilibrium even if creators choose at random, with a "
        "continuum of efforts and ties split equally. In its Tullock game, what comes near has almost no "
        "welfare.",
        "No computation can try every lottery. We try steps of both proofs on a grid, and one lottery "
        "against every effort on it.",
        coins,
        LESSON + "coins",
    ),
    Claim(
        "The least equilibrium",
        "Proved: under the shares of GCS, rest for all is an equilibrium too. Proved in the limit: shares "
        "with only one equilibrium keep a quarter of the welfare.",
        "Play from rest in random games, under GCS and under a chain, in which each is paid her price given "
        "only those before her. Compare their welfare, there and near the limit.",
        coordination,
        LESSON + "least",
    ),
    Claim(
        "Wrong costs",
        "Measured, where help is dense: if the platform's costs are up to e = 1% off, GCS keeps almost "
        "nothing. Proved: a margin of e/(1 − e) keeps its team at work, and in the limit at least (1 − e)² "
        "of the welfare.",
        "Run GCS on costs with uniform errors, and let the creators answer with their true costs.",
        wrong_costs,
        LESSON + "wrong_costs",
    ),
    Claim(
        "Who gains",
        f"Proved: at her price, a creator's utility is 0. Measured, at N = {PLAYERS} and r = {DENSITY}: "
        "under Tullock, the creators' utilities add up to about a half.",
        "Take each creator's cost from her attention, under GCS and at Tullock's equilibrium.",
        who_gains,
        LESSON + "who_gains",
    ),
)
