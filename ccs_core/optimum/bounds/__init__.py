"""Proved ceilings on the welfare of any shares, one a module. None is in the paper.

Each holds for any choice of its multipliers, and adds more than rounding could have taken. So a solver
that converges badly can only make a bound loose, never wrong. docs/bounds.md has the proofs.

Each says when it `applies`, what it costs in `seconds`, and how to `tighten` a bracket: see `upper_bound.py`.
"""
