"""Reading networks, and saving games and tables."""
