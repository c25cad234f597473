"""One material of an order in whole numbers: all that the search sees of it.

Each piece is counted with one kerf, and each bar is one kerf longer. So a bar is a window, and
counts fit it if their least length is not above it and their greatest not below it (Theorem 3.10).
Parts of one size are merged. The checker makes the same reduction on its own.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import NamedTuple, TypeAlias, TypeVar

from ...exact.ranges import round_down, round_up
from ...exact.rationals import coprime
from ..order import Order, Part, bar_cost, demand_ends, serves, size_ends, usable_length

Counts: TypeAlias = tuple[tuple[int, int], ...]  # (part, count) in order of part, with no count 0
_COUNT = itemgetter(1)
Price = TypeVar("Price", int, float)


class Column(NamedTuple):
    """A pattern as the master has it: a stock, and what one bar of it holds."""

    stock: int
    counts: Counts

    @property
    def pieces(self) -> int:
        return sum(map(_COUNT, self.counts))


Cutting: TypeAlias = dict[Column, int]  # how many bars are cut to each pattern


class Window(NamedTuple):
    bottom: int
    top: int


class Tally(NamedTuple):
    """The number of bars of one stock that hold at least these counts."""

    stock: int
    at_least: Counts

    def includes(self, column: Column) -> bool:
        if column.stock != self.stock:
            return False
        counts = dict(column.counts)
        return all(counts.get(i, 0) >= count for i, count in self.at_least)


@dataclass(frozen=True)
class Material:
    name: str | None
    smallest: list[int]  # by part, with a kerf
    largest: list[int]
    fewest: list[int]  # the demand
    most: list[int | None]
    windows: list[Window]  # by stock
    costs: list[int]
    available: list[int]  # never more than a cheapest plan needs
    max_pieces: int | None
    limits_waste: bool  # if not, a piece can be left off any bar
    length_unit: Fraction  # what 1 of a size is to the user
    cost_unit: Fraction
    members: list[list[int]]  # for each part, the order's parts that were merged into it
    stocks: list[int]  # for each stock, its number in the order

    @cached_property
    def grain(self) -> int:
        """What every least size is a multiple of."""
        return math.gcd(*self.smallest)

    @cached_property
    def longest_first(self) -> list[int]:
        return sorted(range(len(self.smallest)), key=self.smallest.__getitem__, reverse=True)

    @cached_property
    def shortness(self) -> list[int]:
        """By part, a key that rises along `longest_first`."""
        return [-size for size in self.smallest]

    def fits(self, column: Column) -> bool:
        """Whether one bar can be cut to this pattern."""
        (bottom, top), counts = self.windows[column.stock], column.counts
        if not counts or (self.max_pieces is not None and column.pieces > self.max_pieces):
            return False
        is_full_enough = not bottom or worth(self.largest, counts) >= bottom
        return is_full_enough and worth(self.smallest, counts) <= top

    def reach(self, most: Sequence[int | None]) -> list[int]:
        """The most of each part that any one bar can hold, within these demands."""
        longest = max((top for _, top in self.windows), default=0)
        return [
            min(each for each in (longest // size, top, self.max_pieces) if each is not None)
            for size, top in zip(self.smallest, most, strict=True)
        ]

    def made(self, cutting: Mapping[Column, int]) -> list[int]:
        made = [0] * len(self.fewest)
        for column, times in cutting.items():
            for i, count in column.counts:
                made[i] += times * count
        return made

    def bars(self, cutting: Mapping[Column, int]) -> list[int]:
        bars = [0] * len(self.windows)
        for column, times in cutting.items():
            bars[column.stock] += times
        return bars

    def cost(self, cutting: Mapping[Column, int]) -> int:
        return sum(self.costs[column.stock] * times for column, times in cutting.items())

    def allows(self, cutting: Mapping[Column, int]) -> bool:
        """Whether this is a plan."""
        demands = zip(self.made(cutting), self.fewest, self.most, strict=True)
        return (
            all(low <= made and (top is None or made <= top) for made, low, top in demands)
            and all(map(int.__le__, self.bars(cutting), self.available))
            and all(map(self.fits, cutting))
        )


def worth(prices: Sequence[Price], counts: Counts) -> Price:
    total: Price = 0
    for i, count in counts:  # for so few terms, this takes half the time of `sum`
        total += prices[i] * count
    return total


def as_counts(pairs: Iterable[tuple[int, int]]) -> Counts:
    """The counts of (part, count) pairs in any order, in which a part may repeat."""
    sums: dict[int, int] = {}
    for i, count in pairs:
        sums[i] = sums[i] + count if i in sums else count
    return tuple(sorted(filter(_COUNT, sums.items())))


def added(*cuttings: Mapping[Column, int]) -> Cutting:
    """The sum of some cuttings. Bars that are empty, and patterns that cancel out, are dropped."""
    total: Cutting = {}
    for cutting in cuttings:
        for column, times in cutting.items():
            total[column] = total.get(column, 0) + times
    return {column: times for column, times in total.items() if times and column.counts}


@lru_cache(maxsize=256)
def bundles(count: int) -> tuple[int, ...]:
    """Numbers of which some add up to any count from 0 to `count`: binary splitting."""
    sizes, size = [], 1
    while count > 0:
        sizes.append(min(size, count))
        count, size = count - size, 2 * size
    return tuple(sizes)


def reduced(order: Order, name: str | None) -> Material:
    own = [number for number, part in enumerate(order.parts) if part.material == name]
    numbers = [k for k, stock in enumerate(order.stock) if serves(stock, name)]
    stocks = [order.stock[k] for k in numbers]
    lengths = [end for i in own for end in _lengths(order, order.parts[i])]
    lengths += [end for stock in stocks for end in _window(order, usable_length(order, stock))]
    whole, length_unit = coprime(lengths)
    windows = whole[2 * len(own) :]
    by_size: dict[tuple[int, int], list[int]] = {}
    for number, low, high in zip(own, whole[::2], whole[1::2], strict=False):
        by_size.setdefault((low, high), []).append(number)
    demands = [[demand_ends(order, order.parts[i]) for i in same] for same in by_size.values()]
    fewest = [sum(low for low, _ in same) for same in demands]
    tops = [[top for _, top in same] for same in demands]
    costs, cost_unit = coprime(list(map(bar_cost, stocks)))
    enough = sum(fewest)
    return Material(
        name,
        [low for low, _ in by_size],
        [high for _, high in by_size],
        fewest,
        [None if None in same else sum(filter(None, same)) for same in tops],
        list(map(Window, windows[::2], windows[1::2])),
        costs,
        [enough if each.available is None else min(enough, each.available) for each in stocks],
        order.max_pieces,
        order.max_waste is not None,
        length_unit,
        cost_unit,
        list(by_size.values()),
        numbers,
    )


def _lengths(order: Order, part: Part) -> tuple[Fraction, Fraction]:
    """The least and the most that a piece takes of a bar, with its kerf."""
    low, high = size_range(order, part)
    return (low + order.kerf, high + order.kerf) if order.kerf else (low, high)


def size_range(order: Order, part: Part) -> tuple[Fraction, Fraction]:
    """Its ends, rounded inwards to the step."""
    if isinstance(part.size, Fraction):  # `Order` has made sure that it is on the step
        return part.size, part.size
    low, high = size_ends(part)
    return round_up(low, order.step), round_down(high, order.step)


def _window(order: Order, usable: Fraction) -> tuple[Fraction, Fraction]:
    nothing = Fraction(0)
    top = usable + order.kerf
    bottom = nothing if order.max_waste is None else max(nothing, top - order.max_waste)
    if order.step is not None and order.kerf % order.step == 0:
        bottom, top = round_up(bottom, order.step), round_down(top, order.step)
    return (bottom, top) if bottom <= top else (nothing, nothing)
