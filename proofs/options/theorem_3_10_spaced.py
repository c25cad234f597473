"""Theorem 3.10 with a total from L to U, and a space of a size from g to h between the units.

Stage 1 counts each unit with one space, and moves the ends of the total by the space too many or
too few. With no spacing, g = h = 0. A `topless` total has no U. Limits on the counts alone pass
through the theorem, since it is about fixed counts.
"""

from ..kernel import Bool, Claim, Ints, Real, Reals, Size, directly
from ..paper.definitions import ranges
from ..paper.lemma_3_8 import total_is_between_the_extremes
from .rounding import more_units_add_more
from .spacing import Options, rows_are_about_the_span, spaced_canonical, spaced_stage_1, spaces
from .theorem_3_12_spaced import default_sizes, theorem_3_12_spaced


@directly
def theorem_3_10_spaced(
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
    """Counts that satisfy both rows of Stage 1 have weights and a space with a total from L to U.

    The sizes shown are the package's default ones, for the least total that can be made.
    """
    o = Options(L, U, topless, g, h, at_ends)
    return Claim(
        given=[ranges(n, a, b), o.are_valid(), spaced_stage_1(n, x, a, b, o)],
        then=[spaced_canonical(n, x, a, b, o, *default_sizes(n, x, a, b, o, L))],
        using=lambda: [theorem_3_12_spaced(n, x, a, b, *o, L, L)],
    )


@directly
def converse_of_3_10_spaced(
    n: Size,
    x: Ints,
    a: Reals,
    w: Reals,
    b: Reals,
    gap: Real,
    L: Real,
    U: Real,
    topless: Bool,
    g: Real,
    h: Real,
    at_ends: Bool,
) -> Claim:
    """If allowed weights and an allowed space make a total from L to U, both rows hold."""
    o = Options(L, U, topless, g, h, at_ends)
    return Claim(
        given=[ranges(n, a, b), o.are_valid(), spaced_canonical(n, x, a, b, o, w, gap)],
        then=[spaced_stage_1(n, x, a, b, o)],
        using=lambda: [
            rows_are_about_the_span(n, x, a, b, *o),
            total_is_between_the_extremes(n, x, a, w, b),
            more_units_add_more(spaces(n, x, o), g, gap),
            more_units_add_more(spaces(n, x, o), gap, h),
        ],
    )
