"""Goals for Stage 2, for `solve(goals=...)` and `select_weights`."""

from .stage2.goals import Goal, Linear, Minimax, Nearest, Polynomial

__all__ = ["Goal", "Linear", "Minimax", "Nearest", "Polynomial"]
