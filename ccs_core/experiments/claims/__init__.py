"""The results of the paper that computation can test, each with its check and its lesson."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from . import algorithms, equilibria, random_graphs
from .finding import STUDY_TRIALS, Bench, Finding


class Claim(NamedTuple):
    """`lesson` is a link to the setting that shows the finding."""

    result: str
    statement: str
    method: str
    check: Callable[[Bench], Finding]
    lesson: str


STUDY_METHOD = f"The three experiments, with {STUDY_TRIALS} trials a setting."

CLAIMS = (
    Claim(
        "Lemma 3",
        "In Examples 1 and 2, others' effort makes mine more productive.",
        "Finite differences on random qualities of both kinds, with d > α.",
        equilibria.lemma_3,
        "01_spillovers.ipynb#assumption.d=0.2&assumption.alpha=0.095",
    ),
    Claim(
        "Proposition 4",
        "Winner-Takes-All and Tullock can lack a pure equilibrium.",
        "The paper's two games: an exhaustive test for the first, a numerical search for the second.",
        equilibria.proposition_4,
        "02_instability.ipynb#contest.contest=tullock&contest.q1=0.5&contest.q2=0&contest.g21=1",
    ),
    Claim(
        "Theorem 5",
        "PRA has a greatest equilibrium, which is best for welfare and for every creator.",
        "Compare it with all 0/1 equilibria of random seven-player games.",
        equilibria.theorem_5,
        "03_pra_equilibrium.ipynb#pra.family=graph&pra.exponent=1&pra.cost=0.15",
    ),
    Claim(
        "Theorem 6",
        "If under a smooth mechanism your effort never deters mine, no rise in quality costs me attention.",
        "Signs of cross-partials at random profiles, under three mechanisms.",
        equilibria.theorem_6,
        "03_pra_equilibrium.ipynb#signs.g12=0.2&signs.g21=0.4",
    ),
    Claim(
        "Theorem 7",
        "The best shares reveal a largest clique, so finding them is NP-hard.",
        "Compare the optimum of the reduction with networkx's largest clique.",
        algorithms.theorem_7,
        "04_hardness.ipynb#clique.graph=planted&clique.reveal=1",
    ),
    Claim(
        "Theorem 9",
        "NSR reaches 1/(1 + β) of the best welfare on its grid.",
        "Enumerate the optimum of a two-player game and of random six-player games.",
        algorithms.theorem_9_bound,
        "05_bounded_spillovers.ipynb#nsr.game=pair&nsr.beta=0.1&nsr.epsilon=0.01",
    ),
    Claim(
        "Lemma 10",
        "A dynamic programme solves the relaxation without spillovers.",
        "Compare NSR with enumeration.",
        algorithms.lemma_10,
        "05_bounded_spillovers.ipynb#nsr.game=random&nsr.beta=0",
    ),
    Claim(
        "Theorem 12",
        "On large random graphs, GCS is nearly optimal.",
        "Compare GCS with the best allocation known, as N grows.",
        random_graphs.theorem_12,
        "07_gcs_vs_equal.ipynb#gap.r=0.5&gap.q_star=1",
    ),
    Claim(
        "Corollary 13",
        "The best welfare approaches N(q*r)³/2.",
        "GCS's mean welfare, which is a floor under the optimum, against the formula.",
        random_graphs.corollary_13,
        "07_gcs_vs_equal.ipynb#figures.figure=own&figures.axis=r&figures.n=100&figures.log=1",
    ),
    Claim(
        "Corollary 14",
        "Under GCS, those who are paid are exactly those who work.",
        "Run best responses from full effort, at N = 100 and r = 0.5.",
        random_graphs.corollary_14,
        "07_gcs_vs_equal.ipynb#fragile.n=100&fragile.r=0.5&fragile.margin=0",
    ),
    Claim(
        "Lemma 16",
        "In the reduction, the workers form a clique and split the budget equally.",
        "Offer random shares on random graphs.",
        algorithms.lemma_16,
        "04_hardness.ipynb#clique.graph=petersen&clique.picked=1+2+3",
    ),
    Claim(
        "Theorem 17",
        "Even without spillovers, choosing shares is as hard as a knapsack.",
        "Compare the optimum of the reduction with the textbook dynamic programme.",
        algorithms.theorem_17,
        "04_hardness.ipynb#knapsack.reveal=1",
    ),
    Claim(
        "Theorem 21",
        "On a tree with linear costs, HOP finds the best shares on its grid. (Also stated as Theorem 11.)",
        "Compare HOP with enumeration on trees of four shapes.",
        algorithms.theorem_21,
        "06_tree_hop.ipynb#hop.n=10&hop.shape=random",
    ),
    Claim(
        "Section 6: welfare",
        "GCS's mean welfare follows N(q*r)³/2.",
        STUDY_METHOD,
        random_graphs.welfare_tracks_prediction,
        "07_gcs_vs_equal.ipynb#figures.figure=2&figures.log=1",
    ),
    Claim(
        "Section 6: workers",
        "About rq*N creators work under GCS.",
        STUDY_METHOD,
        random_graphs.active_tracks_prediction,
        "07_gcs_vs_equal.ipynb#figures.figure=3",
    ),
    Claim(
        "Section 6: baseline",
        "Equal Allocation does worse everywhere.",
        STUDY_METHOD,
        random_graphs.equal_allocation_loses,
        "07_gcs_vs_equal.ipynb#figures.figure=1",
    ),
)


def check_claims(seed: int) -> Iterator[tuple[Claim, Finding]]:
    bench = Bench(seed)
    return ((claim, claim.check(bench)) for claim in CLAIMS)
