"""Contests with spillovers (arXiv:2603.14372v1): games, equilibria, and the choice of shares.

The names exported here are kept from release to release. Players count from 0.
"""

from .contests.search import EquilibriumSearch, find_equilibrium
from .design.allocation import Allocation, tight_shares
from .design.equal import equal_allocation
from .design.gcs import budget_needed, gcs
from .design.hop import HopTables, hop, hop_tables
from .design.nsr import nsr, spillover_bound
from .equilibrium.complementarity import AssumptionCheck, Witness, check_assumptions
from .equilibrium.dynamics import Dynamics, best_response_dynamics
from .equilibrium.provisional import (
    ConvergenceError,
    Equilibrium,
    greatest_equilibrium,
    least_equilibrium,
    pra_rounds,
)
from .equilibrium.response import Response, best_response, regret
from .experiments.sweep import SweepRow, sweep
from .files.games import load_game, save_game
from .files.networks import read_network
from .files.report import ReadReport, ReadWarning
from .instances.examples import no_ratio_example, theorem_9_example, tullock_example, winner_takes_all_example
from .instances.networks import network_game
from .instances.random_games import bounded_game, random_game, random_tree_game, two_communities
from .instances.reductions import clique_from, clique_game, knapsack_game, packing_from
from .model.game import Game, PowerCost, graph_game
from .model.mechanisms import CustomMechanism, ProvisionalAllocation, Tullock, WinnerTakesAll
from .model.quality import CustomQuality, GraphQuality, ScalingLawQuality
from .optimum.local_search import local_search
from .optimum.normalised import normalised_allocation
from .optimum.optimal import optimal_allocation
from .optimum.sequential import sequential_allocation
from .optimum.upper_bound import upper_bound

__version__ = "0.3.0"

__all__ = [
    "Allocation", "AssumptionCheck", "ConvergenceError", "CustomMechanism", "CustomQuality", "Dynamics",
    "Equilibrium", "EquilibriumSearch", "Game", "GraphQuality", "HopTables", "PowerCost",
    "ProvisionalAllocation", "ReadReport", "ReadWarning", "Response", "ScalingLawQuality", "SweepRow",
    "Tullock", "WinnerTakesAll", "Witness", "best_response", "best_response_dynamics", "bounded_game",
    "budget_needed", "check_assumptions", "clique_from", "clique_game", "equal_allocation",
    "find_equilibrium", "gcs", "graph_game", "greatest_equilibrium", "hop", "hop_tables", "knapsack_game",
    "least_equilibrium", "load_game", "local_search", "network_game", "no_ratio_example",
    "normalised_allocation", "nsr", "optimal_allocation", "packing_from", "pra_rounds", "random_game",
    "random_tree_game", "read_network", "regret", "save_game", "sequential_allocation", "spillover_bound",
    "sweep", "theorem_9_example", "tight_shares", "tullock_example", "two_communities", "upper_bound",
    "winner_takes_all_example",
]  # fmt: skip
