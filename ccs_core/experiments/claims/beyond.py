"""Our own results on contests and on NSR. None of them is a claim of the paper."""

from collections.abc import Callable
from fractions import Fraction
from itertools import cycle, product

import networkx as nx
import numpy as np

from ...contests.search import find_equilibrium
from ...design.allocation import Allocation, allocate
from ...design.nsr import spillover_bound
from ...equilibrium.provisional import settle
from ...equilibrium.response import payoff_curve, regret
from ...instances.examples import decoy_example, theorem_9_example
from ...instances.random_games import bounded_game, random_game
from ...instances.reductions import ExactGame, bounded_clique_game
from ...model.game import Game, PowerCost, graph_game
from ...model.mechanisms import ProvisionalAllocation, Tullock, WinnerTakesAll, utilities
from ...model.numbers import TOLERANCE, Floats, at_least
from ...model.quality import ScalingLawQuality
from ...optimum.normalised import normalised_allocation
from ..enumeration import best_welfare, enumerated_optimum
from ..relaxation import luckiest_nsr
from .algorithms import GRIDS, part_reached, promised_part
from .audit import WORK_LIMIT, best_found, ceiling, gains, optimum, played, relaxed
from .ceilings import bounds_hold
from .finding import Bench, Claim, Finding, expect, tally

CONTESTS, NSR = "10_contests_vs_pra.ipynb#duel.", "05_bounded_spillovers.ipynb#nsr."
# The game in which Tullock meets PRA.
PLAYERS, DENSITY = 100, 0.5
# Efforts in sixths meet small whole qualities in many ties. A nudge is enough to break any of them.
SIXTHS, NUDGE = np.arange(7) / 6, 1e-3
# A step so fine that it stands in for no grid.
NO_GRID = 1e-5


def _is_stable(game: Game, x: Floats) -> bool:
    """Under Tullock, by the closed form for regret, and in a small game also by trying efforts."""
    by_trying = game.n > 10 or gains(game, Tullock(), x).max() <= TOLERANCE
    return bool(by_trying and regret(game, Tullock(), x).max() <= TOLERANCE)


def tullock_exists(bench: Bench, *, draw: Callable[..., Game] = random_game) -> Finding:
    results = []
    for (rng, seed), (n, exponent) in zip(bench.draws(8), product((2, 3, 10, 100), (1, 2)), strict=True):
        drawn = draw(n, rng.uniform(0.1, 1), seed=seed)
        game = Game(drawn.quality, PowerCost(drawn.cost.rates * rng.choice([1, 5, 20]), exponent))
        search = find_equilibrium(game, Tullock())
        results.append(search.found and _is_stable(game, search.efforts))
    return tally(results, "We found efforts that nobody would change in {count} games.")


def _unbeaten(game: Game) -> Floats:
    """Of all profiles in sixths, those that nobody leaves under Winner-Takes-All for a sixth or a nudge."""
    x, contest = np.array(list(product(SIXTHS, repeat=game.n))), WinnerTakesAll()
    for i in range(game.n):
        moves = np.hstack([np.tile(SIXTHS, (len(x), 1)), x[:, [i]] + [-NUDGE, NUDGE]]).clip(0, 1)
        best = payoff_curve(game, contest, i, x, moves).max(axis=1)
        if not len(x := x[best <= utilities(game, contest, x)[:, i] + TOLERANCE]):
            break
    return x


def winner_needs_a_tie(bench: Bench, *, intrinsic: tuple[int, ...] = (1, 2)) -> Finding:
    """Each intrinsic quality is one of `intrinsic`."""
    results, settled = [], 0
    for rng, _ in bench.draws(30):
        n = int(rng.integers(2, 4))
        q, g = rng.choice(intrinsic, n), rng.integers(0, 3, (n, n)) * (1 - np.eye(n))
        game = graph_game(q / 6, g / 6, rng.uniform(0.05, 0.5, n))
        stable = _unbeaten(game)
        agreed = all(regret(game, WinnerTakesAll(), x).max() <= TOLERANCE for x in stable)
        expect(agreed, "a regret differed from that found by trying efforts")
        winners = [WinnerTakesAll().attention(game.quality(x)) > 0 for x in stable]
        results.append(
            all(won.sum() > 1 and (x == won).all() for x, won in zip(stable, winners, strict=True))
        )
        settled += len(stable) > 0
    for _, seed in bench.draws(5):
        results.append(
            find_equilibrium(random_game(5, DENSITY, seed=seed), WinnerTakesAll()).outcome == "none exists"
        )
    return tally(results, f"Nothing else is stable in {{count}} games. In {settled} of them, such a tie is.")


def _tullock_welfare(game: Game, prize: float = 1) -> float:
    """To a creator, a smaller prize is the same as a higher cost."""
    contest = Game(game.quality, PowerCost(game.cost.rates / prize))
    search = find_equilibrium(contest, Tullock())
    expect(search.found and _is_stable(contest, search.efforts), "Tullock's equilibrium was not found")
    return game.welfare(search.efforts)


def _payout(allocation: Allocation) -> float:
    return float(allocation.shares @ allocation.equilibrium.qualities)


def _rivals(seed: int, draw: Callable[..., Game]) -> list[tuple[Game, Allocation]]:
    """The games in which Tullock meets PRA, each with the best shares found."""
    games = [draw(PLAYERS, DENSITY, seed=each) for _, each in Bench(seed).draws(4)]
    return [(game, best_found(game)) for game in games]


def tullock_spends_more(bench: Bench, *, draw: Callable[..., Game] = random_game) -> Finding:
    games, best = zip(*bench.shared(_rivals, draw)[:2], strict=True)
    contest = np.array([_tullock_welfare(game) for game in games])
    multiple = contest.sum() / sum(found.welfare for found in best)
    paid = np.mean([_payout(found) for found in best])
    return tally(
        contest > list(map(ceiling, games, best)),
        f"True in {{count}} games. Tullock has {multiple:.1f} times the welfare of the best PRA found, "
        f"which pays out only {paid:.0%} of the attention.",
        statistical=True,
    )


def pra_spends_better(bench: Bench, *, draw: Callable[..., Game] = random_game) -> Finding:
    games, best = zip(*bench.shared(_rivals, draw), strict=True)
    contest = np.array(list(map(_tullock_welfare, games, map(_payout, best))))
    pra = np.array([found.welfare for found in best])
    multiple = pra.sum() / contest.sum()
    return tally(
        (pra > contest) & (np.round(multiple) == 2),
        f"True in {{count}} games. Over all of them, PRA has {multiple:.1f} times Tullock's welfare.",
        statistical=True,
    )


def pra_has_more_welfare(bench: Bench, *, own: float = 0.01, spillover: float = 1) -> Finding:
    """The second creator has this much quality of her `own`, and this `spillover` from the first."""
    game = graph_game([0.5, own], [[0, 0], [spillover, 0]], [0.25, 0.25])
    best, contest = optimum(game).welfare, _tullock_welfare(game)
    return tally([best > contest], f"The best PRA gives a welfare of {best:.2f}, and Tullock {contest:.2f}.")


def normalised_gets_everyone(bench: Bench, *, draw: Callable[..., Game] = random_game) -> Finding:
    results, stalled = [], 0
    for rng, seed in bench.draws(8):
        graph, a = draw(30, rng.uniform(0.5, 1), seed=seed), rng.random()
        scaling = ScalingLawQuality(graph.n, a=a, b=1 - a, data_scale=0.2, prior_data=0.2)
        # The last has costs that add up to exactly 1, the most that the claim allows.
        dearest = PowerCost(graph.cost.rates / graph.cost.rates.sum())
        for game in (graph, Game(scaling, graph.cost), Game(graph.quality if a < 0.5 else scaling, dearest)):
            rates, everyone = game.cost.rates, np.ones(game.n)
            mechanism = ProvisionalAllocation(rates / rates.sum(), game.qualities(everyone))
            results.append(regret(game, mechanism, everyone).max() <= TOLERANCE)
            if results[-1]:
                found = played(game, normalised_allocation(game, work_limit=WORK_LIMIT), "normalised PRA")
                expect(found.equilibrium.efforts.all(), "the best normalised shares left someone idle")
            stalled += game is graph and settle(game, mechanism, "bottom").active == 0
    return tally(
        results,
        f"Full effort is an equilibrium in {{count}} games. In {stalled} graph games, so is rest for all.",
        caveat=stalled > 0,
    )


def nsr_has_no_ratio(bench: Bench, *, example: Callable[..., Game] = decoy_example) -> Finding:
    games = {faint: example(faint=faint) for faint in (1e-3, 1e-5, 1e-7)}
    ratios = {faint: part_reached(game, 0.01) for faint, game in games.items()}
    return tally(
        (ratio < 4 * faint for faint, ratio in ratios.items()),
        f"The best welfare is {1 / ratios[1e-3]:,.0f} times NSR's. With a fainter helper and decoy, it is "
        f"{1 / ratios[1e-7]:,.0f} times.",
    )


def _cheaper(game: Game, budget: float) -> Game:
    """A larger budget is the same as lower costs. A step of the grid grows with it."""
    return Game(game.quality, PowerCost(game.cost.rates / budget))


def guarantees_that_hold(bench: Bench, *, extra: float = 1, part: float = 0.5) -> Finding:
    """The larger budget is 1 + `extra` · β. Within the budget, NSR keeps this `part` of the guarantee."""
    games = [bounded_game(6, rng.uniform(0, 1), seed=seed) for rng, seed in bench.draws(15)]
    results, kept = [], []
    for game, step in zip((theorem_9_example(), *games), cycle(GRIDS)):
        promised = promised_part(game)
        beta = 1 / promised - 1
        for epsilon in (NO_GRID, step):
            over_budget = relaxed(_cheaper(game, 1 + extra * beta), epsilon).welfare
            results.append(at_least(over_budget, promised * best_welfare(game, epsilon)))
        if beta <= 0.5:
            kept.append(relaxed(game, NO_GRID).welfare / (promised * best_welfare(game)))
            results.append(at_least(kept[-1], part))
    return tally(
        results, f"They hold in {{count}} cases. In budget, the worst keeps {min(kept):.0%} of the promise."
    )


def grid_breaks_the_repairs(bench: Bench, *, epsilon: float = 0.2) -> Finding:
    """Alone, each of the five has a price of 0.22, which the grid rounds up to 0.4. Together it is 0.2."""
    game = graph_game(np.full(5, 0.5), 0.0125 * (1 - np.eye(5)), np.full(5, 0.11))
    promised, in_budget = promised_part(game), part_reached(game, epsilon)
    # The steps shrink as the budget grows, so that the shares are still multiples of epsilon.
    larger = luckiest_nsr(_cheaper(game, 1 / promised), epsilon * promised) / best_welfare(game, epsilon)
    return tally(
        [in_budget < promised / 2, larger < promised],
        f"However it breaks ties, NSR gets {in_budget:.0%} of the best welfare, where half the promise is "
        f"{promised / 2:.0%}. On the larger budget it gets {larger:.0%}, against {promised:.0%}.",
    )


def theorem_9_is_hard(bench: Bench, *, reduction: Callable[..., ExactGame] = bounded_clique_game) -> Finding:
    results = []
    for rng, seed in bench.draws(12):
        graph = nx.gnp_random_graph(7, rng.uniform(0.3, 0.8), seed=seed)
        beta = Fraction(1, int(rng.choice([1, 10, 100])))
        largest = nx.max_weight_clique(graph, weight=None)[1]
        for k in (largest, largest + 1):
            *tables, epsilon = reduction(graph, k, beta, Fraction(1, 10**6))
            game = graph_game(*(np.array(table, dtype=float) for table in tables))
            welfare = allocate(game, enumerated_optimum(game, float(epsilon))).welfare
            results.append(
                at_least(float(beta), spillover_bound(game))
                and (welfare >= 0.5 if k == largest else welfare < 1e-4)
            )
    return tally(results, "The best welfare is high with a clique, and almost nil without, in {count} games.")


OURS = (
    Claim(
        "Tullock settles",
        "Proved: in a graph game, Tullock has a pure equilibrium if every intrinsic quality is above 0. "
        "Play need not reach it.",
        "Search random games, small and large, with linear and curved costs.",
        tullock_exists,
        CONTESTS + "n=100",
    ),
    Claim(
        "Winner-Takes-All does not",
        "Proved: in a graph game of two or more, with every intrinsic quality above 0, a pure equilibrium "
        "needs an exact tie at full effort. Section 6's games have such a tie with probability 0.",
        "Try all efforts in sixths, in small games that are rich in ties. Then search a few of Section 6's.",
        winner_needs_a_tie,
        CONTESTS + "n=5",
    ),
    Claim(
        "A contest can win",
        f"Measured, at N = {PLAYERS} and r = {DENSITY}: Tullock spends more, all of the attention, and gets "
        "more welfare than any PRA.",
        "Compare Tullock with a proved ceiling on PRA. The paper does not compare their welfare.",
        tullock_spends_more,
        CONTESTS + "n=100&duel.prove=1",
    ),
    Claim(
        "PRA spends better",
        f"Measured, at N = {PLAYERS} and r = {DENSITY}: for the same payout, PRA gets about twice Tullock's "
        "welfare. It uses each creator's cost, which a contest need not know.",
        "Give Tullock, as its prize, what the best PRA found pays out.",
        pra_spends_better,
        CONTESTS + "n=100",
    ),
    Claim(
        "PRA can win",
        "By example: where one creator lives on another's work, PRA has more welfare than Tullock, though "
        "Tullock pays out all the attention.",
        "Proposition 4's Tullock game, with a trace of quality for the second creator.",
        pra_has_more_welfare,
        "02_instability.ipynb#contest.q2=0.01",
    ),
    Claim(
        "Normalised PRA",
        "Proved: in Examples 1 and 2, with top qualities above 0 and linear costs that add up to at most 1, "
        "it gets everyone to work.",
        "Offer shares in proportion to cost, in random games of both kinds. Also play from no effort.",
        normalised_gets_everyone,
        CONTESTS + "n=100",
    ),
    Claim(
        "NSR has no ratio",
        "Proved: for β = 0.1, NSR can get any small part of the optimum, however it breaks ties.",
        "A dear creator, her faint helper and a decoy. Take the best of all the relaxation's optima.",
        nsr_has_no_ratio,
        NSR + "game=decoy&nsr.beta=0.1",
    ),
    Claim(
        "What NSR guarantees",
        "Proved, for graph games with linear costs: NSR gets 1/(1 + β) of the best welfare that is possible "
        "when the budget and the step are both divided by 1 + β. With no grid it gets half of Theorem 9's "
        "promise, if β ≤ ½ and each creator is affordable alone, but is then NP-hard.",
        "Compare NSR with trying all teams, in Theorem 9's counterexample and in random six-player games.",
        guarantees_that_hold,
        NSR + "game=pair&nsr.beta=0.1",
    ),
    Claim(
        "The grid breaks both repairs",
        "By example: on Theorem 9's own grid, NSR can miss half the promise, and a budget of 1 + β need "
        "not help. Take five creators with q = 0.5, every g = 0.0125 and c = 0.11, and steps of 0.2.",
        "Compare NSR with trying all teams, on a budget of 1 and of 1 + β = 1.1.",
        grid_breaks_the_repairs,
        NSR + "game=pair&nsr.beta=0.1",
    ),
    Claim(
        "No algorithm does better",
        "Proved: unless P = NP, no polynomial algorithm has Theorem 9's guarantee, or any fixed ratio, "
        "for any β > 0. This is what refutes the theorem's “there exists an algorithm”.",
        "No computation can test that. We test our reduction, against networkx's largest clique.",
        theorem_9_is_hard,
        NSR + "game=decoy&nsr.beta=0.1",
    ),
    Claim(
        "Our ceilings",
        "Proved: no shares give more welfare than the ceilings used on this page.",
        "Compare each ceiling by itself with enumeration, on small games.",
        bounds_hold,
        "07_gcs_vs_equal.ipynb#gap.r=0.5&gap.q_star=1",
    ),
)
