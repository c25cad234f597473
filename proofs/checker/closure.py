"""The checker's rules for a closure. No units that it has followed can beat the claim.

Take any counts as a row of n units. Beside them walk labels s(0), s(1), ..., each of which covers
the one before plus the next unit, unless that sum is too heavy or too lossy. If the last label
never completes, the units do not beat the claim. The values have any sign, and the side by which
labels are filed plays no part, so this covers both senses.

That such a walk exists is steps 1 and 2 of docs/certificates.md. Their inductions are argued there
in prose, and their arithmetic is `order_does_not_matter` and `a_cover_stands_in_for_an_item`.
"""

from collections.abc import Callable

from ukbws_verify.certificate.checker import Label

from ..kernel import Claim, Int, Ints, Size, Term, by_induction, directly
from ..kernel.terms import And, If, Not, Or
from ..options.rounding import whole_products_keep_the_order
from ..shipped import covers, never_completes, plus, too_heavy, too_lossy


def label(s: Ints) -> Label:
    """A label is written as a sequence, of which only the first four terms matter."""
    return s(0), s(1), s(2), s(3)


def as_sequence(s: Label) -> Ints:
    return lambda i: If(i == 0, s[0], If(i == 1, s[1], If(i == 2, s[2], s[3])))


def labels(s: Ints) -> Callable[[Term], Label]:
    """A row of labels is written as one sequence, four terms at a time."""
    return lambda k: (s(4 * k), s(4 * k + 1), s(4 * k + 2), s(4 * k + 3))


def is_item(e: Label) -> Term:
    """What the checker knows of an item: a is 0 if the total has no top, and no loss is below 0."""
    return And(e[0] >= 0, e[1] > 0, e[3] >= 0)


def dead(t: Label, U: Int, G: Int) -> Term:
    return Or(too_heavy(t, U), too_lossy(t, G))


def wins(t: Label, L: Int, U: Int, T: Int, G: Int) -> Term:
    """Counts with these sums make the total, beat the claim, and meet the leaf's budget."""
    return And(t[0] <= U, t[1] >= L, t[2] >= T, t[3] <= G)


@directly
def cover_is_reflexive(s: Ints, base: Ints, L: Int) -> Claim:
    return Claim(given=[], then=[covers(label(s), label(base), 0, label(s), L)])


@directly
def cover_survives_a_unit(s: Ints, base: Ints, m: Int, t: Ints, e: Ints, L: Int) -> Claim:
    return Claim(
        given=[is_item(label(e)), covers(label(s), label(base), m, label(t), L)],
        then=[covers(plus(label(s), label(e)), label(base), m, plus(label(t), label(e)), L)],
    )


@directly
def cover_is_transitive(r: Ints, s: Ints, t: Ints, base: Ints, k: Int, m: Int, L: Int) -> Claim:
    p = label(base)
    return Claim(
        given=[
            is_item(p),
            covers(label(r), p, k, label(s), L),
            covers(label(s), p, m, label(t), L),
        ],
        then=[covers(label(r), p, k + m, label(t), L)],
    )


@directly
def only_the_living_cover(s: Ints, base: Ints, m: Int, t: Ints, L: Int, U: Int, G: Int) -> Claim:
    return Claim(
        given=[
            is_item(label(base)),
            covers(label(s), label(base), m, label(t), L),
            dead(label(s), U, G),
        ],
        then=[dead(label(t), U, G)],
    )


@directly
def the_dead_stay_dead(t: Ints, e: Ints, L: Int, U: Int, T: Int, G: Int) -> Claim:
    return Claim(
        given=[is_item(label(e)), dead(label(t), U, G)],
        then=[dead(plus(label(t), label(e)), U, G), Not(wins(label(t), L, U, T, G))],
    )


@directly
def nothing_covered_wins(
    s: Ints, base: Ints, q: Int, m: Int, t: Ints, L: Int, U: Int, T: Int, G: Int
) -> Claim:
    p = label(base)
    return Claim(
        given=[
            is_item(p),
            never_completes(label(s), p, q, L, U, T, G),
            covers(label(s), p, m, label(t), L),
        ],
        then=[Not(wins(label(t), L, U, T, G))],
        using=lambda: [
            *(whole_products_keep_the_order(each, m, q - 1) for each in (p[1], p[2])),
            *(whole_products_keep_the_order(each, q, m) for each in (p[0], p[2], p[3])),
        ],
    )


@directly
def order_does_not_matter(
    parent: Ints,
    last: Ints,
    e: Ints,
    u: Ints,
    r: Ints,
    base: Ints,
    k: Int,
    m: Int,
    L: Int,
    U: Int,
    G: Int,
) -> Claim:
    """Why a label need not take the items after its last one: its parent can take them first."""
    p, early, late = label(base), plus(label(parent), label(e)), plus(label(u), label(last))
    skipped = plus(plus(label(parent), label(last)), label(e))
    return Claim(
        given=[
            And(is_item(p), is_item(label(last))),
            Or(dead(early, U, G), covers(label(u), p, k, early, L)),
            Or(dead(early, U, G), dead(late, U, G), covers(label(r), p, m, late, L)),
        ],
        then=[Or(dead(skipped, U, G), covers(label(r), p, k + m, skipped, L))],
    )


@directly
def a_cover_stands_in_for_an_item(
    s: Ints, e: Ints, u: Ints, r: Ints, base: Ints, k: Int, m: Int, L: Int, U: Int, G: Int
) -> Claim:
    """Why a label need not take an item e that a label u covers: it can take u's items instead."""
    p, instead, skipped = label(base), plus(label(s), label(u)), plus(label(s), label(e))
    return Claim(
        given=[
            And(is_item(p), label(s)[1] >= 0),
            covers(label(u), p, k, label(e), L),
            Or(dead(instead, U, G), covers(label(r), p, m, instead, L)),
        ],
        then=[Or(dead(skipped, U, G), covers(label(r), p, k + m, skipped, L))],
        using=lambda: [
            whole_products_keep_the_order(each, 0, times)
            for each in (p[0], p[1], p[3])
            for times in (k, m)
        ],
    )


def summed(n: Size, units: Ints) -> Label:
    def total(part: int) -> Term:
        return n.sum(lambda k: labels(units)(k)[part])

    return total(0), total(1), total(2), total(3)


def walk(n: Size, units: Ints, path: Ints, m: Ints, base: Ints, L: Int, U: Int, G: Int) -> Term:
    e, s, p = labels(units), labels(path), label(base)

    def step(k: Term) -> Term:
        t = plus(s(k), e(k))
        return And(is_item(e(k)), Or(dead(t, U, G), covers(s(k + 1), p, m(k), t, L)))

    return And(is_item(p), *(part == 0 for part in s(0)), n.every(step))


@by_induction
def every_sum_is_covered(
    n: Size, units: Ints, path: Ints, m: Ints, base: Ints, L: Int, U: Int, G: Int
) -> Claim:
    t, s = summed(n, units), labels(path)(n.term)
    e, following = labels(units)(n.term), labels(path)(n.term + 1)
    S, T, E, F, SE, TE = map(as_sequence, (s, t, e, following, plus(s, e), plus(t, e)))
    return Claim(
        given=[walk(n, units, path, m, base, L, U, G)],
        then=[Or(dead(t, U, G), covers(s, label(base), n.sum(m), t, L))],
        using=lambda: [
            cover_survives_a_unit(S, base, n.sum(m), T, E, L),
            cover_is_transitive(F, SE, TE, base, m(n.term), n.sum(m), L),
            only_the_living_cover(SE, base, n.sum(m), TE, L, U, G),
        ],
    )


@directly
def no_covered_walk_wins(
    n: Size, units: Ints, path: Ints, m: Ints, base: Ints, q: Int, L: Int, U: Int, T: Int, G: Int
) -> Claim:
    """Units that labels cover, one after another, do not win if the last label never completes."""
    t, s = summed(n, units), labels(path)(n.term)
    return Claim(
        given=[
            walk(n, units, path, m, base, L, U, G),
            never_completes(s, label(base), q, L, U, T, G),
        ],
        then=[Not(wins(t, L, U, T, G))],
        using=lambda: [
            every_sum_is_covered(n, units, path, m, base, L, U, G),
            nothing_covered_wins(as_sequence(s), base, q, n.sum(m), as_sequence(t), L, U, T, G),
        ],
    )
