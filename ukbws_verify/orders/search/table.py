"""Pricing by Bellman's table in NumPy, which serves all stocks at once.

Cell c holds the best price of pieces of length c, or of at most c where waste is free. Parts enter
from the shortest up. So the step that adds a part also finds the best pattern whose longest part it
is, and one table gives many different columns. A limit on pieces adds a row for each number of
them. Sizes that are too fine for a table are rounded: then it only suggests patterns.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .knapsack import Box
from .material import Column, Counts, Material, Window, as_counts, bundles, worth

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]

_MAX_WORK = 60_000_000  # cells times bundles; a size that varies keeps 8 bytes for each
_COARSE_WORK, _FEWEST_CELLS = 3_000_000, 500
_TICK_EVERY = 500_000  # cells


class _Bundle(NamedTuple):
    """So many pieces of one part, and what it takes to trace their step back."""

    part: int
    pieces: int
    shortest: int
    longest: int
    taken: Array  # for each cell that they can end in, whether they improved it
    before: Array | None  # the table as it was, if their length varies


class Table:
    def __init__(self, material: Material, tick: Callable[[], None]) -> None:
        self.material, self._tick = material, tick
        self._has_bottom = any(bottom for bottom, _ in material.windows)
        largest = material.largest if self._has_bottom else material.smallest
        varies = largest != material.smallest
        # A length that varies must be able to end in the window, so then that is on the grid too.
        ends = [end for window in material.windows for end in window] if varies else []
        self._grain = math.gcd(*material.smallest, *largest, *ends)
        reach = material.reach(material.most)
        self._knives = _binding_knives(material)
        steps = sum(count.bit_length() for count in reach) * (1 + (self._knives or 0)) + 1
        longest = max(top for _, top in material.windows)
        self.work = steps * (longest // self._grain) * (4 if varies else 1)
        self.is_exact = self.work <= _MAX_WORK
        if not self.is_exact:
            self._grain = longest // max(_FEWEST_CELLS, _COARSE_WORK // steps) + 1
            self._knives = self._knives if steps * _FEWEST_CELLS <= _MAX_WORK else None
        self._shortest = [-(-size // self._grain) for size in material.smallest]
        pairs = zip(self._shortest, largest, strict=True)
        self._longest = [max(low, size // self._grain) for low, size in pairs]
        self._order = sorted(range(len(reach)), key=material.smallest.__getitem__)

    def best(
        self, prices: Sequence[float], stocks: Sequence[int], box: Box, many: int
    ) -> dict[int, list[Counts]]:
        """For each stock, up to `many` patterns in the box, the best first. One may be empty."""
        knives = self._knives and self._knives - sum(count for _, count in box.lows)
        windows = {k: self._window(k, box.lows) for k in stocks}
        windows = {k: window for k, window in windows.items() if window.top >= 0}
        found: dict[int, list[Counts]] = {k: [] for k in stocks}
        if not windows or (knives is not None and knives < 0):
            return found
        steps, ends = self._fill(prices, box, list(windows.values()), knives)
        for (k, window), own in zip(windows.items(), ends, strict=True):
            if window.bottom <= 0:
                own.append((0.0, -1, 0))  # nothing more than the box demands
            for _, last, cell in sorted(own, reverse=True)[:many]:
                counts = as_counts([*box.lows, *_trace(steps, last, knives, cell)])
                if self.is_exact or self.material.fits(Column(k, counts)):
                    found[k].append(counts)
        return found

    def _window(self, stock: int, lows: Counts) -> Window:
        """In cells, what is left of a bar beside the pieces that it must hold."""
        material = self.material
        bottom, top = material.windows[stock]
        bottom = max(0, -((worth(material.largest, lows) - bottom) // self._grain))
        top = (top - worth(material.smallest, lows)) // self._grain
        return Window(bottom if self.is_exact else min(bottom, top), top)

    def _fill(
        self, prices: Sequence[float], box: Box, windows: list[Window], knives: int | None
    ) -> tuple[list[_Bundle], list[list[tuple[float, int, int]]]]:
        """The steps; and for each window, the (price, step, cell) of each step's best pattern."""
        room, lows, work = max(top for _, top in windows), dict(box.lows), 0
        table = np.full((1 + (knives or 0), room + 1), -np.inf if self._has_bottom else 0.0)
        table[:, 0] = 0
        steps: list[_Bundle] = []
        ends: list[list[tuple[float, int, int]]] = [[] for _ in windows]
        for i in self._order:
            if prices[i] <= 0 and not self._has_bottom:
                continue  # such a piece could only serve to fill a bar
            high, most = box.highs[i], room // self._shortest[i]
            most = most if high is None else min(most, high - lows.get(i, 0))
            for pieces in bundles(most if knives is None else min(most, knives)):
                step, offers = self._add(table, i, pieces, pieces * prices[i], knives is not None)
                for own, window in zip(ends, windows, strict=True):
                    if (cell := self._best_cell(offers, window, step.shortest)) is not None:
                        own.append((offers.item(cell), len(steps), cell + step.shortest))
                steps.append(step)
                if (work := work + table.size) > _TICK_EVERY:
                    work = 0
                    self._tick()
        return steps, ends

    def _add(
        self, table: Array, part: int, pieces: int, price: float, counted: bool
    ) -> tuple[_Bundle, Array]:
        """Update the table. Also return the prices with this bundle, from its shortest end up."""
        shortest, longest = pieces * self._shortest[part], pieces * self._longest[part]
        shift, (rows, cells) = pieces if counted else 0, table.shape
        offers, before = table[: rows - shift, : cells - shortest] + price, None
        if self._has_bottom and longest > shortest:
            before = table.copy()
            _spread(offers, longest - shortest)
        target = table[shift:, shortest:]
        taken = offers > target
        np.maximum(target, offers, out=target)
        return _Bundle(part, pieces, shortest, longest, taken, before), offers[-1]

    def _best_cell(self, offers: Array, window: Window, shortest: int) -> int | None:
        first, last = max(0, window.bottom - shortest), window.top - shortest
        if last < first:
            return None
        if not self._has_bottom:
            return last
        cell = first + int(offers[first : last + 1].argmax())
        return cell if offers.item(cell) > -math.inf else None


def _spread(offers: Array, width: int) -> None:
    """Give each cell the best of itself and the `width` cells before it, by doubling."""
    for shift in bundles(min(width, offers.shape[1] - 1)):
        offers[:, shift:] = np.maximum(offers[:, shift:], offers[:, :-shift])


def _trace(steps: list[_Bundle], last: int, knives: int | None, cell: int) -> list[tuple[int, int]]:
    """The (part, count) of the best pattern that ends in this cell with the step `last`."""
    row, counts = knives or 0, []
    for number in range(last, -1, -1):
        part, pieces, shortest, longest, taken, before = steps[number]
        shift = 0 if knives is None else pieces
        if number == last or (
            cell >= shortest and row >= shift and taken.item(row - shift, cell - shortest)
        ):
            counts.append((part, pieces))
            row, first, cell = row - shift, max(0, cell - longest), cell - shortest
            if before is not None:
                cell = first + int(before[row, first : cell + 1].argmax())
    return counts


def _binding_knives(material: Material) -> int | None:
    """The limit on pieces, if the longest bar could hold more."""
    room, pieces = max(top for _, top in material.windows), 0
    for i in sorted(range(len(material.most)), key=material.smallest.__getitem__):
        size, most = material.smallest[i], material.most[i]
        count = room // size if most is None else min(most, room // size)
        room, pieces = room - count * size, pieces + count
    limit = material.max_pieces
    return limit if limit is not None and pieces > limit else None
