"""Goals with a direct algorithm, O(n log n). Each finds all optima, and a multiplier."""

from collections.abc import Sequence
from fractions import Fraction

from ..rationals import dot
from .default import Box

Terms = Sequence[tuple[Fraction, Fraction]]  # (l, q) for the term l w - q w^2, with q >= 0


def maximise(box: Box, terms: Terms) -> tuple[Box, Fraction]:
    """The weights with the largest sum of terms, and the price of the total."""
    price = _price(box, terms)
    lows, highs = [], []
    for (x, low, high), (linear, square) in zip(box.rows(), terms, strict=True):
        gain = linear - price * x
        if square:
            low = high = min(max(gain / (2 * square), low), high)
        elif gain:
            low = high = high if gain > 0 else low
        lows.append(low)
        highs.append(high)
    return Box(box.counts, box.total, lows, highs), price


def _price(box: Box, terms: Terms) -> Fraction:
    """As the price falls each weight rises from its minimum. Stop where they make the total."""
    events: list[
        tuple[Fraction, Fraction | int, Fraction | int]
    ] = []  # price, jump, change of rate
    for (x, low, high), (linear, square) in zip(box.rows(), terms, strict=True):
        if x and low != high:
            if square:
                peak, curve = linear / x, 2 * square / x
                rate = x / curve
                events += [(peak - curve * low, 0, rate), (peak - curve * high, 0, -rate)]
            else:
                events.append((linear / x, x * (high - low), 0))
    # The whole number in front settles nearly every comparison, and much faster.
    events.sort(key=lambda e: ((e[0].numerator << 64) // e[0].denominator, e[0]), reverse=True)
    missing = box.total - dot(box.counts, box.lows)
    price = rate = Fraction(0)
    for at, jump, change in events:
        if rate:
            gained = rate * (price - at)
            if gained >= missing:
                return price - missing / rate
            missing -= gained
        price = at
        if jump:
            missing -= jump
        if missing.numerator <= 0:
            break
        rate += change
    return price


def least_worst(box: Box, targets: Sequence[Fraction]) -> tuple[Box, Fraction, Fraction]:
    """The weights whose worst deviation is least, that deviation, and the sign of its cause."""
    # Least squares moves every weight by one amount, as far as it can go, so it is also minimax.
    best, price = maximise(box, squares(box.counts, targets))
    used = zip(box.counts, best.lows, targets, strict=True)
    radius = max((abs(w - t) for x, w, t in used if x), default=Fraction(0))
    rows = list(zip(box.rows(), targets, strict=True))
    ranges = [(t - radius, t + radius) if x else (low, high) for (x, low, high), t in rows]
    by_range = not radius or any(x and radius in (low - t, t - high) for (x, low, high), t in rows)
    return box.within(ranges), radius, Fraction(0 if by_range else 1 if price > 0 else -1)


def squares(counts: Sequence[int], targets: Sequence[Fraction]) -> Terms:
    """The terms of -sum x (w - t)^2, without the constant."""
    return [(2 * x * t, Fraction(x)) for x, t in zip(counts, targets, strict=True)]
