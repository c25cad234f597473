"""Pricing by Bellman's table in NumPy, which serves all stocks at once.

Cell c holds the best price of pieces of length c, or of at most c where waste is free. Parts enter
from the shortest up. So the step that adds a part also finds the best pattern whose longest part it
is, and one table gives many different columns. A limit on pieces adds a row for each number of
them. Sizes that are too fine for a table are rounded: then it only suggests patterns.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .knapsack import Box
from .material import Column, Counts, Material, Window, as_counts, bundles, worth

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]

_MAX_WORK = 60_000_000  # cells times bundles; a size that varies keeps 8 bytes for each
_COARSE_WORK, _FEWEST_CELLS = 3_000_000, 500
_TICK_EVERY = 500_000  # cells


class _Step(NamedTuple):
    """So many pieces of one part."""

    part: int
    pieces: int
    shortest: int
    longest: int


class _Filled(NamedTuple):
    """A table that is done, and what it takes to trace its patterns back."""

    steps: list[_Step]
    taken: Array  # by step, row and cell: whether the step improved that cell
    before: dict[int, Array]  # for a step whose length varies, the table as it was
    prices: Array  # by step and window: of the best pattern that ends with the step
    cells: Array  # and where in the table it is without that step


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
        self._bundles = cache(self._bundles_of)
        self._last_asked: tuple[Box, int, int | None] | None = None
        self._last_steps: list[_Step] = []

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
        filled = self._fill(prices, box, list(windows.values()), knives)
        # Of equal prices the later step goes first, since long parts are the hardest to place.
        ranked = filled.prices.argsort(axis=0, kind="stable")[: -many - 1 : -1].T.tolist()
        for w, ((k, window), numbers) in enumerate(zip(windows.items(), ranked, strict=True)):
            is_empty_due = window.bottom <= 0  # nothing more than the box demands
            for number in numbers:
                if (price := filled.prices.item(number, w)) == -math.inf:
                    break
                if is_empty_due and price < 0:
                    found[k].append(box.lows)
                    is_empty_due = False
                traced = _trace(filled, number, knives, filled.cells.item(number, w))
                found[k].append(as_counts([*box.lows, *traced]))
            found[k] = (found[k] + [box.lows] * is_empty_due)[:many]
            if not self.is_exact:
                found[k] = [each for each in found[k] if self.material.fits(Column(k, each))]
        return found

    def _window(self, stock: int, lows: Counts) -> Window:
        """In cells, what is left of a bar beside the pieces that it must hold."""
        material = self.material
        bottom, top = material.windows[stock]
        bottom = max(0, -((worth(material.largest, lows) - bottom) // self._grain))
        top = (top - worth(material.smallest, lows)) // self._grain
        return Window(bottom if self.is_exact else min(bottom, top), top)

    def _steps(
        self, prices: Sequence[float], box: Box, room: int, knives: int | None
    ) -> list[_Step]:
        """Column generation asks about one box many times, so its steps are kept."""
        if self._last_asked != (asked := (box, room, knives)):
            self._last_asked, self._last_steps, lows = asked, [], dict(box.lows)
            for i in self._order:
                high, most = box.highs[i], room // self._shortest[i]
                most = most if high is None else min(most, high - lows.get(i, 0))
                self._last_steps += self._bundles(i, most if knives is None else min(most, knives))
        if self._has_bottom:
            return self._last_steps
        # A piece with no price could only serve to fill a bar.
        return [step for step in self._last_steps if prices[step.part] > 0]

    def _bundles_of(self, part: int, most: int) -> list[_Step]:
        shortest, longest = self._shortest[part], self._longest[part]
        return [_Step(part, n, n * shortest, n * longest) for n in bundles(most)]

    def _fill(
        self, prices: Sequence[float], box: Box, windows: list[Window], knives: int | None
    ) -> _Filled:
        room, has_bottom = max(top for _, top in windows), self._has_bottom
        steps, rows = self._steps(prices, box, room, knives), 1 + (knives or 0)
        table = np.full((rows, room + 1), -np.inf if has_bottom else 0.0)
        table[:, 0] = 0
        earnings = [pieces * prices[part] for part, pieces, _, _ in steps]
        lengths = np.array([step.shortest for step in steps], dtype=np.intp)
        cells = np.array([top for _, top in windows]) - lengths[:, None]
        taken = np.zeros((len(steps), *table.shape), bool)
        filled = _Filled(steps, taken, {}, np.empty(cells.shape), cells)
        # With no limit on pieces there is one row, and NumPy is quicker with one dimension.
        source = target = last_row = table[0]
        taken, between_ticks = filled.taken[:, 0], 1 + _TICK_EVERY // table.size
        for number, (_, pieces, shortest, longest) in enumerate(steps):
            if (number + 1) % between_ticks == 0:
                self._tick()
            if knives is not None:
                source, target, taken = table[:-pieces], table[pieces:], filled.taken[:, pieces:]
                last_row = source[-1]
            # No later part is shorter, so no later step reads a cell from here on.
            end, start = room + 1 - shortest // pieces, source
            if has_bottom:
                if longest > shortest:
                    filled.before[number] = table.copy()
                    start = _spread(source[..., : room + 1 - shortest], longest - shortest)
                _note_the_best(filled, number, start if knives is None else start[-1], windows)
            else:
                last_row.take(cells[number], None, filled.prices[number], "clip")
            if end > shortest:
                offers = start[..., : end - shortest] + earnings[number]
                old = target[..., shortest:end]
                np.greater(offers, old, taken[number, ..., shortest:end])
                np.maximum(old, offers, out=old)
        filled.prices[cells < 0] = -np.inf
        filled.prices[:] += np.array(earnings, dtype=float)[:, None]
        return filled


def _note_the_best(filled: _Filled, number: int, starts: Array, windows: list[Window]) -> None:
    """Where a bar must be nearly full, a step's best pattern may end anywhere in the window."""
    shortest = filled.steps[number].shortest
    for w, (bottom, top) in enumerate(windows):
        first, last = max(0, bottom - shortest), top - shortest
        cell = first + int(starts[first : last + 1].argmax()) if last >= first else -1
        filled.cells[number, w], filled.prices[number, w] = cell, starts[cell]


def _spread(cells: Array, width: int) -> Array:
    """For each cell, the best of itself and the `width` cells before it, by doubling."""
    best = cells.copy()
    for shift in bundles(min(width, best.shape[-1] - 1)):
        best[..., shift:] = np.maximum(best[..., shift:], best[..., :-shift])
    return best


def _trace(filled: _Filled, number: int, knives: int | None, cell: int) -> list[tuple[int, int]]:
    """The (part, count) of the best pattern that has this step last, from this cell."""
    steps, taken, before, _, _ = filled
    row, counts = knives or 0, []
    while True:
        part, pieces, shortest, longest = steps[number]
        counts.append((part, pieces))
        row -= 0 if knives is None else pieces
        if number in before:
            first = max(0, cell + shortest - longest)
            cell = first + int(before[number][row, first : cell + 1].argmax())
        number = taken[:number, row, cell].tobytes().rfind(1)  # the last step to improve the cell
        if number < 0:
            return counts
        cell -= steps[number].shortest


def _binding_knives(material: Material) -> int | None:
    """The limit on pieces, if the longest bar could hold more."""
    room, pieces = max(top for _, top in material.windows), 0
    for i in sorted(range(len(material.most)), key=material.smallest.__getitem__):
        size, most = material.smallest[i], material.most[i]
        count = room // size if most is None else min(most, room // size)
        room, pieces = room - count * size, pieces + count
    limit = material.max_pieces
    return limit if limit is not None and pieces > limit else None
