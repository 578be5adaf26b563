"""Local search over the set of paid players. It is not in the paper."""

import math
import time

import numpy as np

from ..model.game import Game
from ..model.numbers import BUDGET, TOLERANCE, Flags, Floats
from ..model.quality import dense_spillovers
from .allocation import Allocation, allocate, linear_graph, tight_shares
from .gcs import gcs

MAX_PLAYERS = 2_000
SHORTLIST = 12
MAX_KICKS = 60


def local_search(game: Game) -> Allocation:
    """Shares at least as good as those of GCS, with no promise of optimality.

    It starts from GCS, and also from everyone, dropping those who take the most net budget for
    each unit of welfare. Then it adds and swaps players. For graph games with linear costs and up
    to 2,000 players.
    """
    linear_graph(game, "local_search")
    if game.n > MAX_PLAYERS:
        raise ValueError(
            f"local_search is limited to {MAX_PLAYERS:,} players, not {game.n:,}; gcs applies at any size"
        )
    return allocate(game, tight_shares(game, np.flatnonzero(improved_set(game)).tolist()))


def improved_set(game: Game, deadline: float = math.inf) -> Flags:
    """The players whom `local_search` pays. It stops improving at the `deadline`."""
    search = _Search(game, deadline)
    starts = gcs(game).shares > 0, search.trim(np.ones(game.n, dtype=bool))
    return max((search.kick(search.climb(start)) for start in starts), key=search.welfare)


class _Search:
    def __init__(self, game: Game, deadline: float) -> None:
        quality = linear_graph(game, "local_search")
        self.q, self.c, self.deadline = quality.intrinsic, game.cost.rates, deadline
        self.g = dense_spillovers(quality)
        # A slope of zero becomes a price far over the budget, which keeps the arithmetic finite.
        self.least_slope = self.c * 1e-3

    def welfare(self, chosen: Flags) -> float:
        return float((self.q + self.g @ chosen)[chosen].sum())

    def margins(self, chosen: Flags) -> tuple[Floats, Floats, Floats]:
        """Each player's slope, her worth to the welfare, and her price less what she saves the chosen."""
        x = chosen.astype(float)
        slopes = self.q + self.g @ x
        safe = np.maximum(slopes, self.least_slope)
        prices = self.c / safe
        return slopes, slopes + x @ self.g, prices - (x * prices / safe) @ self.g

    def trim(self, chosen: Flags, keep: int | None = None) -> Flags:
        """Drop the worst buys, other than `keep`, until the rest are affordable."""
        chosen = chosen.copy()
        while True:
            slopes, worth, net = self.margins(chosen)
            needed = (self.c / np.maximum(slopes, self.least_slope))[chosen].sum()
            if needed <= BUDGET:
                return chosen
            members = np.flatnonzero(chosen)
            waste = net[members] / np.maximum(worth, self.least_slope)[members]
            waste[members == keep] = -np.inf
            # Far over budget in a large game, many can go at once.
            count = 1 + int(len(members) * min(0.02, (needed - 1) / 10))
            chosen[members[np.argsort(-waste)[:count]]] = False

    def climb(self, chosen: Flags) -> Flags:
        """Make the best affordable addition or swap among the shortlisted players, until none gains."""
        chosen = chosen.copy()
        while not chosen.all() and time.monotonic() < self.deadline:
            slopes, worth, net = self.margins(chosen)
            inside = np.flatnonzero(chosen)
            joining, leaving = self.shortlists(chosen, worth, net)
            # Axes: who joins, who leaves (the last entry is nobody), whose slope.
            lost = np.vstack([self.g[:, leaving][inside].T, np.zeros(len(inside))])
            stays = np.append(leaving, -1)[:, None] != inside
            after = slopes[inside] + self.g[:, joining][inside].T[:, None] - lost
            own = slopes[joining, None] - np.column_stack([self.g[joining][:, leaving], 0 * joining])
            needed = (stays * self.c[inside] / np.maximum(after, self.least_slope[inside])).sum(axis=2)
            needed += self.c[joining, None] / np.maximum(own, self.least_slope[joining, None])
            welfare = np.where(needed <= 1 + TOLERANCE / 2, (stays * after).sum(axis=2) + own, -np.inf)
            if welfare.max() <= slopes[inside].sum() * (1 + TOLERANCE):
                break
            joins, leaves = divmod(int(welfare.argmax()), welfare.shape[1])
            chosen[joining[joins]] = True
            chosen[leaving[leaves : leaves + 1]] = False
        return chosen

    def shortlists(self, chosen: Flags, worth: Floats, net: Floats) -> tuple[np.ndarray, np.ndarray]:
        """The best buys outside the set, and the worst inside it."""
        order = np.argsort(net / np.maximum(worth, self.least_slope), kind="stable")
        return order[~chosen[order]][:SHORTLIST], order[chosen[order]][-SHORTLIST:]

    def kick(self, chosen: Flags) -> Flags:
        """Force an outsider in, repair the budget and climb again. Keep what gains."""
        tried: set[int] = set()
        # A kick costs n², and gains less the larger the game.
        for _ in range(min(MAX_KICKS, 20_000 // len(chosen))):
            joining, _ = self.shortlists(chosen, *self.margins(chosen)[1:])
            player = next((i for i in joining.tolist() if i not in tried), None)
            if player is None or time.monotonic() > self.deadline:
                break
            tried.add(player)
            trial = self.climb(self.trim(chosen | (np.arange(len(chosen)) == player), keep=player))
            if self.welfare(trial) > self.welfare(chosen) * (1 + TOLERANCE):
                chosen, tried = trial, set()
        return chosen
