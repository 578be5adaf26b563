"""Choosing the shares of a provisional allocation (Problem 2, Sections 4 and 5)."""
