"""A multiplier proves a Stage 2 goal optimal.

The goal is to maximise the sum of c w - q w^2 with q >= 0, which covers `Linear` and `Nearest`. If
at some price no single weight of w can gain, then no allowed u with the same total does better.
"""

from ..kernel import Claim, Int, Ints, Real, Reals, Size, Term, by_induction, directly
from ..kernel.terms import And, Not, Or
from ..shipped import cannot_gain, slope
from .definitions import K, in_Q


def term(c: Real, q: Real, w: Real) -> Term:
    return c * w - q * w * w


def score(n: Size, c: Reals, q: Reals, w: Reals) -> Term:
    return n.sum(lambda i: term(c(i), q(i), w(i)))


def checked(
    n: Size, x: Ints, c: Reals, q: Reals, a: Reals, w: Reals, b: Reals, price: Real
) -> Term:
    return n.every(
        lambda i: And(
            q(i) >= 0, cannot_gain(slope(c(i), q(i), x(i), price, w(i)), a(i), w(i), b(i))
        )
    )


@directly
def only_a_possible_gain_is_refused(rise: Real, a: Real, w: Real, b: Real) -> Claim:
    can_gain = Or(And(rise > 0, w < b), And(rise < 0, w > a))
    return Claim(given=[a <= w, w <= b], then=[cannot_gain(rise, a, w, b) == Not(can_gain)])


@directly
def moving_does_not_pay(rise: Real, q: Real, a: Real, w: Real, b: Real, step: Real) -> Claim:
    return Claim(
        given=[q >= 0, cannot_gain(rise, a, w, b), a <= w + step, w + step <= b],
        then=[rise * step <= 0, q * step * step >= 0],
    )


@directly
def one_weight_is_best(
    x: Int, c: Real, q: Real, a: Real, w: Real, u: Real, b: Real, price: Real
) -> Claim:
    rise = slope(c, q, x, price, w)
    return Claim(
        given=[q >= 0, cannot_gain(rise, a, w, b), a <= u, u <= b],
        then=[term(c, q, u) - price * x * u <= term(c, q, w) - price * x * w],
        using=lambda: [moving_does_not_pay(rise, q, a, w, b, u - w)],
    )


@by_induction
def all_weights_are_best(
    n: Size, x: Ints, c: Reals, q: Reals, a: Reals, w: Reals, u: Reals, b: Reals, price: Real
) -> Claim:
    return Claim(
        given=[checked(n, x, c, q, a, w, b, price), in_Q(n, a, u, b)],
        then=[score(n, c, q, u) - price * K(n, x, u) <= score(n, c, q, w) - price * K(n, x, w)],
        using=lambda: [
            one_weight_is_best(*(each(n.term) for each in (x, c, q, a, w, u, b)), price)
        ],
    )


@directly
def goal_multiplier(
    n: Size, x: Ints, c: Reals, q: Reals, a: Reals, w: Reals, u: Reals, b: Reals, price: Real
) -> Claim:
    """If at some price no single weight of w can gain, no allowed u of that total does better."""
    return Claim(
        given=[checked(n, x, c, q, a, w, b, price), in_Q(n, a, u, b), K(n, x, u) == K(n, x, w)],
        then=[score(n, c, q, u) <= score(n, c, q, w)],
        using=lambda: [all_weights_are_best(n, x, c, q, a, w, u, b, price)],
    )
