"""Sums of bars to branch on, where branching on one stock at a time would only walk.

Stocks that are about as good as each other can trade bars at no cost, so the numbers that are left
to search form a long, thin body. A split on one stock moves along it by one bar. The body is
modelled as an ellipsoid, and lattice reduction finds the directions in which it is thin (Lenstra).
Few splits on those settle it, however large the demand is.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from operator import mul

from ...search.lll import thin_directions
from ...search.work import finish
from .material import Material
from .tree import Variable
from .vertex import Vertex

_MAX_DIMENSION = 16  # the scarcest stocks beyond these are split one at a time
_PRECISION = 2**10  # what the widest range is scaled to, before rounding


def axes(material: Material) -> list[dict[Variable, int]]:
    """One stock at a time: the scarce ones first, and of those the dear ones."""
    return [{k: 1} for k in _by_scarcity(material)]


def reduced_directions(
    material: Material, root: Vertex, least_gap: int, ceiling: int | None, tick: Callable[[], None]
) -> list[dict[Variable, int]]:
    """The thinnest first. Together they fix all bars. The optimum is `least_gap` above the root."""
    order = _by_scarcity(material)
    scarce, stocks = order[:-_MAX_DIMENSION], order[-_MAX_DIMENSION:]
    ranges = [
        1 + (most if ceiling is None or not cost else min(most, ceiling // cost))
        for cost, most in zip(material.costs, material.available, strict=True)
    ]
    scale = _PRECISION * max(ranges)

    def vectors(gap: int) -> list[list[int]]:
        """What one more bar uses up of each range, of each tight row's room, and of the gap."""
        duals = [(row, ray[-1]) for row, ray in zip(root.tight, root.rays, strict=True) if ray[-1]]
        return [
            [(j == k) * scale // ranges[j] for j in stocks]
            + [scale * y * row.terms.get(k, 0) // (root.denominator * gap) for row, y in duals]
            + [scale * material.costs[k] // gap]
            for k in stocks
        ]

    def holds_a_point(bits: int) -> bool:
        """By its volume, for a gap of so many bits. The body is about a simplex."""
        tick()
        cell = _gram_determinant(vectors(2**bits)) * math.factorial(len(stocks)) ** 2
        return bool(cell <= scale ** (2 * len(stocks)))

    # Too small a gap would have the tree go through the costs one by one.
    bits = bisect_left(range(max(material.costs).bit_length()), True, key=holds_a_point)
    thin = finish(thin_directions(vectors(max(2 * least_gap, 2**bits))), tick)
    directions: list[dict[Variable, int]] = [{k: 1} for k in scarce]
    for each in reversed(thin):
        directions.append({k: c for k, c in zip(stocks, each, strict=True) if c})
    return directions


def _gram_determinant(vectors: list[list[int]]) -> int:
    """The square of the volume that independent vectors span, by Bareiss's elimination."""
    rows, pivot = [[sum(map(mul, u, v)) for v in vectors] for u in vectors], 1
    while rows:
        (corner, *top), *rest = rows
        rows = [
            [(corner * a - first * b) // pivot for a, b in zip(row, top, strict=True)]
            for first, *row in rest
        ]
        pivot = corner
    return pivot


def _by_scarcity(material: Material) -> list[int]:
    stocks = range(len(material.costs))
    return sorted(stocks, key=lambda k: (material.available[k], -material.costs[k]))
