"""Sweeps, comparisons and checks of the claims of the paper."""
