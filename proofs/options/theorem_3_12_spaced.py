"""Theorem 3.12 with a range for the total and a space between the units.

The total is settled first: of those that can be made, the one nearest to an `aim`. The package aims
at the range's one end, or at its middle. Then every weight, and the space, takes the same position
in its range, as in the paper.
"""

from ..kernel import Bool, Claim, Ints, Real, Reals, Size, Term, directly
from ..kernel.terms import And, If, Implies
from ..paper.definitions import K, at_position, ranges
from ..paper.theorem_3_12 import (
    all_weights_stay_in_range,
    one_weight_stays_in_range,
    sigma_locates_the_total,
    total_is_linear_in_the_position,
)
from ..shipped import default_slack, default_weight, sigma
from .spacing import (
    Options,
    rows_are_about_the_span,
    spaced_canonical,
    spaced_stage_1,
    spaces,
    span,
    total_of,
)


def default_total(low: Real, high: Real, o: Options, aim: Real) -> Term:
    """As Stage 2 settles it, by the slack below the top. With no top, the span's end is one."""
    top = If(o.topless, high, o.U)
    no_slack: Term = 0
    return top - default_slack(top - aim, no_slack, top - o.L, top, low, high)


def default_position(n: Size, x: Ints, a: Reals, b: Reals, o: Options, aim: Real) -> Term:
    low, high = span(n, x, a, b, o)
    return sigma(default_total(low, high, o, aim), low, high)


def default_sizes(
    n: Size, x: Ints, a: Reals, b: Reals, o: Options, aim: Real
) -> tuple[Reals, Term]:
    s = default_position(n, x, a, b, o, aim)
    return at_position(a, b, s), default_weight(o.g, o.h, s)


def is_nearest(total: Real, aim: Real, other: Real, low: Real, high: Real, o: Options) -> Term:
    """No `other` total that is allowed and can be made is nearer to the aim."""
    possible = And(low <= other, other <= high, o.allow(other))
    return Implies(possible, abs(total - aim) <= abs(other - aim))


@directly
def default_total_is_nearest(
    low: Real, high: Real, L: Real, U: Real, topless: Bool, aim: Real, other: Real
) -> Claim:
    o = Options(L, U, topless, 0, 0, False)
    total = default_total(low, high, o, aim)
    return Claim(
        given=[o.are_valid(), low <= high, o.reach(low, high)],
        then=[
            low <= total,
            total <= high,
            o.allow(total),
            is_nearest(total, aim, other, low, high, o),
        ],
    )


@directly
def spaces_move_with_the_weights(A: Real, B: Real, count: Real, g: Real, h: Real, s: Real) -> Claim:
    low, high = A + count * g, B + count * h
    total = A + s * (B - A) + count * default_weight(g, h, s)
    return Claim(given=[], then=[total == low + s * (high - low)])


@directly
def theorem_3_12_spaced(
    n: Size,
    x: Ints,
    a: Reals,
    b: Reals,
    L: Real,
    U: Real,
    topless: Bool,
    g: Real,
    h: Real,
    at_ends: Bool,
    aim: Real,
    other: Real,
) -> Claim:
    """For counts that are feasible in Stage 1, the default weights and space are a solution.

    Their total is from L to U, and no other that these counts can make there is nearer to the aim.
    """
    o = Options(L, U, topless, g, h, at_ends)
    (low, high), s = span(n, x, a, b, o), default_position(n, x, a, b, o, aim)
    w, gap = default_sizes(n, x, a, b, o, aim)
    total = default_total(low, high, o, aim)
    return Claim(
        given=[ranges(n, a, b), o.are_valid(), spaced_stage_1(n, x, a, b, o)],
        then=[
            spaced_canonical(n, x, a, b, o, w, gap),
            total_of(n, x, o, w, gap) == total,
            is_nearest(total, aim, other, low, high, o),
        ],
        using=lambda: [
            rows_are_about_the_span(n, x, a, b, *o),
            default_total_is_nearest(low, high, L, U, topless, aim, other),
            sigma_locates_the_total(total, low, high),
            all_weights_stay_in_range(n, a, b, s),
            one_weight_stays_in_range(g, h, s),
            total_is_linear_in_the_position(n, x, a, b, s),
            spaces_move_with_the_weights(K(n, x, a), K(n, x, b), spaces(n, x, o), g, h, s),
        ],
    )
