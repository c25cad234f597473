"""The cheapest bars of one branch, by meeting in the middle (Horowitz and Sahni).

With many offcuts that cost their length, the choice of bars is a subset sum, on which branching
gains nothing. So the stocks are put in two halves, and each half's choices are listed. Pairs of
them are tried in order of cost, a band at a time, until one meets every row. The proof is a leaf
with layers, for which the checker makes the same two lists.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from .material import Material
from .table import Array
from .tree import CHEAPER, Inequality, Layers, Leaf, Multipliers, Row

_FEWEST_STOCKS = 5  # with fewer that can vary, branching is quicker
_MAX_HALF = 3000  # choices
_BAND = 20_000  # pairs that are tried at once
_SAFE = 2**62  # sums below this fit NumPy's integers
_PASSES = 2  # of bound tightening


class BarLists:
    @classmethod
    def of(
        cls, material: Material, relaxed: Leaf, sides: Sequence[Inequality], ceiling: int | None
    ) -> BarLists | None:
        """The lists for the costs below `ceiling`; None if they would be too long or not pay."""
        costs, lows, highs = material.costs, [0] * len(material.costs), material.available[:]
        if ceiling is None or len(costs) < _FEWEST_STOCKS:
            return None
        if ceiling + sum(costs) * _MAX_HALF >= _SAFE:
            return None
        rows = {each: y for each, y in relaxed.multipliers.items() if each is not CHEAPER}
        narrow = [{side: 1} for side in sides] + [relaxed.multipliers, {CHEAPER: 1}, rows] * _PASSES
        for multipliers in narrow:
            _tighten(lows, highs, *_sum(multipliers, costs, ceiling))
        free = [k for k in range(len(costs)) if lows[k] < highs[k]]
        halves: list[list[int]] = [[], []]
        sizes = [1, 1]
        for k in sorted(free, key=lambda k: lows[k] - highs[k]):
            smaller = sizes.index(min(sizes))
            halves[smaller].append(k)
            sizes[smaller] *= highs[k] - lows[k] + 1
        if len(free) < _FEWEST_STOCKS or max(sizes) > _MAX_HALF:
            return None
        left, right = (
            [k for k in half for _ in range((highs[k] - lows[k]).bit_length())] for half in halves
        )
        layers = Layers(narrow, [{CHEAPER: 1}, rows], left, right)
        choices = [_choices(half, lows, highs) for half in halves]
        return cls(costs, lows, choices, relaxed._replace(layers=layers), sides, ceiling)

    def __init__(
        self,
        costs: list[int],
        lows: list[int],
        choices: list[Array],
        relaxed: Leaf,
        sides: Sequence[Inequality],
        ceiling: int,
    ) -> None:
        self._lows, self._relaxed, self._sides = lows, relaxed, sides
        self._floor = sum(cost * low for cost, low in zip(costs, lows, strict=True))
        each_bar = np.array(costs)
        self._left, self._right = (
            half[np.argsort(half @ each_bar, kind="stable")] for half in choices
        )
        self._left_costs, self._right_costs = self._left @ each_bar, self._right @ each_bar
        self._reached, self._ceiling = (
            int(relaxed.bound),
            ceiling,
        )  # nothing costs less than reached
        self.bytes = self._left.nbytes + self._right.nbytes
        self._needed: list[Inequality] = []  # what has ruled out a pair so far

    def cheapest(self, rows: list[Row], tick: Callable[[], None]) -> tuple[list[int] | None, Leaf]:
        """The cheapest bars below the ceiling that meet the rows, and the proof of that cost."""
        # Rows that the proof has already go first, and then the newest, so that it needs few.
        tests = list(dict.fromkeys([*self._sides, *self._needed, *reversed(rows)]))
        bars = None
        while bars is None and self._reached < self._ceiling:
            tick()
            bars = self._try_a_band(tests)
        layers = self._relaxed.layers
        if layers is not None:
            layers = layers._replace(budgets=layers.budgets + [{each: 1} for each in self._needed])
        return bars, self._relaxed._replace(bound=self._reached, layers=layers)

    def _try_a_band(self, tests: list[Inequality]) -> list[int] | None:
        end, i, j = self._band()
        costs = self._left_costs[i] + self._right_costs[j]
        cheapest_failure = []
        for test in tests:
            passed = self._passes(test, i, j)
            if not passed.all():
                cheapest_failure.append((test, costs[~passed].min()))
                i, j, costs = i[passed], j[passed], costs[passed]
        best = int(costs.argmin()) if len(costs) else None
        self._reached = end if best is None else self._floor + int(costs[best])
        for test, cost in cheapest_failure:
            if self._floor + int(cost) < self._reached and test not in self._needed:
                self._needed.append(test)
        if best is None:
            return None
        more = (self._left[i[best]] + self._right[j[best]]).tolist()
        return [low + each for low, each in zip(self._lows, more, strict=True)]

    def _band(self) -> tuple[int, Array, Array]:
        """The end of the next band of costs, and the places of its pairs in the two lists."""

        def first_from(cost: int) -> Array:
            return np.asarray(self._right_costs.searchsorted(cost - self._floor - self._left_costs))

        starts, width = first_from(self._reached), self._ceiling - self._reached
        while (lengths := first_from(self._reached + width) - starts).sum() > _BAND and width > 1:
            width = (width + 3) // 4
        i = np.repeat(np.arange(len(starts)), lengths)
        j = np.arange(len(i)) + (starts + lengths - np.cumsum(lengths))[i]
        return self._reached + width, i, j

    def _passes(self, test: Inequality, i: Array, j: Array) -> Array:
        terms, missing = (
            [test.terms.get(k, 0) for k in range(len(self._lows))],
            test.shortfall(self._lows),
        )
        is_safe = max(abs(missing), sum(map(abs, terms)) * _MAX_HALF) < _SAFE
        vector = np.array(terms, dtype=np.int64 if is_safe else object)
        passes: Array = (self._left @ vector)[i] + (self._right @ vector)[j] >= missing
        return passes


def _sum(multipliers: Multipliers, costs: list[int], ceiling: int) -> tuple[list[int], int]:
    """The terms and the least of the inequality that these multipliers give."""
    cheaper = multipliers.get(CHEAPER, 0)
    terms = [-cheaper * cost for cost in costs]
    for each, y in multipliers.items():
        for k, term in each.terms.items():
            if isinstance(k, int):
                terms[k] += y * term
    return terms, sum(y * each.least for each, y in multipliers.items()) - cheaper * (ceiling - 1)


def _tighten(lows: list[int], highs: list[int], terms: list[int], least: int) -> None:
    """Narrow each range to what the inequality allows when all the others are at their best."""
    best = sum(
        c * (high if c > 0 else low) for c, low, high in zip(terms, lows, highs, strict=True)
    )
    spare = max(0, best - least)
    for k, c in enumerate(terms):
        if c > 0:
            lows[k] = max(lows[k], highs[k] - spare // c)
        elif c < 0:
            highs[k] = min(highs[k], lows[k] + spare // -c)


def _choices(half: list[int], lows: list[int], highs: list[int]) -> Array:
    """A row for each way to add bars of these stocks to the lows."""
    shape = [highs[k] - lows[k] + 1 for k in half]
    choices = np.zeros((math.prod(shape), len(lows)), dtype=np.int64)
    choices[:, half] = np.indices(shape).reshape(len(half), -1).T
    return choices
