"""Stage 3: from a `Reading` to players and edges, with a reader for each format."""
