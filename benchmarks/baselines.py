"""The plain ways of doing things, against which the benchmarks measure."""

import resource
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import ccs_core as ccs
from ccs_core.model.numbers import Floats


def seconds(function: Callable[..., Any], *arguments: Any, repeats: int = 1) -> float:
    """The median wall time of a call."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function(*arguments)
        times.append(time.perf_counter() - start)
    return median(times)


def peak_megabytes() -> float:
    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def sparse_game(n: int, edges: int) -> ccs.Game:
    """Random edges, and costs at which the budget pays for about half of the players."""
    rng = np.random.default_rng(0)
    targets = rng.integers(n, size=edges)
    sources = (targets + rng.integers(1, n, size=edges)) % n
    g = sparse.csr_array((rng.random(edges), (targets, sources)), shape=(n, n))
    return ccs.graph_game(rng.random(n), g, (1 - rng.random(n)) * (2 + edges / n) / n)


def algorithm_2(q: Floats, g: Floats, c: Floats) -> Floats:
    """Every k from N down, each priced afresh with NumPy."""
    order = c.argsort(kind="stable")
    q, g, c = q[order], g[order][:, order].copy(order="C"), c[order]
    shares = np.zeros(len(q))
    for k in range(len(q), 0, -1):
        prices = c[:k] / (q[:k] + g[:k, :k].sum(axis=1))
        if prices.sum() <= 1:
            shares[order[:k]] = prices
            break
    return shares


def literal_pipeline(rng: np.random.Generator, n: int, r: float, q_star: float) -> list[float]:
    """Section 6 as written: a fresh instance, Algorithm 2, and best responses under equal shares."""
    q, c = rng.uniform(0, q_star, n), rng.random(n)
    g = rng.uniform(0, q_star, (n, n)) * (rng.random((n, n)) < r)
    np.fill_diagonal(g, 0)
    equal: Any = np.ones(n)
    while (reply := 1.0 * (q + g @ equal >= c * n)).sum() < equal.sum():
        equal = reply
    return [float(x @ (q + g @ x)) / n for x in (1.0 * (algorithm_2(q, g, c) > 0), equal)]


def direct_milp(q: Floats, g: Any, c: Floats, time_limit: float) -> tuple[float, float]:
    """Problem (2) for HiGHS: the best welfare found, and its bound.

    The variables are x_i, p_i and, for each edge, y = x_i x_j and z = p_i x_j.
    """
    n, (i, j) = len(q), g.nonzero()
    scale, m = 1 / q.mean(), len(i)
    q, w, c = q * scale, g[i, j] * scale, c * scale
    eye, edges = sparse.eye_array(n, format="csr"), sparse.eye_array(m)
    target, source = eye[i], eye[j]
    rows = sparse.block_array(
        [
            [sparse.diags_array(c), -sparse.diags_array(q), None, -target.T @ sparse.diags_array(w)],
            [-target, None, edges, None],
            [-source, None, edges, None],
            [None, -target, None, edges],
            [-source, None, None, edges],
            [None, sparse.csr_array(np.ones((1, n))), None, None],
        ]
    )
    result = milp(
        -np.concatenate([q, np.zeros(n), w, np.zeros(m)]),
        constraints=LinearConstraint(rows, ub=np.append(np.zeros(n + 4 * m), 1)),
        integrality=np.arange(2 * n + 2 * m) < n,
        bounds=Bounds(0, 1),
        options={"time_limit": time_limit},
    )
    return -(result.fun or 0) / scale, -(result.mip_dual_bound or -np.inf) / scale
