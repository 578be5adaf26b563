"""Damped play: from full effort, everyone moves part of the way to her best response, round after round."""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from ..equilibrium.maximise import PRECISION, blur
from ..equilibrium.replies import replies
from ..equilibrium.response import is_equilibrium
from ..equilibrium.tullock import best_effort, positions
from ..model.game import Game
from ..model.mechanisms import Mechanism
from ..model.numbers import Floats
from ..model.quality import GraphQuality

PACES = (0.5, 0.125)
# Play is given up at one pace once this many rounds of full steps would not have halved its moves.
PATIENCE, QUICK_PATIENCE = 12, 20
CLOSE = 1e-10
DIED_OUT = 1e-30


def damped_play(game: Game, mechanism: Mechanism, tullock: bool) -> Iterator[tuple[Floats, Floats]]:
    """Each profile with the best responses to it. Play that stops closing in slows down, and then ends."""
    x = np.ones(game.n)
    for pace in PACES:
        least, waited = np.inf, 0.0
        while waited < PATIENCE and x.max() > DIED_OUT:
            reply, step = _round(game, mechanism, x, pace, tullock)
            yield x, reply
            distance = np.abs(reply - x).sum()
            least, waited = (distance, 0) if distance < least / 2 else (least, waited + pace)
            x = x + step
    # Efforts that die out are never close to their replies, relative to their own size.
    rest = np.zeros(game.n)
    if is_equilibrium(game, mechanism, rest) and _dies_out(game, mechanism, x):
        yield rest, rest


def quick_play(game: Game, mechanism: Mechanism, x: Floats) -> Iterator[Floats]:
    """Where play from x seems to settle, in few rounds. It is for rules whose every reply is a search.

    The pace is the best in hindsight (Barzilai and Borwein). A step that overshoots halves the next's reach.
    """
    pace, reach, least, waited, step, before = 0.5, 0.5, np.inf, 0, 0 * x, 0 * x
    while waited < QUICK_PATIENCE and pace > 0.01 / game.n:
        reply, _, attained = replies(game, mechanism, x)
        gap = reply + 1e-3 * ~attained - x
        distance, size = np.abs(gap).max(), max(x.max(), 1e-6)
        if distance <= max(100 * CLOSE, blur(game.quality.noise) / 4) * size:
            # At a jump, each must end on its better side, although the others move too.
            yield from (np.where(reply < 1, reply * (1 + k * PRECISION), 1).clip(0, 1) for k in (0, 2, -2))
            if distance <= CLOSE * size:
                return
        reach = np.abs(step).max() / 2 if step @ gap < 0 else 1.5 * reach
        best = step @ change / (change @ change) if step @ (change := before - gap) > 0 else 1
        pace = min(float(best), 0.9, reach / distance)
        least, waited = (distance, 0) if distance < least / 2 else (least, waited + 1)
        x, step, before = (x + pace * gap).clip(0, 1), pace * gap, gap


def _dies_out(game: Game, mechanism: Mechanism, x: Floats) -> bool:
    """While nobody replies with any effort, play only scales x down, which in a crowd takes many rounds."""
    fainter = (x * scale for scale in np.geomspace(1, DIED_OUT, 100))
    return x.max() <= DIED_OUT or not any(replies(game, mechanism, y).effort.any() for y in fainter)


def _round(game: Game, mechanism: Mechanism, x: Floats, pace: float, tullock: bool) -> tuple[Floats, Floats]:
    """The best responses, and the step towards them."""
    if not (tullock and isinstance(game.quality, GraphQuality)):
        reply = replies(game, mechanism, x).effort
        return reply, min(pace, 4 * pace / game.n) * (reply - x)
    position = positions(game.quality, x)

    @cache
    def reply_to(shift: float) -> Floats:
        foreseen = position._replace(base=np.maximum(position.base + shift, 0))
        return best_effort(foreseen, game.cost.rates, game.cost.exponent)

    return reply_to(0.0), _without_overshoot(lambda shift: pace * (reply_to(shift) - x), position.growth)


def _without_overshoot(towards: Callable[[float], Floats], growth: Floats) -> Floats:
    """A crowd that moves at once overshoots, since each ignores how the others change the total quality.

    Players who took turns would see that change. So here they reply to the total that the step leads to.
    """
    step = towards(0.0)
    shift = float(growth @ step)
    if len(step) < 4 or (growth @ towards(shift) > 0) == (shift > 0):
        return step
    from scipy.optimize import brentq

    return towards(shift * brentq(lambda t: growth @ towards(t * shift) / shift - t, 0, 1, rtol=1e-3))


def polished(game: Game, x: Floats, reply: Floats) -> Floats | None:
    """Once x is close to its replies, x with those that it only approaches (0, 1 and the faint) exact."""
    if np.abs(reply - x).max() > max(CLOSE, blur(game.quality.noise) / 4) * x.max():
        return None
    return np.where((reply == 1) | (reply < 1e-6 * x.max()), reply, x)
