"""Every algorithm on one game, for `ccs solve` and the page for your own network."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..design.allocation import Allocation
from ..design.equal import equal_allocation
from ..design.gcs import gcs
from ..design.hop import hop
from ..design.local_search import local_search
from ..design.nsr import nsr
from ..design.optimal import optimal_allocation
from ..design.sequential import sequential_allocation
from ..files.export import to_csv
from ..model.game import Game

TITLES = {
    "gcs": "GCS",
    "equal": "Equal Allocation",
    "sequential": "Sequential",
    "nsr": "NSR",
    "hop": "HOP",
    "local": "Local search",
    "optimal": "Optimum",
}


class Entry(NamedTuple):
    """An algorithm's `allocation`, or `None` with the reason in `remark`."""

    algorithm: str
    allocation: Allocation | None
    remark: str

    @property
    def title(self) -> str:
        unproved = self.algorithm == "optimal" and self.allocation and not self.allocation.proved_optimal
        return "Best found" if unproved else TITLES[self.algorithm]


def compare(
    game: Game, algorithms: Iterable[str] = TITLES, *, epsilon: float = 0.001, time_limit: float = 10
) -> Iterator[Entry]:
    """Run the algorithms one after another, the quick ones first."""
    solvers: dict[str, Callable[[Game], Allocation]] = {
        "gcs": gcs,
        "equal": equal_allocation,
        "sequential": sequential_allocation,
        "nsr": lambda game: nsr(game, epsilon),
        "hop": lambda game: hop(game, epsilon),
        "local": local_search,
        "optimal": lambda game: optimal_allocation(game, time_limit),
    }
    for name in algorithms:
        try:
            allocation = solvers[name](game)
        except ValueError as refusal:
            yield Entry(name, None, str(refusal))
            continue
        remark = f"shares are multiples of {epsilon:g}" if name in ("nsr", "hop") else ""
        if allocation.proved_optimal:
            remark = "proved optimal"
        elif allocation.upper_bound is not None:
            remark = f"best found, not proved; no shares give more than {allocation.upper_bound:,.6g}"
        yield Entry(name, allocation, remark)


def allocation_csv(game: Game, allocation: Allocation) -> str:
    outcome = allocation.equilibrium
    columns = (allocation.shares, outcome.efforts, outcome.qualities, outcome.utilities)
    rows = zip(map(game.name, range(game.n)), *(column.tolist() for column in columns), strict=True)
    return to_csv(("player", "share", "effort", "quality", "utility"), rows)
