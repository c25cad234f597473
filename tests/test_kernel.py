"""The kernel accepts what is true of plain numbers, and nothing else."""

import math
import operator
import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import product, starmap

import pytest
import z3

from proofs.kernel import (
    Claim,
    Countermodel,
    Int,
    Ints,
    Kernel,
    Real,
    Reals,
    Refused,
    Size,
    by_induction,
    directly,
    terms,
)
from proofs.kernel.paths import by_cases, passes
from proofs.kernel.solvers import decide_cvc5
from proofs.kernel.terms import And, If, Implies, Not, Or
from proofs.paper.definitions import K, each_item
from proofs.paper.theorem_3_12 import theorem_3_12


def prove(claim, how=directly, kernel=None):
    def form(n: Size, x: Ints, m: Int, y: Real) -> Claim:
        return claim(n, x, m, y)

    (kernel or Kernel()).prove(how(form))


def swallowed(m):
    with suppress(Refused):
        return m + 5 if m == 1 else m
    return m


@pytest.mark.parametrize(
    ("claim", "why"),
    [
        (lambda n, x, m, y: Claim([], (y == c for c in (1, 2))), "y = "),
        (lambda n, x, m, y: Claim([m == 1], [(m + 5 if m in {0, 1} else m) == 1]), "no hash"),
        (lambda n, x, m, y: Claim([m == 1], [{1: m + 5}.get(m, m) == 1]), "no hash"),
        (lambda n, x, m, y: Claim([], [m % -2 >= 0]), r"m = -?\d*[13579],"),
        (lambda n, x, m, y: Claim([], [n.term == Size(0, after_k=True).term]), "after_k"),
        (lambda n, x, m, y: Claim([], []), "says nothing"),
        (lambda n, x, m, y: Claim([], iter([])), "says nothing"),
        (lambda n, x, m, y: Claim([m == 1], [m == 1 and y == 2]), "no truth value"),
        (lambda n, x, m, y: Claim([], [m not in (0, 1)]), "no truth value"),
        (lambda n, x, m, y: Claim([], [max(m, 0) == m]), "no truth value"),
        (lambda n, x, m, y: Claim([m == 1], [swallowed(m) == 1]), "no truth value"),
        (lambda n, x, m, y: Claim([m == 1], [m + (str(m) == "1") == 1]), "no text"),
        (lambda n, x, m, y: Claim([m == 1], [m + isinstance(m, int) == 1]), "m = 1"),
        (lambda n, x, m, y: Claim([m == 1], [m == [0, 1][m]]), "no plain value"),
        (lambda n, x, m, y: Claim([], [m is not y]), "Python worked out"),
        (lambda n, x, m, y: Claim([], [m + 1]), "sort Bool"),
        (lambda n, x, m, y: Claim([], [z3.BoolVal(True)]), "not of a BoolRef"),
        (lambda n, x, m, y: Claim([], [y * 0.1 * 10 == y]), "float"),
        (lambda n, x, m, y: Claim([m == 1], [m / 2 == 0]), "float"),
        (lambda n, x, m, y: Claim([m == 1], [~(m == 2)]), "unary ~"),
        (lambda n, x, m, y: Claim([m == 1], [(m | 2) == 3]), "sort Bool"),
        (lambda n, x, m, y: Claim([y == 0], [y * (1 / y) == 0]), "y = 0"),
        (lambda n, x, m, y: Claim([], [5 // m == 5 // m]), "m = 0"),
        (lambda n, x, m, y: Claim([], [0 * n.sum(lambda i: y / x(i)) == 0]), r"x = \(0\)"),
        (lambda n, x, m, y: Claim([], [Size(-1).term == 0]), "a Size is"),
        (lambda n, x, m, y: Claim([], [Size(m).term >= 0]), "a Size is"),
        (lambda n, x, m, y: Claim([], [x(y) == x(y)]), "sort Int"),
        (lambda n, x, m, y: Claim([], [Implies(n == 1, n.sum(x) == x(0) + 1)]), "no =="),
        (lambda n, x, m, y: Claim([], [Or(n != 0, n.sum(x) == 7)]), "no =="),
        (lambda n, x, m, y: Claim([], [Implies(n in (1, 2), n.sum(x) == 7)]), "no =="),
        (lambda n, x, m, y: Claim([], [Implies(x == (lambda i: 0), n.sum(x) == 7)]), "no =="),
        (lambda n, x, m, y: Claim([], [Implies(not n, n.sum(x) == 7)]), "no truth value"),
        (lambda n, x, m, y: Claim([], [Implies(not x, n.sum(x) == 7)]), "no truth value"),
        (lambda n, x, m, y: Claim([], [Implies(n in {0}, n.sum(x) == 7)]), "no hash"),
        (lambda n, x, m, y: Claim([], [Implies(x in {0}, n.sum(x) == 7)]), "no hash"),
        (lambda n, x, m, y: Claim([], [Implies(f"{n}" == "0", n.sum(x) == 7)]), "no text"),
        (lambda n, x, m, y: Claim([], [Implies(n < 1, n.sum(x) == 7)]), "not supported"),
    ],
)
def test_the_kernel_refuses_what_is_false_in_python(claim, why):
    with pytest.raises(Refused, match=why):
        prove(claim)


@pytest.mark.parametrize(
    "claim",
    [
        lambda n, x, m, y: Claim((m > c for c in (0, 1)), (m >= c for c in (1, 2))),
        lambda n, x, m, y: Claim(
            [], [m % -2 <= 0, m % 2 >= 0, m // -3 == -math.ceil(m / Fraction(3))]
        ),
        lambda n, x, m, y: Claim([y > 0], [y * (1 / y) == 1, (m > 0) | (m <= 0), abs(-y) == y]),
        lambda n, x, m, y: Claim([], [(m > 0) + (m < 0) + (m == 0) == 1, n.term >= 0]),
        lambda n, x, m, y: Claim([], [by_cases(max, m, 0) >= m, by_cases(min, m, y) <= y]),
    ],
)
def test_the_kernel_accepts_what_is_true_in_python(claim):
    kernel = Kernel([decide_cvc5])

    @directly
    def form(n: Size, x: Ints, m: Int, y: Real) -> Claim:
        return claim(n, x, m, y)

    kernel.prove(form)
    assert kernel.proved(form).then


def test_two_sequences_are_not_compared_as_objects():
    def form(n: Size, a: Reals, b: Reals) -> Claim:
        return Claim([], [Implies(a == b, n.sum(a) > n.sum(b))])

    with pytest.raises(Refused, match="no =="):
        Kernel().prove(directly(form))


def test_every_path_counts():
    with pytest.raises(Countermodel, match="m = 7,"):
        prove(lambda n, x, m, y: Claim([], [by_cases(lambda m: 0 if m == 7 else m, m) == m]))
    with pytest.raises(Countermodel, match="m = 7,"):
        prove(lambda n, x, m, y: Claim([], [passes(lambda m: m != 7 or [][0], m)]))
    with pytest.raises(Refused, match="no hash"):
        prove(lambda n, x, m, y: Claim([], [Not(passes(lambda m: m in {7}, m))]))


def test_a_term_cannot_leave_its_statement_or_its_sum():
    kept = []

    def keep(n, x, m, y):
        kept.extend([n, m])
        return Claim([], [n.every(lambda i: kept.append(i) or x(i) == x(i))])

    prove(keep, by_induction)
    size, number, index, *_ = kept
    for escaped in size.term, size.sum(lambda i: i), number, index:
        with pytest.raises(Refused, match="escaped"):
            prove(lambda n, x, m, y, escaped=escaped: Claim([], [escaped == escaped]))


def test_a_lemma_is_what_was_proved_and_not_what_its_function_says_later():
    bound = [0]

    @directly
    def lemma(m: Int) -> Claim:
        return Claim([], [abs(m) >= bound[0]])

    kernel = Kernel()
    kernel.prove(lemma)
    bound[0] = 5
    with pytest.raises(Countermodel):
        prove(lambda n, x, m, y: Claim([], [m != 4], lambda: [lemma(m)]), kernel=kernel)


NUMBERS = [-3, -2, -1, 0, 1, 2, 5, Fraction(-3, 2), Fraction(1, 3), Fraction(2)]
COMPARISONS = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]
UNARY = [operator.neg, abs, math.floor, math.ceil, lambda p: p & 5, lambda p: p << 2]
BINARY = [
    *[operator.add, operator.sub, operator.mul, operator.truediv, operator.floordiv, operator.mod],
    *COMPARISONS[:2],
    lambda p, q: math.floor(p) % -3 + math.ceil(q) // -2,
    lambda p, q: If(p < q, p, q),
    lambda p, q: by_cases(lambda p, q: p if p and q > p else -q, p, q),
    lambda p, q: (p > 0) & (q != 1) | (p == q),
    lambda p, q: Implies(p >= q, Or(Not(p < 1), And(q > 0, p > 0))),
]
UNSAFE = [operator.or_, operator.and_, operator.xor, min, lambda p, q: p * 0.1 + q]


def expression(rng, depth):
    """A random function of (n, x, m, y), written in Python's own operators."""
    if not depth or rng.random() < 0.1:
        number = rng.choice(NUMBERS)
        return rng.choice(
            [
                lambda n, x, m, y: number,
                lambda n, x, m, y: m,
                lambda n, x, m, y: y,
                lambda n, x, m, y: a_sum(n, x, number),
            ]
        )
    first, second = expression(rng, depth - 1), expression(rng, depth - 1)
    if rng.random() < 0.25:
        unary = rng.choice(UNARY)
        return lambda *values: unary(first(*values))
    binary = rng.choice(UNSAFE if rng.random() < 0.04 else BINARY)
    return lambda *values: binary(first(*values), second(*values))


def a_sum(n, x, number):
    return n.sum(lambda i: x(i) > number) if number > 0 else n.sum(x)


def verdict(claim, how=directly):
    try:
        prove(claim, how, Kernel(seconds=3))
    except Countermodel:
        return "false"
    except Refused:
        return "refused"
    return "proved"


def test_an_expression_has_the_value_that_python_gives_it():
    rng, seen = random.Random(1), Counter()
    for _ in range(80):
        f, m0, y0 = expression(rng, 2), rng.randint(-7, 7), Fraction(rng.randint(-9, 9), 4)
        try:
            value = f(Size(2), [m0, 1].__getitem__, m0, y0)
        except (ZeroDivisionError, TypeError, Refused):
            value = None

        def pinned(then, f=f, m0=m0, y0=y0):
            return lambda n, x, m, y: Claim(
                [m == m0, y == y0, x(0) == m0, x(1) == 1], [then(f(Size(2), x, m, y) + 0 * m)]
            )

        if value is None or isinstance(value, float):
            assert verdict(pinned(lambda found: found == found)) != "proved"
        else:
            right = verdict(pinned(lambda found, value=value: found == value))
            assert right != "false"
            assert verdict(pinned(lambda found, value=value: found != value)) != "proved"
            seen[right] += 1
    assert seen["proved"] > 50


def test_that_property_notices_the_remainder_of_smt_lib(mutate):
    mutate(terms._floor_divide, "right > 0", "right != 0")
    with pytest.raises(AssertionError):
        test_an_expression_has_the_value_that_python_gives_it()


ROWS = [[], [-1], [2, 0], [1, 3, -2, 5, 1]]
POINTS = [
    (Size(len(row)), row.__getitem__, m, Fraction(halves, 2))
    for row, m, halves in product(ROWS, range(-4, 5), range(-3, 4))
]


def a_plausible_claim(rng):
    """A random claim that holds at a few points. Many such are true, and many just fail."""
    while True:
        f, g, h = (expression(rng, depth) for depth in (0, 2, 1))
        premise, conclusion = rng.choices(COMPARISONS, k=2)

        def claim(n, x, m, y, f=f, g=g, h=h, premise=premise, conclusion=conclusion):
            given = premise(f(n, x, m, y), m)
            return Claim([given], [conclusion(g(n, x, m, y), h(n, x, m, y) + 0 * m)])

        with suppress(ZeroDivisionError, TypeError, Refused):
            met = [each for each in starmap(claim, rng.sample(POINTS, 12)) if all(each.given)]
            if len(met) >= 5 and all(all(each.then) for each in met):
                return claim, lambda n, x, m, y, f=f, premise=premise: premise(f(n, x, m, y), m)


def test_what_the_kernel_accepts_holds_on_plain_numbers():
    rng, seen = random.Random(2), Counter()
    for _ in range(120):
        claim, is_given = a_plausible_claim(rng)
        seen[outcome := verdict(claim, rng.choice([directly, by_induction]))] += 1
        if outcome == "proved":
            assert all(all(claim(*point).then) for point in POINTS if is_given(*point))
    assert min(seen["proved"], seen["false"]) >= 15


class Meant(list):
    """A plain sequence that compares by its numbers, as a reader of a statement would take it."""

    __call__ = list.__getitem__


# Conditions on what a statement is handed: as it would write them, and as a reader would mean them.
ON_SIZES_AND_SEQUENCES = [
    lambda n, a, b, k: n == k,
    lambda n, a, b, k: n != k,
    lambda n, a, b, k: k == n,
    lambda n, a, b, k: not n,
    lambda n, a, b, k: n in {k, k + 1},
    lambda n, a, b, k: a == b,
    lambda n, a, b, k: a != b,
    lambda n, a, b, k: [a] == [b],
    lambda n, a, b, k: not a,
]


def test_what_the_kernel_accepts_of_sizes_and_sequences_holds_as_it_is_meant():
    rng, seen = random.Random(3), Counter()
    rows = [Meant(row) for size in range(3) for row in product((-1, 0, 2), repeat=size)]
    for _ in range(60):
        k, compare = rng.randint(0, 2), rng.choice(COMPARISONS)
        written = meant = rng.choice(ON_SIZES_AND_SEQUENCES)
        if rng.random() < 0.5:  # the sound way to say such things
            written, meant = rng.choice(
                [
                    (lambda n, a, b, k: n.term == k, lambda n, a, b, k: n == k),
                    (lambda n, a, b, k: n.every(lambda i: a(i) == b(i)), lambda n, a, b, k: a == b),
                ]
            )

        def statement(written=written, k=k, compare=compare):
            def form(n: Size, a: Ints, b: Ints) -> Claim:
                return Claim([], [Implies(written(n, a, b, k), compare(n.sum(a), n.sum(b)))])

            return by_induction(form)

        try:
            Kernel(seconds=3).prove(statement())
        except Refused as refusal:
            seen[type(refusal)] += 1
            continue
        seen["proved"] += 1
        for one, other in product(rows, rows):
            if len(one) == len(other) and meant(len(one), one, other, k):
                assert compare(sum(one), sum(other))
    assert min(seen["proved"], seen[Refused], seen[Countermodel]) >= 5


def test_that_property_notices_sizes_that_compare_as_objects(monkeypatch):
    monkeypatch.setattr(terms.Opaque, "__eq__", object.__eq__)
    with pytest.raises(AssertionError):
        test_what_the_kernel_accepts_of_sizes_and_sequences_holds_as_it_is_meant()


def test_the_kernel_refuses_what_holds_only_for_small_n():
    def small(n: Size, x: Ints) -> Claim:
        return Claim([n.every(lambda i: x(i) <= 1)], [n.sum(x) <= 100])

    for statement in directly(small), by_induction(small):
        with pytest.raises(Refused, match="says sat"):
            Kernel().prove(statement)


def test_the_kernel_checks_the_base():
    def shifted_sum(n: Size, x: Ints) -> Claim:
        return Claim([], [n.sum(lambda i: x(i) + 1) == n.sum(x) + n.term + 1])

    with pytest.raises(Countermodel, match="n = 0"):
        Kernel().prove(by_induction(shifted_sum))


def test_the_kernel_refuses_hypotheses_that_cannot_be_met():
    def vacuous(n: Size, y: Reals) -> Claim:
        return Claim([n.every(lambda i: And(y(i) < 0, y(i) > 0))], [n.term == 0])

    with pytest.raises(Refused, match="meets the hypotheses"):
        Kernel().prove(by_induction(vacuous))


def test_the_kernel_admits_nothing():
    @directly
    def circular(y: Real) -> Claim:
        return Claim([], [y == 7], lambda: [circular(y)])

    def bare(y: Real) -> Claim:
        return Claim([], [y == 7], lambda: [y == 7])

    for statement in circular, directly(bare), theorem_3_12:
        with pytest.raises(Refused, match="only lemmas that are proved"):
            Kernel().prove(statement)


def test_a_lemma_about_whole_numbers_says_nothing_of_reals():
    @directly
    def no_half(m: Int) -> Claim:
        return Claim([], [2 * m != 1])

    def abuse(y: Real) -> Claim:
        return Claim([], [2 * y != 1], lambda: [no_half(y)])

    prover = Kernel()
    prover.prove(no_half)
    with pytest.raises(Refused, match="needs a term of the sort Int"):
        prover.prove(directly(abuse))


def test_sums_may_not_nest():
    def nested(n: Size, x: Ints, w: Reals) -> Claim:
        return Claim([], [n.every(lambda i: K(n, x, lambda _: w(i)) >= 0)])

    with pytest.raises(Refused, match="inside another"):
        Kernel().prove(directly(nested))


def test_unknown_from_any_solver_is_no_proof():
    with pytest.raises(Refused, match="says unknown"):
        Kernel([lambda formula, seconds: "unknown"]).prove(each_item)
    assert decide_cvc5("(declare-const m Int) (assert (> m 0))", 5) == "sat"
