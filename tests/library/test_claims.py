"""Each check gives its known verdict on the real algorithms, and another on a broken one."""

from dataclasses import replace

import numpy as np
import pytest

import ccs_core as ccs
from ccs_core.design.allocation import allocate
from ccs_core.experiments.claims import CLAIMS, Bench
from ccs_core.experiments.enumeration import enumerated_optimum

REAL = Bench(seed=1)


def sweep_with(**factors):
    def scaled(row):
        return replace(row, **{name: getattr(row, name) * factor for name, factor in factors.items()})

    return lambda *_, **__: [scaled(row) if row.algorithm == "gcs" else row for row in REAL.study.values()]


def backwards(quality, **options):
    return ccs.check_assumptions(ccs.CustomQuality(quality.n, lambda x: quality(1 - x)), samples=0)


def underpaying(game):
    return allocate(game, ccs.gcs(game).shares * 0.999)


def all_who_are_paid(game, shares):
    return replace(ccs.greatest_equilibrium(game, shares), efforts=1.0 * (shares > 0))


CASES = {
    "Lemma 3": ("consistent", {"check_assumptions": backwards}),
    "Proposition 4": (
        "consistent",
        {"find_equilibrium": lambda *a: replace(ccs.find_equilibrium(*a), found=True)},
    ),
    "Theorem 5": ("consistent", {"greatest_equilibrium": ccs.least_equilibrium}),
    "Theorem 6": (
        "caveat",
        {"strategic_effect": lambda game, _, *rest: REAL.strategic_effect(game, ccs.Tullock(), *rest)},
    ),
    "Theorem 7": ("consistent", {"optimal_allocation": ccs.gcs}),
    "Theorem 9": (
        "counterexample",
        {"nsr": lambda game, epsilon: allocate(game, enumerated_optimum(game, epsilon))},
    ),
    "Lemma 10": ("consistent", {"nsr": lambda game, _: ccs.gcs(game)}),
    "Theorem 12": ("caveat", {"gcs": ccs.sequential_allocation}),
    "Corollary 13": ("caveat", {"sweep": sweep_with(welfare_mean=2)}),
    "Corollary 14": ("caveat", {"gcs": underpaying}),
    "Lemma 16": ("consistent", {"greatest_equilibrium": all_who_are_paid}),
    "Theorem 17": ("consistent", {"optimal_allocation": ccs.gcs}),
    "Theorem 21": ("consistent", {"hop": ccs.nsr}),
    "Section 6: welfare": ("caveat", {"sweep": sweep_with(welfare_mean=0.7)}),
    "Section 6: workers": ("caveat", {"sweep": sweep_with(active_mean=0.7)}),
    "Section 6: baseline": ("consistent", {"sweep": sweep_with(welfare_mean=0)}),
}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.result)
def test_the_verdict_follows_the_algorithm(claim):
    verdict, broken = CASES[claim.result]
    assert claim.check(REAL).verdict == verdict
    changed = claim.check(Bench(seed=1, **broken)).verdict
    assert changed in (
        ("consistent",) if verdict == "counterexample" else ("counterexample", "not reproduced")
    )


def test_the_study_agrees_with_an_independent_simulation():
    """Means and standard deviations of GCS's welfare from a separate, literal implementation."""
    reference = {
        (100, 0.05): (0.061, 0.037),
        (100, 0.5): (6.07, 1.71),
        (1000, 0.2): (4.01, 0.66),
        (1000, 0.8): (253.8, 13.7),
    }
    for (n, r), (mean, std) in reference.items():
        assert REAL.study[n, r, 1, "gcs"].welfare_mean == pytest.approx(
            mean, abs=4 * std * np.sqrt(1 / 100 + 1 / 200)
        )
