"""Corollary 3.9. The span of x is the whole interval from K(x, a) to K(x, b).

Every total of allowed weights is in the interval, and every y in the interval is the total of some
allowed weights: the sigma point for y.
"""

from ..kernel import Claim, Ints, Real, Reals, Size, directly
from ..kernel.terms import And, Implies
from .definitions import K, counts, in_Q, ranges, sigma_point
from .lemma_3_8 import lemma_3_8
from .theorem_3_12 import theorem_3_12


@directly
def corollary_3_9(n: Size, x: Ints, a: Reals, w: Reals, b: Reals, y: Real) -> Claim:
    """The totals that counts x can make are exactly the numbers y from K(x, a) to K(x, b)."""
    low, high, witness = K(n, x, a), K(n, x, b), sigma_point(n, x, a, b, y)
    return Claim(
        given=[ranges(n, a, b), counts(n, x)],
        then=[
            Implies(in_Q(n, a, w, b), And(low <= K(n, x, w), K(n, x, w) <= high)),
            Implies(And(low <= y, y <= high), And(in_Q(n, a, witness, b), K(n, x, witness) == y)),
        ],
        using=lambda: [lemma_3_8(n, x, a, w, b), theorem_3_12(n, x, a, b, y)],
    )
