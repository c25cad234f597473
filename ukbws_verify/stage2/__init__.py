"""Stage 2, the weights: the default of Theorem 3.12, goals, and Theorem 3.2."""
