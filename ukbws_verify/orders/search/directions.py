"""Sums of bars to branch on, where branching on one stock at a time would only walk.

Stocks that are about as good as each other can trade bars at no cost, so the numbers that are left
to search form a long, thin body. A split on one stock moves along it by one bar. The body is
modelled as an ellipsoid, and lattice reduction finds the directions in which it is thin (Lenstra).
Few splits on those settle it, however large the demand is.
"""

from collections.abc import Callable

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
    material: Material, root: Vertex, gap: int, tick: Callable[[], None]
) -> list[dict[Variable, int]]:
    """The thinnest first, for costs up to `gap` above the root's. Together they fix all bars."""
    order = _by_scarcity(material)
    scarce, stocks = order[:-_MAX_DIMENSION], order[-_MAX_DIMENSION:]
    scale = _PRECISION * (1 + max(material.available))

    def vector(k: int) -> list[int]:
        """What one more bar uses up of each range, of each tight row's room, and of the gap."""
        ranges = [(j == k) * scale // (1 + material.available[j]) for j in stocks]
        rooms = [
            scale * ray[-1] * row.terms.get(k, 0) // (root.denominator * gap)
            for row, ray in zip(root.tight, root.rays, strict=True)
        ]
        return [*ranges, *rooms, scale * material.costs[k] // gap]

    thin = finish(thin_directions(list(map(vector, stocks))), tick)
    sums = [zip(stocks, direction, strict=True) for direction in reversed(thin)]
    return [*({k: 1} for k in scarce), *({k: c for k, c in each if c} for each in sums)]


def _by_scarcity(material: Material) -> list[int]:
    stocks = range(len(material.costs))
    return sorted(stocks, key=lambda k: (material.available[k], -material.costs[k]))
