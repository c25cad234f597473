"""Lemma 3.6. The span of x is a compact set of numbers that are 0 or more.

It is bounded: every member is from 0 to K(x, b). It is closed: any y is either a member, or is at
least a distance `gap` > 0 from every member, where `gap` does not depend on the member. That a
closed, bounded set of reals is compact (Heine and Borel) is taken as known.
"""

from ..kernel import Claim, Ints, Real, Reals, Size, by_induction, directly
from ..kernel.terms import And, If, Or
from .corollary_3_9 import corollary_3_9
from .definitions import K, counts, in_Q, ranges, sigma_point


@by_induction
def least_total_is_not_negative(n: Size, x: Ints, a: Reals, b: Reals) -> Claim:
    return Claim(given=[ranges(n, a, b), counts(n, x)], then=[K(n, x, a) >= 0])


@directly
def lemma_3_6(n: Size, x: Ints, a: Reals, w: Reals, b: Reals, y: Real) -> Claim:
    """The span of x is bounded, closed, and 0 or more.

    Each member is from 0 to K(x, b). Any y is a member, or is a fixed distance from all of them.
    """
    member, witness = K(n, x, w), sigma_point(n, x, a, b, y)
    y_is_a_member = And(in_Q(n, a, witness, b), K(n, x, witness) == y)
    gap = If(y < K(n, x, a), K(n, x, a) - y, y - K(n, x, b))
    return Claim(
        given=[ranges(n, a, b), counts(n, x), in_Q(n, a, w, b)],
        then=[
            member >= 0,
            member <= K(n, x, b),
            Or(y_is_a_member, And(gap > 0, abs(member - y) >= gap)),
        ],
        using=lambda: [corollary_3_9(n, x, a, w, b, y), least_total_is_not_negative(n, x, a, b)],
    )
