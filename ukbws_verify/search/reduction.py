"""From a problem and all its options to the rows of Stage 1.

Theorem 3.10 is about fixed counts, so limits on counts pass through it. A space is counted with
each unit, and the total is corrected by the one space too many or too few. On a step, every range
is rounded inwards to the grid. So a search knows nothing of spacing or steps.

The checker makes the same reduction on its own; docs/certificates.md calls it the normal form.
"""

import math
from fractions import Fraction

from ..exact.ranges import ends
from ..exact.rationals import coprime
from ..problem import Problem
from .model import Model

Window = tuple[Fraction, Fraction | None]  # the least total and the greatest


def reduced(problem: Problem, window: Window | None = None) -> Model:
    """The model of a problem; or of the same problem with the totals of `window`."""
    items, (bottom, top) = problem.items, window or ends(problem.total)
    narrowest, widest = ends(problem.spacing)
    (*a, g, low), (*b, h, high) = _as_integers(
        [*(item.min_weight for item in items), narrowest, bottom],
        [*(item.max_weight for item in items), widest or Fraction(0), top or Fraction(0)],
        problem.step,
    )
    surplus = -1 if problem.end_spacing else 1
    a, b = [weight + g for weight in a], [weight + h for weight in b]
    # No units have no spaces, so a total of 0 must stay allowed.
    low, high = low + surplus * h if low else 0, high + surplus * g
    if top is None:
        a, high = [0] * len(a), 0

    v, scale = coprime([item.value for item in items])
    if problem.sense == "min":
        v, scale = [-value for value in v], -scale

    units = None
    if problem.units is not None:
        fewest, most = ends(problem.units)
        units = int(fewest), None if most is None else int(most)
    stock = [item.max_count for item in items]
    model = Model(a, b, v, low, high, stock, units, [0] * len(a), scale, 0)
    required = {j: item.min_count for j, item in enumerate(items) if item.min_count}
    return model.boxed(required, {}) if required else model


def _as_integers(
    lows: list[Fraction], highs: list[Fraction], step: Fraction | None
) -> tuple[list[int], list[int]]:
    if step is not None:
        return [math.ceil(low / step) for low in lows], [high // step for high in highs]
    sizes, _ = coprime(lows + highs)
    return sizes[: len(lows)], sizes[len(lows) :]
