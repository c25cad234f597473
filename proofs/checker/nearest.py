"""The checker's rule for the nearest total. The totals that it refutes leave out no nearer one.

The plan makes the total `made`, outside the range from `low` to `high` that was asked for. Any
other counts span from `least` to `most` grains. `nearer_totals` is run down every path, with a step
for its grain. That is the same code as for any other grain.
"""

from collections.abc import Callable
from math import ceil, floor

from ukbws_verify.certificate.checker import Problem

from ..kernel import Bool, Claim, Int, Ints, Real, Size, Term, by_induction, directly
from ..kernel.paths import passes
from ..kernel.terms import And, If, Implies, Or
from ..options.rounding import more_units_add_more, multiples_on_each_side
from ..paper.definitions import K
from ..shipped import nearer_totals


@by_induction
def a_span_ends_on_grains(n: Size, x: Ints, grains: Ints, grain: Real) -> Claim:
    """If each weight is a whole number of grains, so is the total."""
    return Claim(given=[], then=[K(n, x, lambda i: grains(i) * grain) == K(n, x, grains) * grain])


@directly
def an_open_end_moves_inwards(m: Int, grain: Real, end: Real) -> Claim:
    """A multiple of the grain that is strictly beyond an end reaches the first such multiple."""
    above, under = floor(end / grain) + 1, ceil(end / grain) - 1
    return Claim(
        given=[grain > 0],
        then=[
            Implies(m * grain > end, m * grain >= above * grain),
            Implies(m * grain < end, m * grain <= under * grain),
        ],
        using=lambda: [
            multiples_on_each_side(m, grain, end),
            more_units_add_more(grain, above, m),
            more_units_add_more(grain, m, under),
        ],
    )


def asked(low: Real, high: Real, topless: Bool, grain: Real) -> Problem:
    total = low, None if topless else high
    return Problem([], [], [], [], [], total, "max", None, None, False, grain)


def distance(total: Real, low: Real, high: Real, topless: Bool) -> Term:
    return If(total < low, low - total, If(Or(topless, total <= high), 0, total - high))


def sides(low: Real, high: Real, topless: Bool) -> dict[str, Callable[[Real], Term]]:
    """Which totals each side admits."""
    return {
        "above": lambda total: total >= low,
        "below": lambda total: Or(topless, total <= high),
        "either": lambda _: True,
    }


def meets(side: str, least: Real, most: Real, *question: Term) -> Term:
    """The span from `least` to `most` meets both rows of the totals that the checker refutes."""

    def check(least: Real, most: Real, made: Real, *problem: Term) -> Term:
        (low, high), _ = nearer_totals(asked(*problem), side, made)
        return (most >= low) & (high is None or least <= high)

    return passes(check, least, most, *question)


@directly
def no_nearer_total_is_missed(
    total: Real,
    least: Int,
    most: Int,
    made: Real,
    low: Real,
    high: Real,
    topless: Bool,
    grain: Real,
) -> Claim:
    """Counts that can make a total nearer than `made`, on the side asked for, meet the rows."""
    span, question = (least * grain, most * grain), (made, low, high, topless, grain)
    return Claim(
        given=[
            And(grain > 0, low >= 0, low <= high),
            And(total >= 0, span[0] <= total, total <= span[1]),
            distance(total, low, high, topless) < distance(made, low, high, topless),
        ],
        then=[
            Implies(And(admits(total), admits(made)), meets(side, *span, *question))
            for side, admits in sides(low, high, topless).items()
        ],
        using=lambda: [
            an_open_end_moves_inwards(m, grain, end)
            for m in (least, most)
            for end in (made, low + high - made)
        ],
    )


@directly
def no_tie_is_missed(
    total: Real, made: Real, low: Real, high: Real, topless: Bool, grain: Real
) -> Claim:
    """Any other total that is just as near is the tied one, which the checker refutes too."""

    def is_tied(total: Real, made: Real, *problem: Term) -> Term:
        _, tied = nearer_totals(asked(*problem), "either", made)
        return tied is not None and tied == total

    far = distance(made, low, high, topless)
    return Claim(
        given=[
            And(grain > 0, low <= high, far > 0),
            And(total >= 0, total != made, distance(total, low, high, topless) == far),
        ],
        then=[passes(is_tied, total, made, low, high, topless, grain)],
    )


@directly
def with_no_plan_the_whole_side_counts(
    total: Real, low: Real, high: Real, topless: Bool, grain: Real
) -> Claim:
    """To claim that there is no nearest total, a certificate must refute all of that side."""
    return Claim(
        given=[total >= 0],
        then=[
            Implies(admits(total), meets(side, total, total, None, low, high, topless, grain))
            for side, admits in sides(low, high, topless).items()
        ],
    )
