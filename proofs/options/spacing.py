"""The definitions with a range for the total and a space between the units, and their Stage 1."""

from types import SimpleNamespace
from typing import Any, NamedTuple

from ..kernel import Bool, Claim, Int, Ints, Real, Reals, Size, Term, by_induction, directly
from ..kernel.paths import by_cases
from ..kernel.terms import And, If, Implies, Or
from ..paper.definitions import K, counts, in_Q, ranges
from ..shipped import count_spaces, spaced_ends, spaces_for
from .rounding import more_units_add_more


class Options(NamedTuple):
    """The total is from L to U, or L or more if `topless`. A space is from g to h."""

    L: Term
    U: Term
    topless: Term
    g: Term
    h: Term
    at_ends: Term

    def are_valid(self) -> Term:
        return And(self.L >= 0, Or(self.topless, self.L <= self.U), self.g >= 0, self.g <= self.h)

    def reach(self, low: Real, high: Real) -> Term:
        """Some total from `low` to `high` is allowed."""
        return And(Or(self.topless, low <= self.U), high >= self.L)

    def allow(self, total: Real) -> Term:
        return self.reach(total, total)


def spaces_among(units: Int, at_ends: Bool) -> Term:
    return If(at_ends, units + 1, If(units > 0, units - 1, 0))


def spaces(n: Size, x: Ints, o: Options) -> Term:
    return spaces_among(n.sum(x), o.at_ends)


def total_of(n: Size, x: Ints, o: Options, w: Reals, gap: Real) -> Term:
    return K(n, x, w) + spaces(n, x, o) * gap


def span(n: Size, x: Ints, a: Reals, b: Reals, o: Options) -> tuple[Term, Term]:
    return total_of(n, x, o, a, o.g), total_of(n, x, o, b, o.h)


def spaced_canonical(n: Size, x: Ints, a: Reals, b: Reals, o: Options, w: Reals, gap: Real) -> Term:
    """The counts x, the weights w and spaces of the size `gap` are a solution."""
    allowed = And(in_Q(n, a, w, b), o.g <= gap, gap <= o.h)
    return And(counts(n, x), allowed, o.allow(total_of(n, x, o, w, gap)))


def with_a_space(w: Reals, gap: Real) -> Reals:
    return lambda i: w(i) + gap


def spaced_stage_1(n: Size, x: Ints, a: Reals, b: Reals, o: Options) -> Term:
    """x satisfies the two rows, with the ends that the checker computes."""
    L, U = spaced_ends(o.L, o.U, o.g, o.h, o.at_ends)
    light, heavy = K(n, x, with_a_space(a, o.g)), K(n, x, with_a_space(b, o.h))
    return And(counts(n, x), Or(o.topless, light <= U), heavy >= L)


@directly
def spaces_are_counted_right(units: Int, at_ends: Bool) -> Claim:
    """The checker and the solver count k - 1 spaces for k units, none for none, or else k + 1."""

    def by_the_solver(units: Int, at_ends: Bool, spacing: Term = 1) -> Term:
        problem: Any = SimpleNamespace(spacing=spacing, end_spacing=at_ends)
        return count_spaces(problem, units)

    defined = spaces_among(units, at_ends)
    return Claim(
        given=[units >= 0],
        then=[
            spaces_for(units, at_ends) == defined,
            by_cases(by_the_solver, units, at_ends) == defined,
            units + by_cases(by_the_solver, units, at_ends, None) == units,  # none with no spacing
        ],
    )


@by_induction
def each_unit_brings_a_space(n: Size, x: Ints, w: Reals, gap: Real) -> Claim:
    return Claim(given=[], then=[K(n, x, with_a_space(w, gap)) == K(n, x, w) + n.sum(x) * gap])


@by_induction
def only_units_weigh(n: Size, x: Ints, a: Reals, b: Reals) -> Claim:
    low, high, units = K(n, x, a), K(n, x, b), n.sum(x)
    return Claim(
        given=[ranges(n, a, b), counts(n, x)],
        then=[units >= 0, low >= 0, low <= high, Implies(units == 0, high == 0)],
        using=lambda: [
            more_units_add_more(x(n.term), 0, a(n.term)),
            more_units_add_more(x(n.term), a(n.term), b(n.term)),
        ],
    )


@directly
def moved_ends_make_up_for_a_space(
    units: Int, low: Real, high: Real, L: Real, U: Real, g: Real, h: Real, at_ends: Bool
) -> Claim:
    """`spaced_ends` corrects for the space too many or too few, also where there is no unit."""
    (bottom, top), count = spaced_ends(L, U, g, h, at_ends), spaces_among(units, at_ends)
    return Claim(
        given=[
            And(units >= 0, low >= 0, low <= high, Implies(units == 0, high == 0)),
            And(L >= 0, g >= 0, g <= h),
        ],
        then=[
            Implies(U >= 0, (low + units * g <= top) == (low + count * g <= U)),
            (high + units * h >= bottom) == (high + count * h >= L),
        ],
        using=lambda: [more_units_add_more(h, 0, units)],
    )


def about_the_span(n: Size, x: Ints, a: Reals, b: Reals, o: Options) -> list[Term]:
    low, high = span(n, x, a, b, o)
    return [spaced_stage_1(n, x, a, b, o) == o.reach(low, high), spaces(n, x, o) >= 0, low <= high]


@directly
def rows_are_about_the_span(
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
) -> Claim:
    """The two rows hold just if the span, spaces included, meets the range of the total."""
    o = Options(L, U, topless, g, h, at_ends)
    # L may be above U: so it is when the checker refutes the totals between two adjacent grains.
    no_size_is_negative = And(L >= 0, Or(topless, U >= 0), g >= 0, g <= h)
    return Claim(
        given=[ranges(n, a, b), no_size_is_negative, counts(n, x)],
        then=about_the_span(n, x, a, b, o),
        using=lambda: [
            each_unit_brings_a_space(n, x, a, g),
            each_unit_brings_a_space(n, x, b, h),
            only_units_weigh(n, x, a, b),
            moved_ends_make_up_for_a_space(n.sum(x), K(n, x, a), K(n, x, b), L, U, g, h, at_ends),
            more_units_add_more(spaces(n, x, o), g, h),
        ],
    )
