"""The effort square of a two-player game: reply curves, their crossings, and the map of regret."""

from collections.abc import Iterator

import numpy as np

from ..equilibrium.maximise import Replies
from ..equilibrium.replies import replies
from ..model.game import Game
from ..model.mechanisms import Mechanism, utilities
from ..model.numbers import Floats

CORNERS = np.array([[1.0, 1.0], [1.0, 0.0], [0.0, 1.0], [0.0, 0.0]])
# Lopsided contests settle at tiny efforts, so the scan is geometric near zero.
SCAN = np.concatenate([np.geomspace(1e-15, 0.005, 40), np.linspace(0.01, 1, 100)])
MAX_CROSSINGS = 8


def reply_curve(game: Game, mechanism: Mechanism, player: int, rival_efforts: Floats) -> Replies:
    """The player's best response to each effort of her one rival."""
    return replies(game, mechanism, np.column_stack([rival_efforts, rival_efforts]), player)


def regret_map(game: Game, mechanism: Mechanism, x1: Floats, x2: Floats) -> Floats:
    """The larger of the two regrets, with x2 along the rows and x1 along the columns."""
    current = utilities(game, mechanism, np.stack(np.meshgrid(x1, x2), axis=-1))
    first = reply_curve(game, mechanism, 0, x2).utility[:, None] - current[..., 0]
    second = reply_curve(game, mechanism, 1, x1).utility[None, :] - current[..., 1]
    return np.maximum(np.maximum(first, second), 0)


def crossing_profiles(game: Game, mechanism: Mechanism) -> Iterator[Floats]:
    """The corners and edges of the square, and the crossings of the reply curves."""

    close = max(1e-11, game.quality.noise)

    def reply(player: int, rival_efforts: Floats) -> Floats:
        return reply_curve(game, mechanism, player, rival_efforts).effort

    def crossings(player: int, z: Floats) -> Floats:
        """The pairs of neighbours between which her reply to the reply to z passes z itself."""
        side = np.sign(reply(player, reply(1 - player, z)) - z)
        at = np.flatnonzero(side[:-1] * side[1:] <= 0)
        return np.column_stack([z[at], z[at + 1]])

    def located(player: int, scan: Floats) -> Iterator[float]:
        for low, high in crossings(player, scan)[::-1][:MAX_CROSSINGS]:
            while high - low > close * high and len(inside := crossings(player, np.linspace(low, high, 17))):
                low, high = inside[0]
            yield high

    yield from CORNERS
    ends, firsts = np.array([1.0, 0.0]), []
    yield from np.column_stack([ends, reply(1, ends)])
    yield from np.column_stack([reply(0, ends), ends])
    for x1 in located(0, SCAN):
        firsts.append(x1)
        yield np.array([x1, reply(1, np.array([x1]))[0]])
    # A tiny reply can be so steep that it cannot be read off. It is then located like the first effort.
    for x2 in located(1, SCAN[SCAN < 0.01]) if firsts else ():
        yield from (np.array([x1, x2]) for x1 in firsts)


def least_regret(game: Game, mechanism: Mechanism) -> tuple[Floats, float]:
    """Magnify the lowest point of the regret map."""
    x1 = x2 = np.union1d(np.linspace(0, 1, 101), [1e-6])
    best, least = np.zeros(2), np.inf
    for radius in 0.04 * 0.4 ** np.arange(10):
        regrets = regret_map(game, mechanism, x1, x2)
        row, column = np.unravel_index(regrets.argmin(), regrets.shape)
        if regrets[row, column] < least:
            best, least = np.array([x1[column], x2[row]]), float(regrets[row, column])
        x1, x2 = np.clip(best[:, None] + np.linspace(-radius, radius, 17), 0, 1)
    return best, least
