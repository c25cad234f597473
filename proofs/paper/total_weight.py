"""The package's `dot` and `span_of` are the K and the span that the theorems are about.

They loop over lists, so they are run at a fixed number of items, with any counts and weights.
"""

from fractions import Fraction

from ..kernel import Claim, Int, Ints, Real, Reals, Size, Term, directly
from ..kernel.paths import by_cases
from ..shipped import dot, span_of
from .definitions import K

# `dot` adds fractions by denominator, so two of these share one and the third does not.
FRACTIONS = Fraction(1, 2), Fraction(2, 3), Fraction(7, 2)


@directly
def dot_is_the_total_weight(x: Ints, w: Reals) -> Claim:
    """For three items, the package's `dot` is K(x, w), for any weights and for plain fractions."""

    def of_symbols(*both: Term) -> Term:
        return dot(both[:3], both[3:])

    def of_fractions(*counts: Int) -> Term:
        return dot(counts, FRACTIONS)

    counts, weights = [x(i) for i in range(3)], [w(i) for i in range(3)]
    return Claim(
        given=[],
        then=[
            by_cases(of_symbols, *counts, *weights) == K(Size(3), x, w),
            by_cases(of_fractions, *counts) == K(Size(3), x, FRACTIONS.__getitem__),
        ],
    )


@directly
def span_has_the_extreme_totals(x: Ints, a: Reals, b: Reals) -> Claim:
    """For two items, the package's span runs from K(x, a) to K(x, b)."""

    def end(which: int) -> Term:
        def run(x0: Int, x1: Int, a0: Real, a1: Real, b0: Real, b1: Real) -> Term:
            return span_of([x0, x1], [a0, a1], [b0, b1])[which]

        return by_cases(run, x(0), x(1), a(0), a(1), b(0), b(1))

    return Claim(given=[], then=[end(0) == K(Size(2), x, a), end(1) == K(Size(2), x, b)])
