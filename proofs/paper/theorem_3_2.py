"""Theorem 3.2, corrected. If an item used can rise and ANOTHER can fall, w is not unique.

Then Delta > 0, and every shift delta from 0 to Delta gives feasible weights with the same counts,
and so with the same value. Item i moves by exactly delta, so these weights all differ. No larger
shift is feasible.
"""

from ..kernel import Claim, Int, Ints, Real, Reals, Size, by_induction, directly
from ..kernel.terms import And, If
from ..shipped import shift_limits, shifted
from .definitions import K, between, canonical, each_item, in_Q


def changed(w: Reals, i: Int, p: Real, j: Int, q: Real) -> Reals:
    """w, but with p for item i and q for item j."""
    return lambda k: If(k == i, p, If(k == j, q, w(k)))


@by_induction
def total_after_a_change(n: Size, x: Ints, w: Reals, i: Int, p: Real, j: Int, q: Real) -> Claim:
    gain = If(n.has(i), x(i) * (p - w(i)), 0) + If(n.has(j), x(j) * (q - w(j)), 0)
    return Claim(given=[i != j], then=[K(n, x, changed(w, i, p, j, q)) == K(n, x, w) + gain])


@by_induction
def ranges_after_a_change(
    n: Size, a: Reals, w: Reals, b: Reals, i: Int, p: Real, j: Int, q: Real
) -> Claim:
    return Claim(
        given=[in_Q(n, a, w, b), a(i) <= p, p <= b(i), a(j) <= q, q <= b(j)],
        then=[in_Q(n, a, changed(w, i, p, j, q), b)],
    )


@directly
def shift_keeps_the_total(x_i: Int, x_j: Int, w_i: Real, w_j: Real, delta: Real) -> Claim:
    p, q = shifted(x_i, x_j, w_i, w_j, delta)
    return Claim(
        given=[x_i > 0, x_j > 0, delta >= 0],
        then=[p == w_i + delta, q <= w_j, x_i * (p - w_i) + x_j * (q - w_j) == 0],
    )


@directly
def limits_are_exact(
    x_i: Int, x_j: Int, w_i: Real, w_j: Real, b_i: Real, a_j: Real, delta: Real
) -> Claim:
    p, q = shifted(x_i, x_j, w_i, w_j, delta)
    up, down = shift_limits(x_i, x_j, b_i - w_i, w_j - a_j)
    return Claim(
        given=[x_i > 0, x_j > 0, w_i < b_i, w_j > a_j],
        then=[up > 0, down > 0, (delta <= up) == (p <= b_i), (delta <= down) == (q >= a_j)],
    )


@directly
def theorem_3_2(
    n: Size, x: Ints, a: Reals, w: Reals, b: Reals, W: Real, i: Int, j: Int, delta: Real
) -> Claim:
    """If item i can rise and another item j can fall, both used, then the weights are not unique.

    Raising i by delta and lowering j to match is feasible just if delta <= Delta, and Delta > 0.
    """
    p, q = shifted(x(i), x(j), w(i), w(j), delta)
    other = changed(w, i, p, j, q)
    up, down = shift_limits(x(i), x(j), b(i) - w(i), w(j) - a(j))
    Delta = If(up <= down, up, down)
    return Claim(
        given=[
            canonical(n, x, a, w, b, W),
            And(n.has(i), x(i) > 0, w(i) < b(i)),
            And(n.has(j), x(j) > 0, w(j) > a(j)),
            i != j,
            delta >= 0,
        ],
        then=[
            Delta > 0,
            other(i) == w(i) + delta,
            canonical(n, x, a, other, b, W) == (delta <= Delta),
        ],
        using=lambda: [
            shift_keeps_the_total(x(i), x(j), w(i), w(j), delta),
            limits_are_exact(x(i), x(j), w(i), w(j), b(i), a(j), delta),
            total_after_a_change(n, x, w, i, p, j, q),
            ranges_after_a_change(n, a, w, b, i, p, j, q),
            *(each_item(n, between(a, u, b), k) for u in (w, other) for k in (i, j)),
        ],
    )
