"""The paper's definitions. Item i has the count x(i), and a weight w(i) from a(i) to b(i)."""

from ..kernel import Bools, Claim, Int, Ints, Real, Reals, Size, Term, by_induction
from ..kernel.terms import And
from ..shipped import default_weight, sigma


def counts(n: Size, x: Ints) -> Term:
    """x is a configuration: whole numbers, 0 or more."""
    return n.every(lambda i: x(i) >= 0)


def ranges(n: Size, a: Reals, b: Reals) -> Term:
    """Section 1: 0 < a <= b. These are the extreme weight vectors of Definition 3.7."""
    return n.every(lambda i: And(a(i) > 0, a(i) <= b(i)))


def between(a: Reals, w: Reals, b: Reals) -> Bools:
    return lambda i: And(a(i) <= w(i), w(i) <= b(i))


def in_Q(n: Size, a: Reals, w: Reals, b: Reals) -> Term:
    """Definition 3.3: w is an allowed vector of weights."""
    return n.every(between(a, w, b))


def K(n: Size, x: Ints, w: Reals) -> Term:
    """Definition 3.4: the total weight. The span of Definition 3.5 is its image over Q."""
    return n.sum(lambda i: x(i) * w(i))


def canonical(n: Size, x: Ints, a: Reals, w: Reals, b: Reals, W: Real) -> Term:
    """(x, w) is feasible in the canonical formulation."""
    return And(counts(n, x), in_Q(n, a, w, b), K(n, x, w) == W)


def stage_1(n: Size, x: Ints, a: Reals, b: Reals, W: Real) -> Term:
    """x is feasible in Stage 1."""
    return And(counts(n, x), K(n, x, a) <= W, K(n, x, b) >= W)


def at_position(a: Reals, b: Reals, s: Real) -> Reals:
    return lambda i: default_weight(a(i), b(i), s)


def sigma_point(n: Size, x: Ints, a: Reals, b: Reals, W: Real) -> Reals:
    """Definition 3.11 and the weights of Theorem 3.12, as the package computes them."""
    return at_position(a, b, sigma(W, K(n, x, a), K(n, x, b)))


@by_induction
def each_item(n: Size, holds: Bools, i: Int) -> Claim:
    """What holds of every item holds of item i."""
    return Claim(given=[n.every(holds), n.has(i)], then=[holds(i)])
