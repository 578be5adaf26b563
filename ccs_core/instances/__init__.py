"""Ready-made games: random ones, examples, reductions and games from graphs."""
