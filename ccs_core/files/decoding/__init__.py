"""Stage 1: from bytes to text or rows, through compression, encoding and sheets."""
