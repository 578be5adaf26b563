"""The index of the paper and its main results, each with its check, as index.toml lists them."""

import tomllib
from pathlib import Path
from typing import Any

from . import algorithms, equilibria, random_graphs
from .finding import NEAR, Claim
from .random_graphs import CROWD, LARGE_TRIALS, SMALL_TRIALS

STUDY_METHOD = (
    f"Repeat the three experiments, with {LARGE_TRIALS} to {SMALL_TRIALS} trials a setting. "
    "At every setting, the simulation must match the library's own functions on one game."
)
TRACKING_METHOD = (
    f"{STUDY_METHOD} Close is within {NEAR:.0%} and sampling error, and a crowd is {CROWD} or more."
)

_FILE = tomllib.loads(Path(__file__).with_name("index.toml").read_text(encoding="utf-8"))
INDEX: dict[str, dict[str, dict[str, str]]] = _FILE["index"]


def _claim(name: str, method: str, claim: dict[str, Any]) -> Claim:
    says = next(items[name]["says"] for items in INDEX.values() if name in items)
    check = (vars(algorithms) | vars(equilibria) | vars(random_graphs))[claim["check"]]
    method = method.format(study=STUDY_METHOD, tracking=TRACKING_METHOD)
    return Claim(name, says, method, check, claim["lesson"], (*claim.get("rests_on", ()),), "slow" in claim)


RESULTS = tuple(_claim(name, **checked) for name, checked in _FILE["checks"].items())
