"""Stage 2: from text or rows to one `Reading`, or to a question. Nothing else guesses."""
