"""The checker's rules for a tree. Counts that beat the claim would satisfy every row on a path.

They satisfy the root rows, one branch of each split, and so the budget of some leaf. But no counts
meet a budget below 0. A budget of 0 or more is left to the closure.
"""

from collections.abc import Callable

from ukbws_verify.certificate.checker import Row

from ..kernel import Claim, Int, Ints, Real, Size, Term, by_induction, directly
from ..kernel.terms import And, If, Or
from ..paper.definitions import counts
from ..shipped import add_row, branches, root_rows, target


def dot(n: Size, x: Ints, terms: Ints) -> Term:
    return n.sum(lambda i: terms(i) * x(i))


def satisfies(n: Size, x: Ints, row: Callable[[Term], Row]) -> Term:
    """`row(i)` is the checker's row cut down to item i. Its sign and limit do not depend on i."""
    sign, _, limit = row(0)
    return sign * dot(n, x, lambda i: row(i).terms[0]) <= sign * limit


@directly
def target_in_both_senses(value: Real, claimed: Real, scale: Real, scaled: Int) -> Claim:
    """A value better than the claim is at least T. The scale is below 0 when minimising."""
    return Claim(
        given=[
            scale != 0,
            scaled == value * scale,
            If(scale > 0, value > claimed, value < claimed),
        ],
        then=[scaled >= target(claimed, scale)],
    )


@directly
def root_rows_hold(
    n: Size, x: Ints, a: Ints, b: Ints, v: Ints, L: Int, U: Int, T: Int, i: Int
) -> Claim:
    """Counts that can make a total from L to U and are worth T or more satisfy the root rows."""

    def row(number: int) -> Callable[[Term], Row]:
        return lambda j: root_rows([a(j)], [b(j)], [v(j)], L, U, T)[number]

    # The closure reads the weights, the values, U, L and T from these rows by position.
    in_order = [
        And(each.terms[0] == terms(i), each.limit == limit)
        for each, terms, limit in zip(
            root_rows([a(i)], [b(i)], [v(i)], L, U, T), (a, b, v), (U, L, T), strict=True
        )
    ]
    return Claim(
        given=[dot(n, x, a) <= U, dot(n, x, b) >= L, dot(n, x, v) >= T],
        then=[*(satisfies(n, x, row(number)) for number in range(3)), *in_order],
    )


@directly
def one_branch_holds(n: Size, x: Ints, d: Ints, at: Int) -> Claim:
    """Whole counts satisfy one branch of every split."""
    below = satisfies(n, x, lambda i: branches([d(i)], at)[0])
    above = satisfies(n, x, lambda i: branches([d(i)], at)[1])
    return Claim(given=[], then=[Or(below, above)])


def added(c: Ints, G: Int, y: Int, sign: Int, r: Ints, limit: Int) -> Callable[[Term], Row]:
    return lambda i: add_row(Row(1, [c(i)], G), y, Row(sign, [r(i)], limit))


@directly
def longer_rows_add_alike(c: Ints, G: Int, y: Int, sign: Int, r: Ints, limit: Int) -> Claim:
    """The other proofs run `add_row` on one item at a time. On three, it treats each like that."""
    three = add_row(Row(1, [*map(c, range(3))], G), y, Row(sign, [*map(r, range(3))], limit))
    one = added(c, G, y, sign, r, limit)
    return Claim(given=[], then=[three.terms[i] == one(i).terms[0] for i in range(3)])


@by_induction
def rows_add_term_by_term(n: Size, x: Ints, c: Ints, y: Int, sign: Int, r: Ints) -> Claim:
    total = dot(n, x, lambda i: added(c, 0, y, sign, r, 0)(i).terms[0])
    return Claim(given=[], then=[total == dot(n, x, c) + y * sign * dot(n, x, r)])


@directly
def sum_of_rows_holds(
    n: Size, x: Ints, c: Ints, G: Int, y: Int, sign: Int, r: Ints, limit: Int
) -> Claim:
    """Counts that meet a budget and a row meet the budget plus y times the row, if y >= 0."""
    new = added(c, G, y, sign, r, limit)
    return Claim(
        given=[
            Or(sign == 1, sign == -1),
            satisfies(n, x, lambda i: Row(1, [c(i)], G)),
            satisfies(n, x, lambda i: Row(sign, [r(i)], limit)),
            y >= 0,
        ],
        then=[satisfies(n, x, lambda i: new(i)._replace(sign=1))],  # as the checker reads a budget
        using=lambda: [rows_add_term_by_term(n, x, c, y, sign, r)],
    )


@by_induction
def no_loss_is_below_zero(n: Size, x: Ints, c: Ints) -> Claim:
    return Claim(given=[counts(n, x), n.every(lambda i: c(i) >= 0)], then=[dot(n, x, c) >= 0])
