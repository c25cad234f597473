"""Lemma 3.8. The least total weight of a configuration is K(x, a), and the greatest is K(x, b).

Both are in the span, because a and b are in Q, and every other member lies between them.
"""

from ..kernel import Claim, Ints, Reals, Size, by_induction, directly
from .definitions import K, counts, in_Q, ranges


@by_induction
def total_is_between_the_extremes(n: Size, x: Ints, a: Reals, w: Reals, b: Reals) -> Claim:
    return Claim(
        given=[counts(n, x), in_Q(n, a, w, b)],
        then=[K(n, x, a) <= K(n, x, w), K(n, x, w) <= K(n, x, b)],
    )


@by_induction
def extremes_are_allowed(n: Size, a: Reals, b: Reals) -> Claim:
    return Claim(given=[ranges(n, a, b)], then=[in_Q(n, a, a, b), in_Q(n, a, b, b)])


@directly
def lemma_3_8(n: Size, x: Ints, a: Reals, w: Reals, b: Reals) -> Claim:
    """The weights a and b are allowed, and give the least total and the greatest."""
    return Claim(
        given=[ranges(n, a, b), counts(n, x), in_Q(n, a, w, b)],
        then=[
            in_Q(n, a, a, b),
            in_Q(n, a, b, b),
            K(n, x, a) <= K(n, x, w),
            K(n, x, w) <= K(n, x, b),
        ],
        using=lambda: [total_is_between_the_extremes(n, x, a, w, b), extremes_are_allowed(n, a, b)],
    )
