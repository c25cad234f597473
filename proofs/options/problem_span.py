"""The package's `span` of a whole problem is the span that the theorems with options are about.

It is run on one item and its spaces, with any count and any ranges. More items only make the lists
longer that `span_of` is given.
"""

from types import SimpleNamespace
from typing import Any

from ukbws_verify import Range

from .. import shipped
from ..kernel import Bool, Claim, Int, Real, Size, Term, directly
from ..kernel.paths import by_cases
from ..shipped import round_down, round_up
from .spacing import Options, span


def shipped_span(*numbers: Term) -> list[Term]:
    """Both ends, for the count, a, b, g, h, whether there are spaces at the ends, and the step."""

    def run(
        which: int, x: Int, a: Real, b: Real, g: Real, h: Real, at_ends: Bool, step: Real
    ) -> Term:
        spacing = object.__new__(Range)  # its constructor takes only numbers
        object.__setattr__(spacing, "min", g)
        object.__setattr__(spacing, "max", h)
        item = SimpleNamespace(min_weight=a, max_weight=b)
        problem: Any = SimpleNamespace(
            items=[item], spacing=spacing, end_spacing=at_ends, step=step
        )
        return shipped.span(problem, (x,))[which]

    return [by_cases(run, which, *numbers) for which in (0, 1)]


def defined_span(x: Int, a: Real, b: Real, g: Real, h: Real, at_ends: Bool) -> tuple[Term, Term]:
    return span(Size(1), lambda _: x, lambda _: a, lambda _: b, Options(0, 0, True, g, h, at_ends))


@directly
def the_span_includes_the_spaces(
    x: Int, a: Real, b: Real, g: Real, h: Real, at_ends: Bool
) -> Claim:
    """For one item, the package's span is that of its units and of their spaces."""
    ends = zip(
        shipped_span(x, a, b, g, h, at_ends, None),
        defined_span(x, a, b, g, h, at_ends),
        strict=True,
    )
    return Claim(given=[x >= 0], then=[ours == defined for ours, defined in ends])


@directly
def the_span_is_rounded_inwards(a: Real, b: Real, g: Real, h: Real, step: Real) -> Claim:
    """For three units on a step, it is the span of the ranges rounded inwards."""
    rounded = round_up(a, step), round_down(b, step), round_up(g, step), round_down(h, step)
    ends = zip(
        shipped_span(3, a, b, g, h, False, step), defined_span(3, *rounded, False), strict=True
    )
    return Claim(given=[step > 0], then=[ours == defined for ours, defined in ends])
