"""`Nearest` and `Minimax` among the sizes on a grid, and the checks that they are optimal.

Both goals count every piece by its own size, not by its item's mean. `Linear` needs nothing here:
its optima lie at the ends of ranges, which are on the grid.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from ..exact.ranges import round_down, round_up
from ..exact.rationals import dot
from .cuts import cuts
from .default import WeightRegion


def least_squares(
    region: WeightRegion, step: Fraction, targets: Sequence[Fraction]
) -> tuple[WeightRegion, Fraction]:
    """The sizes with the least sum of squares, and the price of the total.

    Shift all targets by one amount, and let each unit take the size nearest to its shifted target.
    The total rises with the shift, so bisection finds the shift at which it can be made.
    """
    # In these ticks, every target and every point halfway between two sizes is a whole number.
    ticks = 2 * math.lcm(*((target / step).denominator for target in targets))
    aims = [int(target / step * ticks) for target in targets]
    ranges = [(low // step, high // step) for _, low, high in region.rows()]

    def sizes(shift: int) -> list[int]:
        """In steps. A unit that is halfway rounds up; so do the columns that have no target."""
        wanted = [(aim + shift + ticks // 2) // ticks for aim in aims]
        chosen = [min(max(w, low), high) for w, (low, high) in zip(wanted, ranges, strict=False)]
        return chosen + [high if shift >= 0 else low for low, high in ranges[region.items :]]

    enough = max(map(abs, aims)) + ticks * (max(high for _, high in ranges) + 1)
    too_little, total = -enough - 1, region.total // step
    while enough - too_little > 1:
        middle = (too_little + enough) // 2
        if sum(x * size for x, size in zip(region.counts, sizes(middle), strict=True)) >= total:
            enough = middle
        else:
            too_little = middle
    rows = zip(region.rows(), sizes(enough - 1), sizes(enough), strict=True)
    # The weight of an item that is not used counts for nothing, so later goals may choose it.
    best = [(down * step, up * step) if x else (low, high) for (x, low, high), down, up in rows]
    return region.within(best), -2 * step * Fraction(enough, ticks)


def proves_least_squares(
    region: WeightRegion,
    step: Fraction,
    targets: Sequence[Fraction],
    sizes: list[Fraction],
    price: Fraction,
) -> bool:
    """Lagrange: at this price no piece gains by a step, and so by convexity by no move at all."""

    def cost(column: int, size: Fraction) -> Fraction:
        return price * size + ((size - targets[column]) ** 2 if column < region.items else 0)

    return region.holds(sizes) and all(
        cost(column, other) >= cost(column, size)
        for column, (count, low, high) in enumerate(region.rows())
        for _, size in cuts(count, sizes[column], step)
        for other in (size - step, size + step)
        if low <= other <= high
    )


def worst_deviation(
    region: WeightRegion, step: Fraction, targets: Sequence[Fraction], sizes: list[Fraction]
) -> Fraction:
    rows = zip(region.counts, sizes, targets, strict=False)
    deviations = (abs(size - t) for count, mean, t in rows for _, size in cuts(count, mean, step))
    return max(deviations, default=Fraction(0))


def least_worst(
    region: WeightRegion, step: Fraction, targets: Sequence[Fraction]
) -> tuple[WeightRegion, Fraction]:
    """The sizes whose worst deviation is least, and that deviation."""
    # Least squares always takes the step that strays least, so its optimum is minimax too.
    radius = worst_deviation(region, step, targets, least_squares(region, step, targets)[0].point())
    ranges = [(low, high) for _, low, high in region.rows()]
    for i, target in enumerate(targets):
        if region.counts[i]:
            ranges[i] = round_up(target - radius, step), round_down(target + radius, step)
    return region.within(ranges), radius


def why_no_closer(
    region: WeightRegion, step: Fraction, targets: Sequence[Fraction], radius: Fraction
) -> Fraction | None:
    """Any smaller deviation leaves an item no size (0), or is too heavy (1) or light (-1).

    None means that a smaller deviation is possible.
    """
    lows, highs = region.lows[:], region.highs[:]
    for i, target in enumerate(targets):
        if region.counts[i]:
            lows[i] = max(lows[i], round_down(target - radius, step) + step)
            highs[i] = min(highs[i], round_up(target + radius, step) - step)
    if not radius or any(low > high for low, high in zip(lows, highs, strict=True)):
        return Fraction(0)
    if dot(region.counts, lows) > region.total:
        return Fraction(1)
    return Fraction(-1) if dot(region.counts, highs) < region.total else None
