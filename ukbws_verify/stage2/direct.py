"""Goals with a direct algorithm, O(n log n). Each finds all optima, and a multiplier."""

from collections.abc import Sequence
from fractions import Fraction

from ..exact.rationals import dot
from .default import WeightRegion

Terms = Sequence[tuple[Fraction, Fraction]]  # (l, q) for the term l w - q w^2, with q >= 0
_ZERO = Fraction(0)


def padded(region: WeightRegion, terms: Terms) -> Terms:
    """The items' terms, and none for the spaces and the slack: a goal does not care for those."""
    return [*terms, *[(_ZERO, _ZERO)] * (len(region.counts) - region.items)]


def maximise(region: WeightRegion, terms: Terms) -> tuple[WeightRegion, Fraction]:
    """The weights with the largest sum of terms, and the price of the total."""
    # At a price p, a curved term wants the weight centre - p * pull.
    parabolas = [
        (_half_ratio(linear, square), _half_ratio(x, square)) if square else None
        for x, (linear, square) in zip(region.counts, terms, strict=True)
    ]
    price = _price(region, terms, parabolas)
    lows, highs = [], []
    for (x, low, high), (linear, _), parabola in zip(region.rows(), terms, parabolas, strict=True):
        if parabola is not None:
            low = high = min(max(parabola[0] - price * parabola[1], low), high)
        elif (
            gain := linear.numerator * price.denominator - price.numerator * x * linear.denominator
        ):
            low = high = high if gain > 0 else low
        lows.append(low)
        highs.append(high)
    return region.with_ranges(lows, highs), price


def _half_ratio(above: Fraction | int, below: Fraction) -> Fraction:
    return Fraction(above.numerator * below.denominator, 2 * above.denominator * below.numerator)


def _price(
    region: WeightRegion, terms: Terms, parabolas: list[tuple[Fraction, Fraction] | None]
) -> Fraction:
    """As the price falls each weight rises from its minimum. Find where they make the total.

    Between two events the total is `level - rate * price`. An event adds `x` times a change to
    each. Bisection adds up half of the remaining events at a time, which `dot` does quickly.
    """
    events: list[tuple[Fraction, int, Fraction, Fraction]] = []  # price, x, level, rate
    for (x, low, high), (linear, _), parabola in zip(region.rows(), terms, parabolas, strict=True):
        if x and low != high:
            if parabola is None:
                events.append((linear / x, x, high - low, _ZERO))
            else:
                centre, pull = parabola
                for room, units in (centre - low, x), (centre - high, -x):
                    events.append((room / pull, units, room, pull))
    # The whole number in front settles nearly every comparison, and much faster.
    events.sort(key=lambda e: ((e[0].numerator << 64) // e[0].denominator, e[0]), reverse=True)
    level, rate, price = dot(region.counts, region.lows), _ZERO, _ZERO
    while events:
        half = (len(events) + 1) // 2
        prices, xs, levels, rates = zip(*events[:half], strict=True)
        new_level, new_rate = level + dot(xs, levels), rate + dot(xs, rates)
        if new_level - new_rate * prices[-1] < region.total:
            level, rate, events = new_level, new_rate, events[half:]
        elif half > 1:
            events = events[:half]
        else:  # the total is reached at this event, or on the way to it
            price = prices[0]
            break
    return (level - region.total) / rate if rate and level - rate * price > region.total else price


def least_worst(
    region: WeightRegion, targets: Sequence[Fraction]
) -> tuple[WeightRegion, Fraction, Fraction]:
    """The weights whose worst deviation is least, that deviation, and the sign of its cause."""
    # Least squares moves every weight by one amount, as far as it can go, so it is also minimax.
    best, price = maximise(region, padded(region, squares(region.counts[: region.items], targets)))
    used = zip(region.counts, best.lows, targets, strict=False)
    radius = max((abs(w - t) for x, w, t in used if x), default=Fraction(0))
    rows = list(zip(region.rows(), targets, strict=False))
    ranges = [(t - radius, t + radius) if x else (low, high) for (x, low, high), t in rows]
    ranges += zip(region.lows[region.items :], region.highs[region.items :], strict=True)
    by_range = not radius or any(x and radius in (low - t, t - high) for (x, low, high), t in rows)
    return region.within(ranges), radius, Fraction(0 if by_range else 1 if price > 0 else -1)


def squares(counts: Sequence[int], targets: Sequence[Fraction]) -> Terms:
    """The terms of -sum x (w - t)^2, without the constant."""
    return [(2 * x * t, Fraction(x)) for x, t in zip(counts, targets, strict=True)]
