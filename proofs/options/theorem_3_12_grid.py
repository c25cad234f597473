"""Theorem 3.12 on a grid, in steps. Round the default sizes down, and hand out what is missing.

Each item in turn takes all that it has room for, and the spaces come last. missing(i) is what is
still missing before item i. `hands_out` only defines that sequence, so it assumes nothing.
"""

from ..kernel import Bool, Claim, Int, Ints, Real, Size, Term, by_induction, directly
from ..kernel.terms import And, Or
from ..paper.definitions import K, counts, in_Q, ranges
from ..paper.theorem_3_12 import one_weight_stays_in_range, sigma_locates_the_total
from ..shipped import default_weight, sigma, top_up, whole_weight
from .grid import can_make, grid_canonical, items_can_make, real, whole_rows_are_about_the_span
from .rounding import more_units_add_more
from .spacing import Options, spaced_stage_1, spaces, span, total_of
from .theorem_3_12_spaced import default_total, default_total_is_nearest, is_nearest


def rounded(a: Ints, b: Ints, s: Real) -> Ints:
    return lambda i: whole_weight(a(i), b(i), s)


def extra(count: Int, size: Int, high: Int, missing: Int) -> Term:
    return top_up(missing, count, size, high)


def topped_up(count: Int, size: Int, high: Int, missing: Int) -> Term:
    return count * size + extra(count, size, high, missing)


def hands_out(n: Size, x: Ints, size: Ints, b: Ints, missing: Ints) -> Term:
    return n.every(lambda i: missing(i + 1) == missing(i) - extra(x(i), size(i), b(i), missing(i)))


def all_topped_up(x: Ints, size: Ints, b: Ints, missing: Ints) -> Ints:
    return lambda i: topped_up(x(i), size(i), b(i), missing(i))


@directly
def rounding_down_stays_in_range(count: Int, a: Int, b: Int, s: Real) -> Claim:
    size, exact = whole_weight(a, b, s), default_weight(a, b, s)
    return Claim(
        given=[count >= 0, a <= b, s >= 0, s <= 1],
        then=[a <= size, size <= b, count * size <= count * exact],
        using=lambda: [one_weight_stays_in_range(a, b, s), more_units_add_more(count, size, exact)],
    )


@by_induction
def rounding_down_leaves_some_missing(n: Size, x: Ints, a: Ints, b: Ints, s: Real) -> Claim:
    size = rounded(a, b, s)
    return Claim(
        given=[counts(n, x), ranges(n, a, b), s >= 0, s <= 1],
        then=[in_Q(n, a, size, b), K(n, x, size) <= default_weight(K(n, x, a), K(n, x, b), s)],
        using=lambda: [rounding_down_stays_in_range(x(n.term), a(n.term), b(n.term), s)],
    )


@directly
def the_spaces_round_down_too(
    A: Real, B: Real, weight: Real, count: Real, g: Real, h: Real, spaced: Real, s: Real
) -> Claim:
    return Claim(
        given=[weight <= default_weight(A, B, s), spaced <= count * default_weight(g, h, s)],
        then=[weight + spaced <= default_weight(A + count * g, B + count * h, s)],
    )


@directly
def rounded_sizes_are_not_too_much(
    n: Size, x: Ints, a: Ints, b: Ints, count: Int, g: Int, h: Int, s: Real
) -> Claim:
    size, gap, A, B = rounded(a, b, s), whole_weight(g, h, s), K(n, x, a), K(n, x, b)
    return Claim(
        given=[counts(n, x), ranges(n, a, b), count >= 0, g <= h, s >= 0, s <= 1],
        then=[
            And(in_Q(n, a, size, b), g <= gap, gap <= h),
            K(n, x, size) + count * gap
            <= default_weight(real(A + count * g), real(B + count * h), s),
        ],
        using=lambda: [
            rounding_down_leaves_some_missing(n, x, a, b, s),
            rounding_down_stays_in_range(count, g, h, s),
            the_spaces_round_down_too(A, B, K(n, x, size), count, g, h, count * gap, s),
        ],
    )


@directly
def one_top_up(count: Int, a: Int, size: Int, b: Int, missing: Int) -> Claim:
    """It stays in range. Then nothing is missing, or these units are as large as they can be."""
    steps, left = topped_up(count, size, b, missing), missing - extra(count, size, b, missing)
    return Claim(
        given=[count >= 0, a <= size, size <= b, missing >= 0],
        then=[
            can_make(count, a, steps, b),
            And(left >= 0, left <= missing, Or(left == 0, steps == count * b)),
        ],
        using=lambda: [more_units_add_more(count, a, size), more_units_add_more(count, size, b)],
    )


@by_induction
def all_top_ups(n: Size, x: Ints, a: Ints, size: Ints, b: Ints, missing: Ints) -> Claim:
    steps, left = all_topped_up(x, size, b, missing), missing(n.term)
    return Claim(
        given=[
            counts(n, x),
            in_Q(n, a, size, b),
            missing(0) >= 0,
            hands_out(n, x, size, b, missing),
        ],
        then=[
            items_can_make(n, x, a, steps, b),
            n.sum(steps) + left == K(n, x, size) + missing(0),
            And(left >= 0, Or(left == 0, n.sum(steps) == K(n, x, b))),
        ],
        using=lambda: [one_top_up(*(each(n.term) for each in (x, a, size, b, missing)))],
    )


@directly
def the_spaces_take_the_rest(
    n: Size,
    x: Ints,
    a: Ints,
    size: Ints,
    b: Ints,
    count: Int,
    g: Int,
    gap: Int,
    h: Int,
    total: Int,
    missing: Ints,
) -> Claim:
    steps, gaps = all_topped_up(x, size, b, missing), topped_up(count, gap, h, missing(n.term))
    at_first = total - (K(n, x, size) + count * gap)
    return Claim(
        given=[
            And(counts(n, x), in_Q(n, a, size, b), count >= 0, g <= gap, gap <= h),
            And(at_first >= 0, total <= K(n, x, b) + count * h),
            And(missing(0) == at_first, hands_out(n, x, size, b, missing)),
        ],
        then=[
            items_can_make(n, x, a, steps, b),
            can_make(count, g, gaps, h),
            n.sum(steps) + gaps == total,
        ],
        using=lambda: [
            all_top_ups(n, x, a, size, b, missing),
            one_top_up(count, g, gap, h, missing(n.term)),
        ],
    )


@directly
def whole_total_is_nearest(
    low: Int, high: Int, L: Int, U: Int, topless: Bool, aim: Int, other: Int
) -> Claim:
    return default_total_is_nearest.form(low, high, L, U, topless, aim, other)  # the same, in steps


@directly
def sigma_locates_a_whole_total(total: Int, low: Int, high: Int, made: Int) -> Claim:
    # Z3 is slow to see that a product of whole numbers is the same among the reals. Here is none.
    s = sigma(real(total), real(low), real(high))
    return Claim(
        given=[low <= total, total <= high],
        then=[
            s >= 0,
            s <= 1,
            (made <= default_weight(real(low), real(high), s)) == (made <= total),
        ],
        using=lambda: [sigma_locates_the_total(real(total), real(low), real(high))],
    )


def total_and_position(low: Int, high: Int, o: Options, aim: Int) -> tuple[Term, Term]:
    total = default_total(low, high, o, aim)
    return total, sigma(real(total), real(low), real(high))


def default_steps(
    n: Size, x: Ints, a: Ints, b: Ints, o: Options, aim: Int, missing: Ints
) -> tuple[Term, Ints, Term]:
    """What defines `missing`; and then the steps of each item, and those of the spaces."""
    total, s = total_and_position(*span(n, x, a, b, o), o, aim)
    size, gap = rounded(a, b, s), whole_weight(o.g, o.h, s)
    at_first = missing(0) == total - total_of(n, x, o, size, gap)
    gaps = topped_up(spaces(n, x, o), gap, o.h, missing(n.term))
    return (
        And(at_first, hands_out(n, x, size, b, missing)),
        all_topped_up(x, size, b, missing),
        gaps,
    )


@directly
def theorem_3_12_on_a_grid(
    n: Size,
    x: Ints,
    a: Ints,
    b: Ints,
    L: Int,
    U: Int,
    topless: Bool,
    g: Int,
    h: Int,
    at_ends: Bool,
    aim: Int,
    other: Int,
    missing: Ints,
) -> Claim:
    """For counts that are feasible in Stage 1, the default sizes on the grid are a solution.

    No other total that these counts can make from L to U is nearer to the aim. The last two
    hypotheses only define missing[i], which is what rounding down leaves over before item i.
    """
    o = Options(L, U, topless, g, h, at_ends)
    (low, high), count = span(n, x, a, b, o), spaces(n, x, o)
    total, s = total_and_position(low, high, o, aim)
    size, gap = rounded(a, b, s), whole_weight(g, h, s)
    defined, steps, gaps = default_steps(n, x, a, b, o, aim, missing)
    return Claim(
        given=[ranges(n, a, b), o.are_valid(), spaced_stage_1(n, x, a, b, o), defined],
        then=[
            grid_canonical(n, x, a, b, o, steps, gaps),
            n.sum(steps) + gaps == total,
            is_nearest(total, aim, other, low, high, o),
        ],
        using=lambda: [
            whole_rows_are_about_the_span(n, x, a, b, *o),
            whole_total_is_nearest(low, high, L, U, topless, aim, other),
            sigma_locates_a_whole_total(total, low, high, total_of(n, x, o, size, gap)),
            rounded_sizes_are_not_too_much(n, x, a, b, count, g, h, s),
            the_spaces_take_the_rest(n, x, a, size, b, count, g, gap, h, total, missing),
        ],
    )
