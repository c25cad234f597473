"""The checker's normal form on a grid, and with limits on the counts.

`normal_form` is run down every path on one item. Its first two rows are those of Theorem 3.10 on a
grid, about the counts above the minimum. Rounding inwards loses no size that is on the grid.
"""

from fractions import Fraction

from ukbws_verify.certificate.checker import Problem

from ..kernel import Bool, Claim, Int, Ints, Real, Reals, Size, Term, by_induction, directly
from ..kernel.paths import passes
from ..kernel.terms import If
from ..options.rounding import multiples_on_each_side
from ..shipped import normal_form, spaced_ends
from .tree import dot


def up(size: Real, step: Real) -> Term:
    return -(-size // step)


@directly
def rounding_inwards_is_exact(m: Int, step: Real, low: Real, high: Real) -> Claim:
    """m steps are within a range just if m is within the range rounded inwards."""
    return Claim(
        given=[step > 0],
        then=[(m * step >= low) == (m >= up(low, step)), (m * step <= high) == (m <= high // step)],
        using=lambda: [
            multiples_on_each_side(-m, step, -low),
            multiples_on_each_side(m, step, high),
        ],
    )


@by_induction
def minimum_counts_move_the_limit(n: Size, x: Ints, least: Ints, terms: Ints) -> Claim:
    """A row about the counts is a row about the counts above the minimum, with a lower limit."""
    above = dot(n, lambda i: x(i) - least(i), terms)
    return Claim(given=[], then=[above == dot(n, x, terms) - dot(n, least, terms)])


@directly
def normal_form_has_these_rows(
    lows: Reals, highs: Reals, step: Real, at_ends: Bool, topless: Bool, least: Int, top: Int
) -> Claim:
    """The ranges are those of the weight, the spacing and the total. The count has two limits."""
    (a, g, L), (b, h, U) = (
        [up(lows(i), step) for i in range(3)],
        [highs(i) // step for i in range(3)],
    )
    L, U = spaced_ends(L, U, g, h, at_ends)
    # With no top the first row says nothing. A count that is fixed has no room.
    light, U = If(topless, 0, a + g), If(topless, 0, U)
    expected = light, U - light * least, b + h, L - (b + h) * least, top - least

    def agrees(step: Real, at_ends: Bool, topless: Bool, least: Int, top: Int, *rest: Term) -> Term:
        a, g, L, b, h, U, *expected = rest
        total = L, None if topless else U
        p = Problem(
            [a], [b], [Fraction(1)], [least], [top], total, "max", None, (g, h), at_ends, step
        )
        (first, second, _), box = normal_form(p, None)
        found = *first.terms, first.limit, *second.terms, second.limit, box.room.get(0, 0)
        return sum(each != wanted for each, wanted in zip(found, expected, strict=True)) == 0

    ends = (each(i) for each in (lows, highs) for i in range(3))
    return Claim(
        given=[step > 0, highs(2) > 0],
        then=[passes(agrees, step, at_ends, topless, least, top, *ends, *expected)],
    )
