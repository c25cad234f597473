"""The package's own formulas. The proofs run these functions on symbols, and copy none."""

from ukbws_verify.certificate.checker import (
    Fields,
    add_row,
    affordable,
    branches,
    costs,
    covers,
    largest_move,
    narrowed,
    nearer_totals,
    never_completes,
    normal_form,
    plus,
    root_rows,
    slack,
    spaced_ends,
    spaces_for,
    target,
    too_heavy,
    too_lossy,
)
from ukbws_verify.exact.ranges import round_down, round_to_nearest, round_up
from ukbws_verify.stage1.configuration import count_spaces
from ukbws_verify.stage2.cuts import two_sizes
from ukbws_verify.stage2.default import default_weight, nearest_within, sigma, top_up, whole_weight
from ukbws_verify.stage2.degeneracy import reach, shift_limits, shifted
from ukbws_verify.stage2.multipliers import cannot_gain, slope

__all__ = [
    "Fields",
    "add_row",
    "affordable",
    "branches",
    "cannot_gain",
    "costs",
    "count_spaces",
    "covers",
    "default_weight",
    "largest_move",
    "narrowed",
    "nearer_totals",
    "nearest_within",
    "never_completes",
    "normal_form",
    "plus",
    "reach",
    "root_rows",
    "round_down",
    "round_to_nearest",
    "round_up",
    "shift_limits",
    "shifted",
    "sigma",
    "slack",
    "slope",
    "spaced_ends",
    "spaces_for",
    "target",
    "too_heavy",
    "too_lossy",
    "top_up",
    "two_sizes",
    "whole_weight",
]
