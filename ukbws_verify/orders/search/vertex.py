"""The cheapest fractional numbers of bars under some rows, by the dual simplex method.

There is a variable for each stock, so the programme is small, and it is solved in whole numbers. A
vertex is where as many inequalities are tight as there are stocks. Each step makes a broken one
tight, and lets go of the one that keeps all multipliers at 0 or more. Divisions are Bareiss's.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import mul
from typing import Any

from .tree import CHEAPER, Inequality, Leaf, Multipliers, Variable

_PIVOTS_BEFORE_BLAND = 100  # the first broken inequality is slower than the worst, but cannot cycle


@dataclass(frozen=True, eq=False)
class Bound(Inequality):
    """An end of a stock's range. The checker knows those, so they need no multiplier."""

    width: int
    both_ends: list[Bound] = field(repr=False)


@dataclass(frozen=True)
class Vertex:
    """All is over `denominator`. A vector has an entry for each stock, and last its cost."""

    point: list[int]
    rays: list[list[int]]  # the way to go, to loosen each tight inequality by 1 and no other
    tight: list[Inequality]
    denominator: int = 1

    @classmethod
    def start(cls, costs: Sequence[int], available: Sequence[int]) -> tuple[Vertex, list[Bound]]:
        """No bars but all the free ones; and the ends of every range."""
        ranges: list[list[Bound]] = [[] for _ in available]
        for k, (ends, most) in enumerate(zip(ranges, available, strict=True)):
            ends += Bound({k: 1}, 0, most, ends), Bound({k: -1}, -most, most, ends)
        lows, highs = [low for low, _ in ranges], [high for _, high in ranges]
        point, rays = [0] * (len(costs) + 1), []
        for k, cost in enumerate(costs):
            rays.append([0] * len(costs) + [cost])
            rays[k][k], point[k] = (1, 0) if cost else (-1, available[k])
        tight: list[Inequality] = [lows[k] if cost else highs[k] for k, cost in enumerate(costs)]
        return cls(point, rays, tight), lows + highs

    def optimum(
        self, inequalities: Sequence[Inequality], tick: Callable[[], None]
    ) -> tuple[Vertex, Leaf]:
        """The cheapest vertex, and the proof of its bound. That is infinite if there is none."""
        vertex, pivots = self, 0
        while broken := vertex._broken(inequalities):
            tick()
            pivots += 1
            gap, entering = broken[0] if pivots > _PIVOTS_BEFORE_BLAND else max(broken, key=_depth)
            rates = [_along(entering.terms, ray) for ray in vertex.rays]
            if pivots <= _PIVOTS_BEFORE_BLAND:
                vertex, gap = vertex._flipped(rates, gap)
            if (leaving := vertex._ratio_test(rates, inequalities)) is None:
                farkas = vertex._multipliers([-rate for rate in rates])
                if not isinstance(entering, Bound):
                    farkas[entering] = vertex.denominator
                return vertex, Leaf(math.inf, farkas, gap)
            vertex = vertex._pivot(entering, gap, rates, leaving)
        duals = vertex._multipliers([ray[-1] for ray in vertex.rays])
        cost, below = vertex.point[-1], vertex.denominator
        return vertex, Leaf(-(-cost // below), {CHEAPER: below, **duals}, cost)

    def level(self, terms: Mapping[Variable, int]) -> int:
        """Where a sum of bars stands, times the denominator."""
        return _along(terms, self.point)

    def _broken(self, inequalities: Sequence[Inequality]) -> list[tuple[int, Inequality]]:
        """Those that do not hold here, each after its gap."""
        point: Any = self.point
        broken = []
        for inequality in inequalities:
            gap = inequality.least * self.denominator
            for k, coefficient in inequality.terms.items():  # quicker than `level`, for few terms
                gap -= coefficient * point[k]
            if gap > 0:
                broken.append((gap, inequality))
        return broken

    def _multipliers(self, numbers: list[int]) -> Multipliers:
        pairs = zip(self.tight, numbers, strict=True)
        return {each: y for each, y in pairs if y and not isinstance(each, Bound)}

    def _flipped(self, rates: list[int], gap: int) -> tuple[Vertex, int]:
        """Take stocks to their other end, the cheapest first, while that leaves some of the gap.

        The pivot that follows mends their multipliers. So many offcuts take one pivot, and not one
        each. The signs of their `rates` are changed in place.
        """
        point, rays, tight = self.point, self.rays[:], self.tight[:]
        helpful = [j for j, rate in enumerate(rates) if rate > 0]
        for j in sorted(helpful, key=lambda j: Fraction(rays[j][-1], rates[j])):
            if not isinstance(end := tight[j], Bound) or end.width * rates[j] >= gap:
                break
            point = [a + end.width * b for a, b in zip(point, rays[j], strict=True)]
            gap -= end.width * rates[j]
            rays[j], rates[j] = [-each for each in rays[j]], -rates[j]
            tight[j] = next(other for other in end.both_ends if other is not end)
        return Vertex(point, rays, tight, self.denominator), gap

    def _ratio_test(self, rates: list[int], order: Sequence[Inequality]) -> int | None:
        best = None
        for j in (j for j, rate in enumerate(rates) if rate > 0):
            ahead = (
                1
                if best is None
                else self.rays[best][-1] * rates[j] - self.rays[j][-1] * rates[best]
            )
            if best is not None and not ahead:  # Bland's rule breaks a tie
                ahead = order.index(self.tight[best]) - order.index(self.tight[j])
            if ahead > 0:
                best = j
        return best

    def _pivot(self, entering: Inequality, gap: int, rates: list[int], leaving: int) -> Vertex:
        pivot, kept, old = rates[leaving], self.rays[leaving], self.denominator

        def moved(vector: list[int], rate: int) -> list[int]:
            return [(pivot * a - rate * b) // old for a, b in zip(vector, kept, strict=True)]

        rays = list(map(moved, self.rays, rates))
        tight = self.tight[:]
        rays[leaving], tight[leaving] = kept, entering
        return Vertex(moved(self.point, -gap), rays, tight, pivot)


def _along(terms: Mapping[Any, int], vector: list[int]) -> int:
    """The terms must be on stocks alone."""
    return sum(map(mul, terms.values(), map(vector.__getitem__, terms)))


def _depth(broken: tuple[int, Inequality]) -> int:
    """About how far a vertex lies outside an inequality, whatever its scale."""
    gap, inequality = broken
    return (gap << 16) // max([1, *map(abs, inequality.terms.values())])
