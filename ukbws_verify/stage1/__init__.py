"""Stage 1, the counts: the enumerator and the certifying searches."""
