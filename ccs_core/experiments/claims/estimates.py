"""Lemmas 22 to 31, the estimates behind Theorem 12, for uniform draws: q̄ = q*/2, so q̄r ≤ 1/2.

Most are inequalities between formulas, at sizes that no game could have. They are evaluated there.
"""

from collections.abc import Callable

import numpy as np

from ...model.numbers import Flags, Floats, generator
from ...model.quality import GraphQuality, dense_spillovers
from ..study import Setting
from .finding import Bench, Claim, Finding, tally

POINTS = 200
LESSON = "07_gcs_vs_equal.ipynb#gap.r=0.5&gap.q_star=1"
AT_POINTS = "Evaluate both sides at random q*, r and N, from the stated N up."


def _drawn(bench: Bench, root_of_least: Callable[[Floats], Floats], constant: float = 49) -> Setting:
    """Random settings with N from the fourth power of `root_of_least(q̄r)` to 10⁸ times that."""
    rng = generator(bench.seed)
    (q_star, r), beyond = rng.uniform(0.3, 1, (2, POINTS)), rng.uniform(0, 8, POINTS)
    mean = q_star * r / 2
    return bench.setting(q_star, mean, np.ceil(root_of_least(mean) ** 4 * 10**beyond), constant)


def _slip(stated: Flags, repaired: Flags, fault: str, repair: str) -> Finding:
    """A lemma that fails as `stated` is a slip if it holds once `repaired`, and else a counterexample."""
    if stated.all():
        return tally(stated, "It holds at {count} points.")
    fate = "so Theorem 12 seems to survive" if repaired.all() else "so we cannot say that Theorem 12 survives"
    evidence = f"{fault} {repair} {repaired.sum()} of {len(repaired)} cases, {fate}."
    return Finding("slip" if repaired.all() else "counterexample", evidence, int(stated.sum()), len(stated))


def lemma_22(bench: Bench) -> Finding:
    n, k, r = 1000, 500, 0.5
    quality = bench.random_game(n, r, seed=bench.seed).quality
    assert isinstance(quality, GraphQuality)
    low, high = k * r / 2 - k**0.75, 1 + k * r / 2 + k**0.75
    fixed = n * quality.slopes(np.arange(n) < k)[:k]
    if not (holds := (low <= fixed) & (fixed <= high)).all():
        return tally(holds, "For a fixed set it holds for only {count} players.", statistical=True)
    chosen = n * np.median(quality.intrinsic + np.sort(dense_spillovers(quality))[:, 1 - k :].sum(axis=1))
    return _slip(
        np.append(holds, chosen <= high),
        np.array([band.floor >= 0.9 for (size, _), band in bench.bands.items() if size == n]),
        f"It holds for all {k} players of a set fixed in advance, but the proof applies it to the optimum's "
        f"set, which depends on the draw. A chosen set gives Q = {chosen:.0f}, over the bound of {high:.0f}.",
        "Our own bound covers all sets at once. At N = 1000 it puts GCS within a tenth of the optimum in",
    )


def lemma_23(bench: Bench) -> Finding:
    n = 1000
    costs = [bench.random_game(n, 0, seed=seed).cost.rates * n for _, seed in bench.draws(5)]
    excess = np.sort(costs).cumsum(axis=1)[:, 49::50] - np.arange(50, n + 1, 50) ** 2 / (2 * n)
    holds = (-2 * n**0.75 <= excess) & (excess <= 5 * n**0.75)
    return tally(holds.ravel(), "It holds in {count} cases.", statistical=True)


def lemma_24(bench: Bench) -> Finding:
    def sides(alpha: Floats | float, mean: Floats | float, small: Floats | float) -> tuple[Floats, Floats]:
        left = np.divide(alpha**2 + 10 * small, 2 * alpha * mean - 2 * alpha**0.75 * small)
        return left, np.asarray(alpha / (2 * mean) + 12 / mean**3 * small)

    left, right = sides(0.01, 0.5, 1e8**-0.25)
    at = _drawn(bench, lambda mean: 12 / (2 * mean) ** 2)
    alpha = generator(bench.seed, 1).uniform(at.mean, 1)
    return _slip(
        np.array([left <= right]),
        np.less_equal(*sides(alpha, at.mean, at.small)),
        f"At α = 0.01, q̄r = ½ and N = 10⁸ it says {left:.1f} ≤ {right:.2f}.",
        "Its proof assumes α ≥ q̄r, which is all that the theorem needs. With that it holds in",
    )


def lemma_25(bench: Bench) -> Finding:
    def sides(at: Setting) -> tuple[Floats, Floats]:
        least, most = at.k * at.mean - at.k**0.75, at.q_star + at.k_star * at.mean + at.k_star**0.75
        return least / most * at.k / at.k_star, 1 - 30 / at.mean**3 * at.small

    left, right = sides(bench.setting(np.ones(1), np.full(1, 0.5), np.full(1, 1e16)))
    return _slip(
        left >= right,
        np.greater_equal(*sides(_drawn(bench, lambda mean: 100 / mean**3, constant=25))),
        f"At q̄r = ½, q* = 1 and N = 10¹⁶ it says {left[0]:.3f} ≥ {right[0]:.3f}.",
        "Inequality (19) also holds with 25 in place of 49. With that, and N ≥ (100/(q̄r)³)⁴, this holds in",
    )


def _inequality(
    root_of_least: Callable[[Floats], Floats], holds: Callable[[Setting], Flags]
) -> Callable[[Bench], Finding]:
    return lambda bench: tally(holds(_drawn(bench, root_of_least)), "It holds at {count} points.")


def _large(mean: Floats) -> Floats:
    return 100 / mean**3


def _lemma_26(at: Setting) -> Flags:
    """With a = exp(−√(Nq̄r)) and b = exp(−2√N) it says 4b(1 − b)(1 − 2a) ≤ 2a. Both underflow: take logs."""
    log_a, log_b = -np.sqrt(at.n * at.mean), -2 * np.sqrt(at.n)
    return np.log(2) + log_b + np.log1p(-np.exp(log_b)) + np.log1p(-2 * np.exp(log_a)) <= log_a


def _lemma_30(at: Setting) -> Flags:
    loss = at.small / (2 * at.mean) ** 2
    size = 4 * at.mean * at.n
    return (at.k_star**-0.25 >= size**-0.25 * (1 - loss / 4)) & (size / at.k_star >= 1 - loss)


LEMMAS = (
    Claim(
        "Lemma 22",
        "With k at work, each quality is within k^¾ of its mean.",
        "A fixed set and a chosen set of 500, at N = 1000 and r = 0.5.",
        lemma_22,
        LESSON,
    ),
    Claim(
        "Lemma 23",
        "The k lowest costs add up to about k²/2N.",
        "Five games of 1000, at 20 values of k.",
        lemma_23,
        LESSON,
    ),
    Claim(
        "Lemma 24", "The budget that αN creators need is at most about α/2q̄r.", AT_POINTS, lemma_24, LESSON
    ),
    Claim(
        "Lemma 25",
        "The two set sizes give the ratio in Theorem 12.",
        AT_POINTS,
        lemma_25,
        LESSON,
        ("Lemma 27", "Lemma 28", "Lemma 29"),
    ),
    Claim(
        "Lemma 26",
        "All the estimates hold at once, with high probability.",
        AT_POINTS,
        _inequality(_large, _lemma_26),
        LESSON,
        ("Lemma 31",),
    ),
    Claim(
        "Lemma 27",
        "GCS pays nearly as many as the optimum.",
        AT_POINTS,
        _inequality(lambda mean: 2 / mean**2, lambda at: at.k / at.k_star >= 1 - 26 / at.mean**3 * at.small),
        LESSON,
    ),
    Claim(
        "Lemma 28",
        "The error in GCS's qualities is small.",
        AT_POINTS,
        _inequality(
            _large, lambda at: at.k**-0.25 <= (at.n * at.mean) ** -0.25 * (1 + 49 / at.mean**3 * at.small)
        ),
        LESSON,
    ),
    Claim(
        "Lemma 29",
        "So is the error in the optimum's qualities.",
        AT_POINTS,
        _inequality(
            lambda mean: 2 / mean**2,
            lambda at: (
                1 / (1 + (at.q_star / at.k_star + at.k_star**-0.25) / at.mean) >= 1 - at.small / at.mean**2
            ),
        ),
        LESSON,
        ("Lemma 30",),
    ),
    Claim(
        "Lemma 30",
        "Two bounds on powers of k*.",
        "At the sizes of Lemma 29, where it is used. At smaller N, read its q* as the q̄ of its proof.",
        _inequality(lambda mean: 2 / mean**2, _lemma_30),
        LESSON,
    ),
    Claim(
        "Lemma 31",
        "Lemma 22's probability is high enough.",
        AT_POINTS,
        _inequality(_large, lambda at: 2 * (at.k - 1) / np.sqrt(at.k) >= np.sqrt(at.mean * at.n)),
        LESSON,
    ),
)
