"""The package's own formulas. The proofs run these functions on Z3 terms, and copy none."""

import ast
import inspect
from collections.abc import Callable
from typing import Any

from ukbws_verify.certificate.checker import (
    add_row,
    branches,
    covers,
    never_completes,
    plus,
    root_rows,
    too_heavy,
    too_lossy,
)
from ukbws_verify.stage2.default import default_weight, sigma
from ukbws_verify.stage2.degeneracy import reach, shift_limits, shifted
from ukbws_verify.stage2.multipliers import cannot_gain, slope

__all__ = [
    "add_row",
    "branches",
    "cannot_gain",
    "covers",
    "default_weight",
    "never_completes",
    "plus",
    "reach",
    "root_rows",
    "shift_limits",
    "shifted",
    "sigma",
    "slope",
    "too_heavy",
    "too_lossy",
]

_BRANCHES = ast.If, ast.IfExp, ast.While, ast.Match, ast.Try, ast.BoolOp, ast.Not


def has_branch(formula: Callable[..., Any]) -> bool:
    """On Z3 terms Python would take one side of a branch, and the proof would miss the other."""
    return any(
        isinstance(node, _BRANCHES)
        or (isinstance(node, ast.Compare) and len(node.ops) > 1)
        or (isinstance(node, ast.comprehension) and bool(node.ifs))
        for node in ast.walk(ast.parse(inspect.getsource(formula).lstrip()))
    )


def formulas_have_no_branches() -> bool:
    """Each imported formula is plain arithmetic, so its Z3 term is all that it does."""
    return not any(has_branch(globals()[name]) for name in __all__)
