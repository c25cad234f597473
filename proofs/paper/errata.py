"""Where the paper needs care. Its main result stands; docs/errata.md says what to read instead.

A statement named `false_...` is a reading of the paper that does not hold, and the kernel must find
a countermodel. Where the reading claims that something exists, a statement `example_...` proves
that in one case it does not.
"""

from fractions import Fraction

from ..kernel import Claim, Int, Ints, Real, Reals, Size, directly
from ..kernel.terms import Or
from .definitions import K, at_position, canonical, counts, ranges, stage_1
from .theorem_3_12 import all_weights_stay_in_range, total_is_linear_in_the_position

ONE = Size(1)


def always(number: int) -> Ints:
    return lambda _: number


@directly
def example_one_item_has_one_optimum(x: Ints, w: Reals) -> Claim:
    """Theorem 3.2 allows i = j, although the sentence before it says "another item type".

    Take one item in [1, 3] worth 1, and W = 5/2. Only x = 2 with w = 5/4 is worth 2 or more,
    although that weight can both rise and fall.
    """
    return Claim(
        given=[canonical(ONE, x, always(1), w, always(3), Fraction(5, 2)), x(0) >= 2],
        then=[x(0) == 2, w(0) == Fraction(5, 4), w(0) < 3, w(0) > 1],
    )


@directly
def false_shift_read_literally(x_i: Int, x_j: Int, w_i: Real, w_j: Real, delta: Real) -> Claim:
    """The proof of Theorem 3.2 prints delta x_i for delta e_i. Added to w_i, it is wrong."""
    return Claim(
        given=[x_i > 0, x_j > 0, delta > 0, w_i > 0, w_j > delta * x_i / x_j],
        then=[x_i * (w_i + delta * x_i) + x_j * (w_j - delta * x_i / x_j) == x_i * w_i + x_j * w_j],
    )


@directly
def false_sigma_is_always_defined(n: Size, x: Ints, a: Reals, b: Reals, W: Real) -> Claim:
    """Definition 3.11 divides by the length of the span."""
    return Claim(
        given=[ranges(n, a, b), stage_1(n, x, a, b, W), W > 0], then=[K(n, x, b) - K(n, x, a) != 0]
    )


@directly
def any_sigma_serves(n: Size, x: Ints, a: Reals, b: Reals, W: Real, s: Real) -> Claim:
    """Corrected: where the span is one point, every sigma from 0 to 1 gives feasible weights."""
    return Claim(
        given=[ranges(n, a, b), stage_1(n, x, a, b, W), K(n, x, a) == K(n, x, b), s >= 0, s <= 1],
        then=[canonical(n, x, a, at_position(a, b, s), b, W)],
        using=lambda: [
            all_weights_stay_in_range(n, a, b, s),
            total_is_linear_in_the_position(n, x, a, b, s),
        ],
    )


@directly
def example_compact_is_not_an_interval(w: Real) -> Claim:
    """Corollary 3.9 is true, but needs convexity: {1, 2} is compact, and lacks 3/2."""
    return Claim(given=[Or(w == 1, w == 2)], then=[w >= 1, w <= 2, w != Fraction(3, 2)])


@directly
def example_open_range_misses_its_end(w: Reals, W: Real) -> Claim:
    """Section 1's open ranges. Two units from 1 to 3 meet Stage 1 for W = 2, but cannot make it."""
    two = always(2)
    return Claim(
        given=[w(0) > 1, w(0) < 3, W == 2],
        then=[stage_1(ONE, two, always(1), always(3), W), K(ONE, two, w) != W],
    )


@directly
def false_all_counts_are_positive(n: Size, x: Ints, a: Reals, w: Reals, b: Reals, W: Real) -> Claim:
    """The converse of Theorem 3.10 is argued for x > 0. That is true, but leaves out solutions."""
    return Claim(
        given=[ranges(n, a, b), canonical(n, x, a, w, b, W), W > 0],
        then=[n.every(lambda i: x(i) > 0)],
    )


@directly
def false_dropping_a_unit_is_safe(n: Size, x: Ints, y: Ints, a: Reals, b: Reals, W: Real) -> Claim:
    """Methods for multidimensional knapsacks rely on this. The paper does not claim it."""
    return Claim(
        given=[
            ranges(n, a, b),
            stage_1(n, x, a, b, W),
            counts(n, y),
            n.every(lambda i: y(i) <= x(i)),
        ],
        then=[stage_1(n, y, a, b, W)],
    )
