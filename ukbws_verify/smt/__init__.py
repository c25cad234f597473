"""The canonical and the two-stage formulation in Z3. They share no logic with the search."""

from .canonical import canonical_smtlib, solve_canonical
from .two_stage import solve_two_stage, two_stage_smtlib

__all__ = ["canonical_smtlib", "solve_canonical", "solve_two_stage", "two_stage_smtlib"]
