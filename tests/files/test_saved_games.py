import json
import os

import numpy as np
import pytest
from scipy import sparse

import ccs_core as ccs

from ..driver import ROOT

SCALING = ccs.ScalingLawQuality(2, a=0.1, b=0.9, data_scale=1 / 7, prior_data=0.2, alpha=0.11)
GAMES = [ccs.random_game(6, 0.5), ccs.random_tree_game(9), ccs.knapsack_game([1], [1], 2)]
GAMES.append(ccs.Game(SCALING, ccs.PowerCost([0.1, 1 / 3], 1.7), ["=1+1", "Zoë\n<b>"]))


@pytest.mark.parametrize("game", GAMES)
def test_round_trip_is_exact(tmp_path, game):
    ccs.save_game(game, tmp_path / "game.json")
    again, x = ccs.load_game(tmp_path / "game.json"), np.random.default_rng(0).random(game.n)
    assert (again.qualities(x) == game.qualities(x)).all() and (again.cost(x) == game.cost(x)).all()
    assert again.labels == game.labels
    assert len({sparse.issparse(getattr(each.quality, "spillovers", None)) for each in (game, again)}) == 1


@pytest.mark.parametrize(
    "name, qualities, labels",
    [("sparse", [0.5, 0.75], ("Zoë", "=1+1")), ("dense", [0.5, 0.75], None), ("scaling", [0.5, 0.5], None)],
)
def test_version_1_files_open_whole(name, qualities, labels):
    game = ccs.load_game(ROOT / f"tests/data/game-v1-{name}.json")
    assert (game.qualities([1, 1]).tolist(), game.labels) == (qualities, labels)
    assert (game.cost.rates.tolist(), game.cost.exponent) == ([0.1, 0.2], 2)


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"version": 2}, "version 2 is newer"),
        ({"format": "other"}, "not a saved game"),
        ({"cost": {}}, "lacks the field 'rates'"),
        ({"cost": 5}, "wrong form"),
        ({"quality": {"family": "magic"}}, "'magic'"),
        ({"labels": ["one"]}, "labels"),
    ],
)
def test_bad_files_are_refused(tmp_path, change, cause):
    saved = json.loads((ROOT / "tests/data/game-v1-dense.json").read_bytes())
    (tmp_path / "game.json").write_text(json.dumps(saved | change))
    with pytest.raises(ValueError, match=cause):
        ccs.load_game(tmp_path / "game.json")


def test_a_failed_save_loses_nothing(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "game.json"
    path.write_text("earlier")
    with pytest.raises(ValueError, match="CustomQuality"):
        ccs.save_game(ccs.Game(ccs.CustomQuality(1, abs), ccs.PowerCost([1])), path)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ValueError, match="No space"):
        ccs.save_game(GAMES[0], path)
    assert path.read_text() == "earlier" and list(tmp_path.iterdir()) == [path]
