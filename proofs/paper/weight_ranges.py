"""How far each weight can move for fixed counts: the ranges that `degeneracy` reports."""

from ..kernel import Claim, Int, Ints, Real, Reals, Size, by_induction, directly
from ..kernel.terms import If
from ..shipped import reach
from .definitions import K, canonical, counts, in_Q


@by_induction
def one_item_within_the_span(n: Size, x: Ints, a: Reals, w: Reals, b: Reals, k: Int) -> Claim:
    return Claim(
        given=[counts(n, x), in_Q(n, a, w, b)],
        then=[
            K(n, x, w) - K(n, x, a) >= If(n.has(k), x(k) * (w(k) - a(k)), 0),
            K(n, x, b) - K(n, x, w) >= If(n.has(k), x(k) * (b(k) - w(k)), 0),
        ],
    )


@directly
def each_end_makes_the_total(x: Int, a: Real, b: Real, W: Real, low: Real, high: Real) -> Claim:
    least, most = reach(x, a, b, W, low, high)
    others_heaviest, others_lightest = high - x * b, low - x * a
    return Claim(
        given=[x > 0], then=[x * least + others_heaviest == W, x * most + others_lightest == W]
    )


@directly
def weight_ranges(n: Size, x: Ints, a: Reals, w: Reals, b: Reals, W: Real, k: Int) -> Claim:
    """No feasible weight lies outside the range that `degeneracy` reports."""
    least, most = reach(x(k), a(k), b(k), W, K(n, x, a), K(n, x, b))
    return Claim(
        given=[canonical(n, x, a, w, b, W), n.has(k), x(k) > 0],
        then=[least <= w(k), w(k) <= most],
        using=lambda: [one_item_within_the_span(n, x, a, w, b, k)],
    )
