"""Theorem 3.10 on a grid, in steps. The same two rows decide, with every range rounded inwards."""

from ..kernel import Bool, Claim, Int, Ints, Size, by_induction, directly
from ..paper.definitions import K, ranges
from .grid import grid_canonical, items_can_make, whole_rows_are_about_the_span
from .spacing import Options, spaced_stage_1
from .theorem_3_12_grid import default_steps, theorem_3_12_on_a_grid


@directly
def theorem_3_10_on_a_grid(
    n: Size,
    x: Ints,
    a: Ints,
    b: Ints,
    L: Int,
    U: Int,
    topless: Bool,
    g: Int,
    h: Int,
    at_ends: Bool,
    missing: Ints,
) -> Claim:
    """Counts that satisfy both rows of Stage 1 have whole sizes with a total from L to U.

    The sizes shown are the package's default ones, for the least total that can be made. The last
    two hypotheses only define missing[i], which is what rounding down leaves over before item i.
    """
    o = Options(L, U, topless, g, h, at_ends)
    defined, steps, gaps = default_steps(n, x, a, b, o, L, missing)
    return Claim(
        given=[ranges(n, a, b), o.are_valid(), spaced_stage_1(n, x, a, b, o), defined],
        then=[grid_canonical(n, x, a, b, o, steps, gaps)],
        using=lambda: [theorem_3_12_on_a_grid(n, x, a, b, *o, L, L, missing)],
    )


@by_induction
def steps_are_between_the_extremes(n: Size, x: Ints, a: Ints, steps: Ints, b: Ints) -> Claim:
    return Claim(
        given=[items_can_make(n, x, a, steps, b)],
        then=[K(n, x, a) <= n.sum(steps), n.sum(steps) <= K(n, x, b)],
    )


@directly
def converse_of_3_10_on_a_grid(
    n: Size,
    x: Ints,
    a: Ints,
    steps: Ints,
    b: Ints,
    gaps: Int,
    L: Int,
    U: Int,
    topless: Bool,
    g: Int,
    h: Int,
    at_ends: Bool,
) -> Claim:
    """If whole sizes make a total from L to U, both rows hold.

    The units of item i have steps[i] steps in all, and the spaces have `gaps`.
    """
    o = Options(L, U, topless, g, h, at_ends)
    return Claim(
        given=[ranges(n, a, b), o.are_valid(), grid_canonical(n, x, a, b, o, steps, gaps)],
        then=[spaced_stage_1(n, x, a, b, o)],
        using=lambda: [
            whole_rows_are_about_the_span(n, x, a, b, *o),
            steps_are_between_the_extremes(n, x, a, steps, b),
        ],
    )
