"""The definitions on a grid. Every size is a whole number of steps, and every range is rounded.

Units of one item may differ in size, so a plan gives each item its `steps` in all, and the spaces
theirs. Units from a to b steps can make just the whole numbers from count * a to count * b.
"""

from fractions import Fraction
from math import ceil, floor

from ..kernel import Bool, Claim, Int, Ints, Real, Reals, Size, Term, by_induction, directly
from ..kernel.terms import And, Implies
from ..paper.definitions import K, counts, ranges
from ..shipped import round_down, round_to_nearest, round_up, two_sizes
from .rounding import more_units_add_more, multiples_on_each_side
from .spacing import Options, about_the_span, rows_are_about_the_span, spaces, with_a_space


def can_make(count: Int, low: Int, steps: Int, high: Int) -> Term:
    return And(count * low <= steps, steps <= count * high)


def items_can_make(n: Size, x: Ints, a: Ints, steps: Ints, b: Ints) -> Term:
    return n.every(lambda i: can_make(x(i), a(i), steps(i), b(i)))


def grid_canonical(n: Size, x: Ints, a: Ints, b: Ints, o: Options, steps: Ints, gaps: Int) -> Term:
    """The counts x are a solution, with steps(i) in item i's units and `gaps` in the spaces."""
    sizes = And(items_can_make(n, x, a, steps, b), can_make(spaces(n, x, o), o.g, gaps, o.h))
    return And(counts(n, x), sizes, o.allow(n.sum(steps) + gaps))


def real(number: Int) -> Term:
    return Fraction(1) * number


def reals(numbers: Ints) -> Reals:
    return lambda i: real(numbers(i))


@by_induction
def whole_sums_are_real_sums(n: Size, x: Ints, a: Ints, b: Ints, g: Int, h: Int) -> Claim:
    # The kernel knows a sum only by what is summed, so even this takes an induction.
    pairs = [(w, reals(w)) for w in (a, b)]
    pairs += [
        (with_a_space(w, gap), with_a_space(reals(w), real(gap))) for w, gap in ((a, g), (b, h))
    ]
    return Claim(
        given=[ranges(n, a, b)],
        then=[ranges(n, reals(a), reals(b)), *(K(n, x, w) == K(n, x, same) for w, same in pairs)],
    )


@directly
def whole_rows_are_about_the_span(
    n: Size, x: Ints, a: Ints, b: Ints, L: Int, U: Int, topless: Bool, g: Int, h: Int, at_ends: Bool
) -> Claim:
    o = Options(L, U, topless, g, h, at_ends)
    return Claim(
        given=[ranges(n, a, b), o.are_valid(), counts(n, x)],
        then=about_the_span(n, x, a, b, o),
        using=lambda: [
            whole_sums_are_real_sums(n, x, a, b, g, h),
            rows_are_about_the_span(
                n, x, reals(a), reals(b), L, U, topless, real(g), real(h), at_ends
            ),
        ],
    )


@directly
def rounding_loses_no_size(m: Int, step: Real, end: Real) -> Claim:
    """A size on the grid is within a range just if it is within the range rounded inwards."""
    size, up, down = m * step, ceil(end / step), floor(end / step)
    return Claim(
        given=[step > 0],
        then=[
            And(round_up(end, step) == up * step, (size >= end) == (m >= up)),
            And(round_down(end, step) == down * step, (size <= end) == (m <= down)),
        ],
        using=lambda: [multiples_on_each_side(m, step, end)],
    )


@directly
def the_aim_moves_half_a_step_at_most(step: Real, aim: Real) -> Claim:
    m, rounded = ceil((aim - step / 2) / step), round_to_nearest(aim, step)
    return Claim(
        given=[step > 0],
        then=[rounded == m * step, aim - step / 2 <= rounded, rounded < aim + step / 2],
        using=lambda: [multiples_on_each_side(each, step, aim - step / 2) for each in (m, m - 1)],
    )


@by_induction
def any_pieces_add_up_within(n: Size, size: Ints, low: Int, high: Int) -> Claim:
    """However n units from `low` to `high` are cut, they have from n * low to n * high steps."""
    return Claim(
        given=[n.every(lambda i: And(low <= size(i), size(i) <= high))],
        then=[can_make(n.term, low, n.sum(size), high)],
    )


@directly
def two_sizes_make_any_steps(count: Int, low: Int, steps: Int, high: Int) -> Claim:
    """Units of two sizes, one step apart and both allowed, make any number of steps between."""
    smaller, larger_units = two_sizes(count, steps)
    return Claim(
        given=[count > 0, can_make(count, low, steps, high)],
        then=[
            (count - larger_units) * smaller + larger_units * (smaller + 1) == steps,
            And(larger_units >= 0, larger_units < count),
            And(low <= smaller, smaller <= high, Implies(larger_units > 0, smaller < high)),
        ],
        using=lambda: [
            *(multiples_on_each_side(m, count, steps) for m in (low, smaller, smaller + 1)),
            more_units_add_more(count, high, smaller),
            more_units_add_more(count, high + 1, smaller),
        ],
    )
