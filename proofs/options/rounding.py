"""Products, quotients and rounding. Solvers are slow on whole numbers that multiply each other.

So each such fact is proved once here, and the proofs that use it need little but linear reasoning.
"""

from math import ceil, floor

from ..kernel import Claim, Int, Real, directly
from ..kernel.terms import Implies


@directly
def more_units_add_more(each: Real, fewer: Real, more: Real) -> Claim:
    return Claim(given=[each >= 0, fewer <= more], then=[fewer * each <= more * each])


@directly
def whole_products_keep_the_order(each: Int, fewer: Int, more: Int) -> Claim:
    return Claim(
        given=[fewer <= more],
        then=[
            Implies(each >= 0, fewer * each <= more * each),
            Implies(each <= 0, fewer * each >= more * each),
        ],
    )


@directly
def dividing_keeps_the_order(m: Real, step: Real, y: Real) -> Claim:
    return Claim(
        given=[step > 0],
        then=[(m * step <= y) == (m <= y / step), (m * step >= y) == (m >= y / step)],
    )


@directly
def multiples_on_each_side(m: Int, step: Real, y: Real) -> Claim:
    """The multiples of a step that are at most y end at floor(y / step), and likewise above y."""
    return Claim(
        given=[step > 0],
        then=[(m * step <= y) == (m <= floor(y / step)), (m * step >= y) == (m >= ceil(y / step))],
        using=lambda: [dividing_keeps_the_order(m, step, y)],
    )
