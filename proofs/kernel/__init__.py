"""The proof kernel. All of this folder is trusted, with the solvers that it asks."""

from .guards import Refused
from .prover import Countermodel, Kernel
from .statements import (
    Bool,
    Bools,
    Claim,
    Int,
    Ints,
    Real,
    Reals,
    Statement,
    by_induction,
    directly,
)
from .terms import Size, Term

__all__ = [
    "Bool",
    "Bools",
    "Claim",
    "Countermodel",
    "Int",
    "Ints",
    "Kernel",
    "Real",
    "Reals",
    "Refused",
    "Size",
    "Statement",
    "Term",
    "by_induction",
    "directly",
]
