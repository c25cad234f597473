"""The converse of Theorem 3.2. If an item used can have another weight, there is such a pair.

Let w and u both be feasible with the counts x, and let them differ in an item k that is used. If u
is higher there, then in w item k can rise and another item used can fall. If u is lower, it is the
other way round. The weights of items that are not used are free in any case.
"""

from ..kernel import Claim, Int, Ints, Real, Reals, Size, Term, by_induction, directly
from ..kernel.terms import And, If, Implies, Not
from .definitions import K, between, canonical, counts, each_item, in_Q


def another_can_fall(n: Size, x: Ints, a: Reals, w: Reals, k: Int) -> Term:
    return n.some(lambda j: And(j != k, x(j) > 0, w(j) > a(j)))


def another_can_rise(n: Size, x: Ints, w: Reals, b: Reals, k: Int) -> Term:
    return n.some(lambda i: And(i != k, x(i) > 0, w(i) < b(i)))


@by_induction
def nothing_makes_up_for_it(
    n: Size, x: Ints, a: Reals, w: Reals, u: Reals, b: Reals, k: Int
) -> Claim:
    change, in_k = K(n, x, u) - K(n, x, w), If(n.has(k), x(k) * (u(k) - w(k)), 0)
    return Claim(
        given=[counts(n, x), in_Q(n, a, u, b)],
        then=[
            Implies(Not(another_can_fall(n, x, a, w, k)), change >= in_k),
            Implies(Not(another_can_rise(n, x, w, b, k)), change <= in_k),
        ],
    )


@directly
def converse_of_3_2(
    n: Size, x: Ints, a: Reals, w: Reals, u: Reals, b: Reals, W: Real, k: Int
) -> Claim:
    """If feasible weights w and u differ in an item used, then in w one can rise and one fall."""
    return Claim(
        given=[canonical(n, x, a, w, b, W), canonical(n, x, a, u, b, W), n.has(k), x(k) > 0],
        then=[
            Implies(u(k) > w(k), And(w(k) < b(k), another_can_fall(n, x, a, w, k))),
            Implies(u(k) < w(k), And(w(k) > a(k), another_can_rise(n, x, w, b, k))),
        ],
        using=lambda: [
            nothing_makes_up_for_it(n, x, a, w, u, b, k),
            each_item(n, between(a, u, b), k),
        ],
    )
