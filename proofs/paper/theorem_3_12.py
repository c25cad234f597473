"""Theorem 3.12. For counts that are feasible in Stage 1, w = a + sigma (b - a) is feasible.

That is, w is in Q and K(x, w) = W. It includes the case in which the paper's sigma is 0/0. The
proof does not use Theorem 3.10, so that theorem can take this w as its witness.
"""

from ..kernel import Claim, Ints, Real, Reals, Size, by_induction, directly
from ..shipped import default_numerator, default_weight, sigma
from .definitions import K, at_position, in_Q, ranges, sigma_point, stage_1


@directly
def sigma_locates_the_total(W: Real, low: Real, high: Real) -> Claim:
    s = sigma(W, low, high)
    return Claim(given=[low <= W, high >= W], then=[s >= 0, s <= 1, low + s * (high - low) == W])


@directly
def one_weight_stays_in_range(a: Real, b: Real, s: Real) -> Claim:
    w = default_weight(a, b, s)
    return Claim(given=[a <= b, s >= 0, s <= 1], then=[a <= w, w <= b])


@directly
def whole_ends_give_the_same(a: Real, b: Real, s: Real, below: Real) -> Claim:
    numerator = default_numerator(a, b, s * below, below)
    return Claim(given=[below > 0], then=[numerator == default_weight(a, b, s) * below])


@by_induction
def all_weights_stay_in_range(n: Size, a: Reals, b: Reals, s: Real) -> Claim:
    return Claim(
        given=[ranges(n, a, b), s >= 0, s <= 1],
        then=[in_Q(n, a, at_position(a, b, s), b)],
        using=lambda: [one_weight_stays_in_range(a(n.term), b(n.term), s)],
    )


@by_induction
def total_is_linear_in_the_position(n: Size, x: Ints, a: Reals, b: Reals, s: Real) -> Claim:
    low, high = K(n, x, a), K(n, x, b)
    return Claim(given=[], then=[K(n, x, at_position(a, b, s)) == low + s * (high - low)])


@directly
def theorem_3_12(n: Size, x: Ints, a: Reals, b: Reals, W: Real) -> Claim:
    """For counts that are feasible in Stage 1, a + sigma (b - a) is allowed and has the total W."""
    w, s = sigma_point(n, x, a, b, W), sigma(W, K(n, x, a), K(n, x, b))
    return Claim(
        given=[ranges(n, a, b), stage_1(n, x, a, b, W)],
        then=[in_Q(n, a, w, b), K(n, x, w) == W],
        using=lambda: [
            sigma_locates_the_total(W, K(n, x, a), K(n, x, b)),
            all_weights_stay_in_range(n, a, b, s),
            total_is_linear_in_the_position(n, x, a, b, s),
        ],
    )
