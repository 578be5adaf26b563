"""Best responses, dynamics and equilibria (Sections 2.3 to 3.3)."""
