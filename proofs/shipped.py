"""The package's own formulas. The proofs run these functions on Z3 terms, and copy none."""

from ukbws_verify.certificate.checker import (
    add_row,
    branches,
    covers,
    never_completes,
    plus,
    root_rows,
    target,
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
    "target",
    "too_heavy",
    "too_lossy",
]
