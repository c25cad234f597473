"""Pricing: the patterns that hold the most, at given prices for parts and bonuses for tallies.

A list of all patterns serves where they are few, and otherwise a table. Both work in floats, which
is exact for whole prices of up to 15 digits. The package's own search takes over beyond that, and
where the table is too coarse. Neither the table nor that search knows of tallies, so a branch and
bound splits a bar's counts at their thresholds, and prices each box.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

from ...limits import Limits
from .knapsack import Box, best_counts
from .material import Column, Counts, Material, Price, Tally, worth
from .pattern_list import PatternList
from .table import Table

# For prices, stocks, a box and a number: so many patterns for each stock, the best first.
Oracle: TypeAlias = Callable[[Sequence[Any], Sequence[int], Box, int], dict[int, list[Counts]]]

_EXACT_IN_A_FLOAT = 2**52
_ALWAYS_LISTED = 2000  # patterns; so few are quicker to list than to generate
_MANY_PARTS = 32  # where waste is free, so many nearly always have more patterns than that
_MORE_BOXES, _COLUMNS_A_BOX = 3, 4  # once a column is good enough
_MAX_ENTRIES = 6_000_000  # of the list's matrix
_COLUMNS_A_ROUND, _FEWEST_FOR_A_STOCK = 30, 3


class Pricer:
    def __init__(self, material: Material, limits: Limits) -> None:
        self.material, self._limits = material, limits
        self.boxes = 0  # that its branch and bound has priced
        self._table = Table(material, limits.tick)
        # A list pays as long as a product with it costs no more than the table.
        parts = len(material.fewest)
        most = min(max(_ALWAYS_LISTED, self._table.work // parts), _MAX_ENTRIES // parts)
        is_hopeless = parts > _MANY_PARTS and not material.limits_waste and self._table.is_exact
        self.listed = None if is_hopeless else PatternList.of(material, most, limits.tick)
        limits.memory += 0 if self.listed is None else self.listed.bytes
        self._in_floats: Oracle = (self.listed or self._table).best
        self._reach = material.reach(material.most)
        self.is_exact = self.listed is not None or self._table.is_exact

    def candidates(
        self,
        prices: Sequence[float],
        bonuses: Mapping[Tally, float],
        most: Sequence[int | None],
        stocks: Sequence[int],
        enough: Sequence[float] | None = None,
    ) -> list[Column]:
        """Good patterns of these stocks. The best of each is among them, if `is_exact`.

        But with bonuses, it only looks for some that hold more than is `enough` for their stock.
        """
        many = max(_FEWEST_FOR_A_STOCK, _COLUMNS_A_ROUND // max(1, len(stocks)))
        return self._columns(self._in_floats, prices, bonuses, Box((), most), stocks, many, enough)

    def exactly(
        self,
        prices: Sequence[int],
        bonuses: Mapping[Tally, int],
        most: Sequence[int | None],
        stocks: Sequence[int],
    ) -> list[Column]:
        """Patterns among which is the best of each stock, if that holds more than 0."""
        oracle = self.exact_oracle(prices, sum(map(abs, bonuses.values())))
        return self._columns(oracle, prices, bonuses, Box((), most), stocks, 1)

    def exact_oracle(self, prices: Sequence[int], more: int = 0) -> Oracle:
        """The quickest that is exact for these prices, with up to `more` added to their sums."""
        most = more + sum(abs(y) * (n or 1) for y, n in zip(prices, self._reach, strict=True))
        return self._in_floats if self.is_exact and most < _EXACT_IN_A_FLOAT else self._by_search

    def _by_search(
        self, prices: Sequence[int], stocks: Sequence[int], box: Box, _: int
    ) -> dict[int, list[Counts]]:
        best = {k: best_counts(self.material, k, prices, box, self._limits) for k in stocks}
        return {k: [] if counts is None else [counts] for k, counts in best.items()}

    def _columns(
        self,
        oracle: Oracle,
        prices: Sequence[Price],
        bonuses: Mapping[Tally, Price],
        box: Box,
        stocks: Sequence[int],
        many: int,
        enough: Sequence[float] | None = None,
    ) -> list[Column]:
        if self.listed is not None and oracle is self._in_floats:
            found = self.listed.best(prices, stocks, box, many, bonuses)
        else:
            found = oracle(prices, stocks, box, many)
            for k in stocks:
                if own := {t: bonus for t, bonus in bonuses.items() if bonus and t.stock == k}:
                    least = None if enough is None else enough[k]
                    found[k] += self._branch_and_bound(oracle, prices, own, box, k, found[k], least)
        return [Column(k, counts) for k in stocks for counts in dict.fromkeys(found[k]) if counts]

    def _branch_and_bound(
        self,
        oracle: Oracle,
        prices: Sequence[Price],
        bonuses: Mapping[Tally, Price],
        whole: Box,
        stock: int,
        at_the_root: list[Counts],
        enough: float | None,
    ) -> list[Counts]:
        """The best patterns of the boxes that it visits, and so the best of all with bonuses."""
        seen: list[Counts] = []
        best, boxes_left = enough or 0, math.inf
        pending: list[tuple[Box, float | None]] = [(whole, None)]
        while pending and boxes_left > 0:
            self._limits.tick()
            box, inherited = pending.pop()
            hope = sum(bonus for tally, bonus in bonuses.items() if may_earn(tally, bonus, box))
            if inherited is not None and inherited + hope <= best:
                continue
            found = (
                at_the_root if box is whole else oracle(prices, [stock], box, _COLUMNS_A_BOX)[stock]
            )
            self.boxes, boxes_left = self.boxes + 1, boxes_left - 1
            if not found:
                continue
            seen += found
            best = max(best, *(held(prices, bonuses, Column(stock, each)) for each in found))
            if enough is not None and best > enough:
                boxes_left = min(boxes_left, _MORE_BOXES)
            price = worth(prices, found[0])
            split = misjudged(bonuses, box, Column(stock, found[0]))
            if split is not None and price + hope > best:
                pending += [(half, price) for half in box.split(*split)]
        return seen


def held(prices: Sequence[Price], bonuses: Mapping[Tally, Price], column: Column) -> Price:
    """What a bar holds in prices, and earns in the bonuses of the tallies that it is in."""
    if not bonuses:
        return worth(prices, column.counts)
    earned = sum(bonus for tally, bonus in bonuses.items() if bonus and tally.includes(column))
    return worth(prices, column.counts) + earned


def may_earn(tally: Tally, bonus: float, box: Box) -> bool:
    """Whether the best case for a bar in this box is to be in the tally."""
    if bonus > 0:
        return all((high := box.highs[i]) is None or high >= count for i, count in tally.at_least)
    return tally.includes(Column(tally.stock, box.lows))


def misjudged(bonuses: Mapping[Tally, float], box: Box, column: Column) -> tuple[int, int] | None:
    """A (part, at) that helps to decide the largest bonus whose best case this bar misses."""
    missed = [t for t, bonus in bonuses.items() if may_earn(t, bonus, box) != t.includes(column)]
    if not missed:
        return None
    tally, lows = max(missed, key=lambda each: abs(bonuses[each])), dict(box.lows)
    return next((i, count - 1) for i, count in tally.at_least if lows.get(i, 0) < count)
