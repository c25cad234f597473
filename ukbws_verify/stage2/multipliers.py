"""The check that a multiplier proves a direct goal optimal, apart from the algorithms."""

from collections.abc import Sequence
from fractions import Fraction

from ..exact.rationals import dot
from .default import WeightRegion


def slope(linear: Fraction, square: Fraction, x: int, price: Fraction, w: Fraction) -> Fraction:
    """The derivative of linear w - square w^2 - price x w."""
    return linear - 2 * square * w - price * x


def cannot_gain(rise: Fraction, low: Fraction, w: Fraction, high: Fraction) -> bool:
    """A weight that would gain by moving is at the end of its range. proofs/ imports this."""
    return ((rise <= 0) | (w == high)) & ((rise >= 0) | (w == low))


def proves_maximum(
    region: WeightRegion,
    terms: Sequence[tuple[Fraction, Fraction]],
    weights: list[Fraction],
    price: Fraction,
) -> bool:
    """Lagrange: no weight alone can gain at this price, so no weights of the same total can."""
    return region.holds(weights) and all(
        square.numerator >= 0 and cannot_gain(slope(linear, square, x, price, w), low, w, high)
        for (x, low, high), (linear, square), w in zip(region.rows(), terms, weights, strict=True)
    )


def proves_radius(
    region: WeightRegion,
    targets: Sequence[Fraction],
    weights: list[Fraction],
    radius: Fraction,
    sign: Fraction,
) -> bool:
    """Any smaller deviation leaves an item no weight (0), or is too heavy (1) or light (-1)."""
    rows = zip(region.rows(), targets, weights, strict=False)
    used = [(x, low, high, t, w) for (x, low, high), t, w in rows if x]
    if not region.holds(weights) or any(abs(w - t) > radius for *_, t, w in used):
        return False
    if not sign:
        return not radius or any(max(low - t, t - high) >= radius for _, low, high, t, _ in used)
    # Mirrored if the sign is 1: each weight is at most the end of its range and of its deviation.
    ends = [(max(-sign * low, -sign * high), -sign * t + radius) for _, low, high, t, _ in used]
    reach = dot([x for x, *_ in used], map(min, ends))
    for x, low, high in list(region.rows())[region.items :]:  # spaces and slack have no target
        reach += x * max(-sign * low, -sign * high)
    return reach <= -sign * region.total and any(deviation <= end for end, deviation in ends)
