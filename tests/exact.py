"""Small graph games in exact arithmetic, solved by brute force. Nothing here uses the library's logic."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import numpy as np
from hypothesis import strategies as st
from scipy import sparse

import ccs_core as ccs


@dataclass
class ExactGame:
    q: list
    g: list
    c: list
    is_sparse: bool

    @property
    def players(self):
        return range(len(self.q))

    @property
    def game(self):
        q, g, c = (np.array(table, dtype=float) for table in (self.q, self.g, self.c))
        return ccs.graph_game(q, sparse.coo_array(g) if self.is_sparse else g, c)

    def alone(self):
        return ExactGame(self.q, [[0] * len(self.q) for _ in self.q], self.c, self.is_sparse)

    def subsets(self):
        return (team for size in range(len(self.q) + 1) for team in combinations(self.players, size))

    def slope(self, i, team):
        return self.q[i] + sum(self.g[i][j] for j in team)

    def needed(self, team, step=None):
        if not all(self.slope(i, team) for i in team):
            return math.inf
        prices = [self.c[i] / self.slope(i, team) for i in team]
        return sum(step * math.ceil(price / step) if step else price for price in prices)

    def optimum(self, step=None):
        affordable = (team for team in self.subsets() if self.needed(team, step) <= 1)
        return float(max(sum(self.slope(i, team) for i in team) for team in affordable))

    def equilibria(self, shares):
        def content(i, team):
            gain = shares[i] * self.slope(i, team) - self.c[i]
            return gain >= 0 if i in team else gain <= 0

        return [set(team) for team in self.subsets() if all(content(i, team) for i in self.players)]


@st.composite
def exact_games(draw, forest=False, most=7):
    """Values on a coarse lattice, so that ties are common."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n = int(rng.integers(1, most + 1))
    tenths = rng.integers(0, 6, (n, n)) * (rng.random((n, n)) < 0.6)
    if forest:
        order = rng.permutation(n)
        tenths = np.zeros((n, n), dtype=int)
        for place in range(1, n):
            tenths[order[place], order[rng.integers(place)]] = rng.integers(0, 6)
    g = [[Fraction(int(tenths[i, j]) * (i != j), 10) for j in range(n)] for i in range(n)]
    q = [Fraction(int(k), 10) for k in rng.integers(0, 6, n)]
    return ExactGame(q, g, [Fraction(int(k), 50) for k in rng.integers(1, 12, n)], draw(st.booleans()))


seeds = st.integers(0, 2**32)


def workers(equilibrium):
    return set(np.flatnonzero(equilibrium.efforts).tolist())


def any_family(rng, n=3):
    """A game of a random quality family and cost curvature, which meets Assumption 1."""
    weights = rng.uniform(0, 0.2, (n, n)) * (1 - np.eye(n))
    qualities = (
        ccs.GraphQuality(rng.uniform(0, 0.5, n), weights),
        ccs.ScalingLawQuality(n, a=rng.uniform(0, 0.3), b=0.7, data_scale=0.2, prior_data=0.2),
        ccs.CustomQuality(n, lambda x: np.sqrt(x + 0.01) * (0.1 + weights @ x**2)),
    )
    exponent = rng.choice([1, 1.2, 2, 3])
    return ccs.Game(
        qualities[rng.choice(3, p=[0.5, 0.4, 0.1])], ccs.PowerCost(rng.uniform(0.03, 0.2, n), exponent)
    )
