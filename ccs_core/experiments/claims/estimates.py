"""Lemmas 22 to 31, the estimates behind Theorem 12, for uniform draws: q̄ = q*/2, so q̄r ≤ 1/2.

Most are inequalities between formulas, at sizes that no game could have. They are evaluated there.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import svds

from ...design.allocation import allocate, linear_graph, tight_shares
from ...design.gcs import cost_order
from ...instances.random_games import random_game
from ...model.numbers import Flags, Floats, generator
from ..study import Setting, setting
from .finding import Bench, Claim, Finding, expect, tally

POINTS = 200
# In a smaller game, Lemma 22's slack is too wide for any team to leave it, and Lemma 23's for any costs.
PLAYERS, TEAM, MANY_COSTS = 1500, 150, 1_000_000
DENSITY = 0.5
LESSON = "07_gcs_vs_equal.ipynb#gap.r=0.5&gap.q_star=1"
AT_POINTS = "Evaluate both sides at random q*, r and N, from the stated N up."
HOLDS = "It holds at {count} points."


def _drawn(bench: Bench, root_of_least: Callable[[Floats], Floats], constant: float = 49) -> Setting:
    """Random settings with N from the fourth power of `root_of_least(q̄r)` to 10⁸ times that."""
    rng = generator(bench.seed)
    (q_star, r), beyond = rng.uniform(0.3, 1, (2, POINTS)), rng.uniform(0, 8, POINTS)
    mean = q_star * r / 2
    return setting(q_star, mean, np.ceil(root_of_least(mean) ** 4 * 10**beyond), constant)


def _densest(n: float, constant: float = 49) -> Setting:
    """The one setting with q* = r = 1 and this N, which a reader can check by hand."""
    return setting(np.ones(1), np.full(1, 0.5), np.full(1, float(n)), constant)


def _large(mean: Floats) -> Floats:
    return 100 / mean**3


def _fairly_large(mean: Floats) -> Floats:
    return 2 / mean**2


def _power_of_ten(value: float) -> str:
    return "10" + f"{np.log10(value):.0f}".translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


class Teams(NamedTuple):
    """Qualities in teams of k = `TEAM`, before the factor 1/N, as their excess over k·q̄r.

    `fixed` is for each member of a team named before the draw. `chosen` is for one creator at work with her
    best helpers. In no team at all is the root mean square of the excess above `typical`.
    """

    fixed: Floats
    chosen: float
    typical: float


def teams(seed: int) -> Teams:
    game, mean = random_game(PLAYERS, DENSITY, seed=seed), DENSITY / 2
    quality = linear_graph(game, "teams")
    g = PLAYERS * quality.spillovers
    # Her helpers come from the cheapest, so that the budget really can put this team to work.
    star, *cheap = cost_order(game)[: PLAYERS // 3].tolist()
    helpers = sorted(cheap, key=lambda player: -g[star, player])[: TEAM - 1]
    played = allocate(game, tight_shares(game, [star, *helpers])).equilibrium
    expect(played.active == TEAM, "a team did not work at its prices")
    # A team's excess is q + (g − q̄r)x. So the matrix's norm bounds it for every x at once.
    (norm,) = svds(g - mean, 1, tol=1e-3, v0=np.ones(PLAYERS), return_singular_vectors=False)
    fixed = quality.slopes(np.arange(PLAYERS) < TEAM)[:TEAM]
    return Teams(
        PLAYERS * fixed - TEAM * mean, PLAYERS * played.qualities[star] - TEAM * mean, np.ceil(1 + norm)
    )


def lemma_22(bench: Bench, *, power: float = 0.75) -> Finding:
    """The slack is k to this `power`, and q* more above."""
    (fixed, chosen, typical), slack = bench.shared(teams), TEAM**power
    return tally(
        [*((-slack <= fixed) & (fixed <= 1 + slack)), typical <= slack],
        f"The proof applies it to a team that depends on the draw. In such a team a creator is {chosen:.0f} "
        f"above the mean, where {1 + slack:.0f} is allowed, but no team's typical gap is over {typical:.0f}.",
        slip=chosen > 1 + slack,
        statistical=True,
    )


def lemma_23(bench: Bench, *, costs: Callable[[Floats], Floats] = np.asarray) -> Finding:
    """`costs` turns uniform draws into the costs."""
    n, results = MANY_COSTS, []
    for rng, _ in bench.draws(2):
        excess = np.sort(costs(rng.random(n))).cumsum() - np.arange(1, n + 1.0) ** 2 / (2 * n)
        results.append(-2 * n**0.75 <= excess.min() and excess.max() <= 5 * n**0.75)
    return tally(results, f"It holds for every k in {{count}} draws of {n:,} costs.", statistical=True)


def lemma_24(bench: Bench, *, loss: float = 12, printed: float = 2) -> Finding:
    """Its least N is printed with q*r, which is `printed` times the q̄r of its proof."""

    def budget(alpha: Floats, at: Setting) -> Floats:
        return (alpha**2 + 10 * at.small) / (2 * alpha * at.mean - 2 * alpha**0.75 * at.small)

    at, least = _drawn(bench, lambda mean: 12 / mean**2), _densest((12 / (printed * 0.5) ** 2) ** 4)
    alpha, first_step = generator(bench.seed, 1).uniform(at.mean, 1), budget(least.mean, least)[0]
    return tally(
        budget(alpha, at) <= alpha / (2 * at.mean) + loss / at.mean**3 * at.small,
        f"{HOLDS} Its least N has q* for q̄, a misprint: at that N, the proof's first step would say "
        f"{first_step:.1f} ≤ 1.",
        caveat=first_step > 1,
    )


def _lemma_25_sides(at: Setting, loss: float) -> tuple[Floats, Floats]:
    least, most = at.k * at.mean - at.k**0.75, at.q_star + at.k_star * at.mean + at.k_star**0.75
    return least / most * at.k / at.k_star, 1 - loss / at.mean**3 * at.small


def lemma_25(bench: Bench, *, loss: float = 30, constant: float = 49) -> Finding:
    """`constant` is the 7² of Inequality (19), which sets the size of GCS's team."""
    at = _densest(1e16, constant)
    (left,), (right,) = _lemma_25_sides(at, loss)
    return tally(
        [left >= right, *np.greater_equal(*_lemma_25_sides(_drawn(bench, _large, constant), loss))],
        f"With q* = r = 1 and {_power_of_ten(at.n[0])} creators, it says {left:.3f} ≥ {right:.3f}. "
        "Its proof squares a bound and keeps its constant.",
    )


def lemma_25_mended(bench: Bench, *, constant: float = 25) -> Finding:
    """The line before Inequality (19) has 24/(q̄r)² + 1/N^¾, which this `constant` over (q̄r)² must cover."""
    at = _drawn(bench, _large, constant)
    allowed = 24 / at.mean**2 * at.small + 1 / at.n <= constant / at.mean**2 * at.small
    return tally(allowed & np.greater_equal(*_lemma_25_sides(at, 30)), HOLDS)


def lemma_26(bench: Bench, *, loss: float = 4, power: float = 0.75) -> Finding:
    """With a = exp(−√(Nq̄r)) and b = exp(−2√N), it says (1 − 2a)(1 − 2b)² ≥ 1 − `loss` · a.

    Both underflow, so the 1 is cancelled and a divided out. `power` is Lemma 22's.
    """
    at = _drawn(bench, _large)
    log_a, log_b = -np.sqrt(at.n * at.mean), -2 * np.sqrt(at.n)
    covers_all_teams = bench.shared(teams).chosen <= 1 + TEAM**power
    return tally(
        4 * np.exp(log_b - log_a) * (1 - np.exp(log_b)) * (1 - 2 * np.exp(log_a)) < loss - 2,
        "The arithmetic holds at {count} points. The proof reads it as the chance that Lemma 22 holds for "
        f"every team at once, which {'it does here' if covers_all_teams else 'a chosen team refutes'}.",
        caveat=not covers_all_teams,
    )


def lemma_27(bench: Bench, *, loss: float = 26) -> Finding:
    at = _drawn(bench, _fairly_large)
    return tally(at.k / at.k_star >= 1 - loss / at.mean**3 * at.small, HOLDS)


def lemma_28(bench: Bench, *, multiple: float = 1) -> Finding:
    """It bounds k^(−¼) as if k were about this `multiple` of Nq̄r."""
    at = _drawn(bench, _large)
    return tally(
        at.k**-0.25 <= (multiple * at.n * at.mean) ** -0.25 * (1 + 49 / at.mean**3 * at.small), HOLDS
    )


def _lemma_30_bounds(at: Setting, multiple: float, printed: float) -> tuple[Floats, Floats]:
    """Of 1/k* and k*^(−¼), as if k* were about this `multiple` of Nq̄r. `printed` is as in Lemma 24."""
    loss, size = at.small / (printed * at.mean) ** 2, multiple * at.mean * at.n
    return (1 - loss) / size, (1 - loss / 4) * size**-0.25


def lemma_29(bench: Bench, *, loss: float = 1, multiple: float = 4) -> Finding:
    """The first step of its proof puts Lemma 30's lower bounds where it needs upper ones."""

    def factor(at: Setting, inverse: Floats, root: Floats) -> Floats:
        return 1 / (1 + (at.q_star * inverse + root) / at.mean)

    at, one = _drawn(bench, _fairly_large), _densest(1e16)
    (left,) = factor(one, 1 / one.k_star, one.k_star**-0.25)
    (right,) = factor(one, *_lemma_30_bounds(one, multiple, printed=1))
    return tally(
        factor(at, 1 / at.k_star, at.k_star**-0.25) >= 1 - loss * at.small / at.mean**2,
        f"Its proof's first step takes lower bounds for upper ones, and can say {left:.5f} ≥ {right:.5f}. "
        "The lemma itself holds at {count} points.",
        slip=left < right,
    )


def lemma_30(bench: Bench, *, multiple: float = 4, printed: float = 2) -> Finding:
    def holds(at: Setting) -> Flags:
        inverse, root = _lemma_30_bounds(at, multiple, printed)
        return (1 / at.k_star >= inverse) & (at.k_star**-0.25 >= root)

    small = _densest(100)
    return tally(
        holds(_drawn(bench, _fairly_large)),
        "It holds at {count} points where it is used. It has q* for q̄, a misprint, and as printed it "
        f"{'holds' if holds(small)[0] else 'fails'} for {small.n[0]:.0f} creators.",
        caveat=not holds(small)[0],
    )


def lemma_31(bench: Bench, *, multiple: float = 1) -> Finding:
    """It says that 2(k − 1)/√k is at least the root of this `multiple` of Nq̄r."""
    at = _drawn(bench, _large)
    stated, derived = np.sqrt(multiple * at.mean * at.n), at.n * at.mean / np.sqrt(2 * at.mean * at.n)
    return tally(
        2 * (at.k - 1) / np.sqrt(at.k) >= stated,
        f"The two sides of its proof's last equality differ by a factor of {(stated / derived).max():.2f}. "
        "The lemma itself holds at {count} points.",
        slip=not np.allclose(stated, derived),
    )


LEMMAS = (
    Claim(
        "Lemma 22",
        "In a team of k, fixed before the draw, a quality is very likely within k to the ¾ of its mean.",
        f"Teams of {TEAM} among {PLAYERS:,}: one fixed, and one chosen to suit a member. A typical gap is a "
        "root mean square, which we bound for all teams at once.",
        lemma_22,
        LESSON,
    ),
    Claim(
        "Lemma 23",
        "The k lowest costs add up to about k²/2N.",
        "Sum uniform costs. It takes very many before the lemma's slack rules anything out.",
        lemma_23,
        LESSON,
    ),
    Claim(
        "Lemma 24",
        "To put a fraction α to work takes a budget of at most about α/2q̄r. Here q̄r is the mean spillover.",
        "Evaluate both sides at random settings, with the N and the α ≥ q̄r that its proof derives.",
        lemma_24,
        LESSON,
    ),
    Claim(
        "Lemma 25",
        "The sizes of GCS's team and of the best team give the ratio in Theorem 12.",
        "Evaluate both sides at q* = r = 1, and at random settings. Among our own results, "
        "“Lemma 25, mended” has a constant with which it holds.",
        lemma_25,
        LESSON,
        ("Lemma 27", "Lemma 28", "Lemma 29"),
    ),
    Claim(
        "Lemma 26",
        "The chances in Lemmas 22 and 23 multiply to at least the chance in Theorem 12.",
        "Evaluate both sides at random settings, and try the event that they stand for in a game.",
        lemma_26,
        LESSON,
        ("Lemma 31",),
    ),
    Claim("Lemma 27", "GCS pays nearly as many as the optimum.", AT_POINTS, lemma_27, LESSON),
    Claim("Lemma 28", "The error in GCS's qualities is small.", AT_POINTS, lemma_28, LESSON),
    Claim(
        "Lemma 29",
        "The error in the optimum's qualities is small.",
        AT_POINTS,
        lemma_29,
        LESSON,
        ("Lemma 30",),
    ),
    Claim(
        "Lemma 30",
        "Two bounds on powers of the best team's size.",
        "Evaluate both sides at the sizes of Lemma 29, where it is used, and in one small game.",
        lemma_30,
        LESSON,
    ),
    Claim("Lemma 31", "The chance in Lemma 22 is high enough.", AT_POINTS, lemma_31, LESSON),
)

MENDED = Claim(
    "Lemma 25, mended",
    "Measured, at sampled points: Inequality (19) also holds with 25 in place of its 49, and then so "
    "does Lemma 25, from the N of Lemma 26 up.",
    "Evaluate both inequalities at random q*, r and N.",
    lemma_25_mended,
    LESSON,
)
