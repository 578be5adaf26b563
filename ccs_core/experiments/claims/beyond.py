"""Our own results. None of them is a claim of the paper."""

from fractions import Fraction

import networkx as nx
import numpy as np

from ...design.allocation import allocate
from ...design.nsr import spillover_bound
from ...equilibrium.provisional import settle
from ...equilibrium.response import regret
from ...instances.examples import no_ratio_example, theorem_9_example
from ...instances.random_games import bounded_game, random_game
from ...model.game import Game, PowerCost, graph_game
from ...model.mechanisms import Tullock, WinnerTakesAll
from ...model.numbers import TOLERANCE, at_least
from ..enumeration import enumerated_optimum
from ..relaxation import theorem_9
from .finding import Bench, Claim, Finding, tally

CONTESTS, NSR = "10_contests_vs_pra.ipynb#duel.", "05_bounded_spillovers.ipynb#nsr."


def tullock_exists(bench: Bench) -> Finding:
    results, circled = [], 0
    for rng, seed in bench.draws(40):
        drawn = random_game(int(rng.choice([3, 10, 100])), rng.uniform(0.1, 1), seed=seed)
        game = Game(drawn.quality, PowerCost(drawn.cost.rates * rng.choice([1, 5, 20])))
        search = bench.find_equilibrium(game, Tullock())
        results.append(search.found and regret(game, Tullock(), search.efforts).max() <= TOLERANCE)
        circled += search.outcome == "not reached"
    return tally(results, f"Found and verified in {{count}} games. Play fails to reach it in {circled}.")


def winner_needs_a_tie(bench: Bench) -> Finding:
    games = [random_game(6, rng.random(), seed=seed) for rng, seed in bench.draws(30)]
    outcomes = (bench.find_equilibrium(game, WinnerTakesAll()).outcome for game in games)
    return tally((outcome == "none exists" for outcome in outcomes), "Proved to have none in {count} games.")


def tullock_has_more_welfare(bench: Bench) -> Finding:
    games = [random_game(100, 0.5, seed=seed) for _, seed in bench.draws(3)]
    contest = np.array([game.welfare(bench.find_equilibrium(game, Tullock()).efforts) for game in games])
    best = [bench.bounded_search(game) for game in games]
    paid = np.mean([each.shares @ each.equilibrium.qualities for each in best])
    return tally(
        contest > [each.upper_bound for each in best],
        f"Tullock beats the proved ceiling on PRA in {{count}} games. Mean welfare is {contest.mean():.1f}, "
        f"against {np.mean([each.welfare for each in best]):.1f} for the best PRA found, which pays out "
        f"{paid:.0%} of the attention.",
        statistical=True,
    )


def pra_has_more_welfare(bench: Bench) -> Finding:
    game = graph_game([0.5, 0.01], [[0, 0], [1, 0]], [0.25, 0.25])
    search, best = bench.find_equilibrium(game, Tullock()), bench.optimal_allocation(game)
    contest = game.welfare(search.efforts)
    return tally(
        [search.found and best.welfare > contest],
        f"The best PRA gives {best.welfare:.2f}, and Tullock {contest:.2f}.",
    )


def normalised_gets_everyone(bench: Bench) -> Finding:
    results, stalled = [], 0
    for rng, seed in bench.draws(30):
        game = random_game(100, rng.uniform(0.1, 1), seed=seed)
        found = bench.normalised_allocation(game)
        paid = found.mechanism.attention(game.qualities(np.ones(game.n))).sum()
        results.append(regret(game, found.mechanism, np.ones(game.n)).max() == 0 and at_least(1, paid))
        stalled += settle(game, found.mechanism, "bottom").active == 0
    return tally(
        results,
        f"Full effort is an equilibrium in {{count}} games. But in {stalled}, so is no effort at all.",
        caveat=stalled > 0,
    )


def nsr_has_no_ratio(bench: Bench) -> Finding:
    games = {faint: no_ratio_example(faint=faint) for faint in (1e-3, 1e-6, 1e-9)}
    ratios = {faint: theorem_9(game, 0.01, bench.nsr).ratio for faint, game in games.items()}
    return tally(
        (ratio < 2 * faint for faint, ratio in ratios.items()),
        f"NSR's part of the optimum falls from {ratios[1e-3]:.2%} to {ratios[1e-9]:.7%}.",
    )


def guarantees_that_hold(bench: Bench) -> Finding:
    games = [
        theorem_9_example(),
        *(bounded_game(6, rng.uniform(0, 0.5), seed=seed) for rng, seed in bench.draws(49)),
    ]
    cases = [bench.theorem_9(game, 0.01) for game in games]
    tight = cases[0].within_budget
    return tally(
        (case.repaired.holds and case.within_budget and case.within_budget.holds for case in cases),
        f"Both hold in {{count}} games. For the pair, the second is {tight.left:.2f} ≤ {tight.right:.2f}."
        if tight
        else "Both hold in {count} games.",
    )


def theorem_9_is_hard(bench: Bench) -> Finding:
    results = []
    for rng, seed in bench.draws(20):
        graph = nx.gnp_random_graph(7, rng.uniform(0.3, 0.8), seed=seed)
        largest = nx.max_weight_clique(graph, weight=None)[1]
        for k in (largest, largest + 1):
            *tables, epsilon = bench.bounded_clique_game(graph, k, Fraction(1, 10), Fraction(1, 10**6))
            game = graph_game(*(np.array(table, dtype=float) for table in tables))
            welfare = allocate(game, enumerated_optimum(game, float(epsilon))).welfare
            results.append(
                at_least(0.1, spillover_bound(game)) and (welfare >= 0.5 if k == largest else welfare < 1e-4)
            )
    return tally(results, "The best welfare is above ½ with a clique, and near 0 without, in {count} games.")


def bounds_hold(bench: Bench) -> Finding:
    games = [random_game(10, rng.uniform(0.1, 1), seed=seed) for rng, seed in bench.draws(10)]
    pairs = [
        (bench.bounded_search(game).upper_bound, allocate(game, enumerated_optimum(game)).welfare)
        for game in games
    ]
    return tally(
        (at_least(*pair) for pair in pairs), "The ceiling is at or above the optimum in {count} games."
    )


OURS = (
    Claim(
        "Tullock settles",
        "Proved: in Example 2, Tullock has an equilibrium if every intrinsic quality is above 0.",
        "Search random games of up to 100, with cheap and dear effort.",
        tullock_exists,
        CONTESTS + "n=100",
    ),
    Claim(
        "Winner-Takes-All does not",
        "Proved: there it needs an exact tie, which Section 6's games have with probability 0.",
        "An exhaustive search of six-player games.",
        winner_needs_a_tie,
        CONTESTS + "n=5",
    ),
    Claim(
        "A contest can win",
        "Measured: on Section 6's games, Tullock has more welfare than any PRA. "
        "The paper claims stability for PRA, not more welfare.",
        "Games with N = 100 and r = 0.5.",
        tullock_has_more_welfare,
        CONTESTS + "n=100&duel.prove=1",
    ),
    Claim(
        "PRA can win",
        "By example: where one creator lives on another's work, PRA has far more welfare.",
        "Proposition 4's Tullock game, with q₂ = 0.01.",
        pra_has_more_welfare,
        "02_instability.ipynb#contest.q2=0.01",
    ),
    Claim(
        "Normalised PRA",
        "Proved: with linear costs that add up to at most 1, it gets everyone to work.",
        "Regret at full effort, and play from no effort, at N = 100.",
        normalised_gets_everyone,
        CONTESTS + "n=100",
    ),
    Claim(
        "NSR has no ratio",
        "Proved: for β = 0.1, NSR can get any small part of the optimum.",
        "A two-player game, as its second quality fades.",
        nsr_has_no_ratio,
        NSR + "game=faint&nsr.beta=0.1",
    ),
    Claim(
        "What NSR guarantees",
        "Proved, for linear graph games with no grid: 1/(1 + β) on a budget of 1 + β. Within the "
        "budget, half of that, if β ≤ ½ and each creator is affordable alone.",
        "Enumeration on random six-player games.",
        guarantees_that_hold,
        NSR + "game=pair&nsr.beta=0.1",
    ),
    Claim(
        "No algorithm does better",
        "Proved: unless P = NP, no polynomial algorithm has Theorem 9's guarantee, or any fixed ratio.",
        "Compare the optimum of our reduction with networkx's largest clique.",
        theorem_9_is_hard,
        NSR + "game=faint&nsr.beta=0.1",
    ),
    Claim(
        "Our ceilings",
        "Proved: no shares give more welfare than the ceilings used on this page.",
        "Compare with enumeration on ten-player games.",
        bounds_hold,
        "07_gcs_vs_equal.ipynb#gap.r=0.5&gap.q_star=1",
    ),
)
