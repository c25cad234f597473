"""Pricing from a list of all patterns, where they are few.

One product of a matrix and the prices then values them all, whatever the sizes' digits and ranges.
That suits slitters, which have few knives, and small orders. The list grows part by part in NumPy,
and is given up as soon as it is too long.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from .knapsack import Box
from .material import Column, Counts, Material, Tally
from .table import Array

_SAFE = 2**62  # sums below this fit NumPy's integers
_ON_THE_WAY = 4  # with a limit on waste, most partial patterns never become whole ones


class PatternList:
    def __init__(self, counts: Array, by_stock: list[Array]) -> None:
        self._counts = counts  # a row for each pattern, in floats, which hold these counts exactly
        self._by_stock = by_stock  # the rows that fit each stock
        self._box: Box | None = None
        self._in_box = by_stock
        self.size, self.bytes = sum(map(len, by_stock)), counts.nbytes

    @classmethod
    def of(cls, material: Material, most: int, tick: Callable[[], None]) -> PatternList | None:
        """None if there are more patterns than `most`."""
        has_bottom = any(bottom for bottom, _ in material.windows)
        grown = _grow(material, most * _ON_THE_WAY if has_bottom else most, tick)
        if grown is None:
            return None
        shortest, longest, steps = grown
        fitting = [
            (shortest > 0) & (shortest <= top) & (longest >= b) for b, top in material.windows
        ]
        kept = np.flatnonzero(np.logical_or.reduce(fitting))
        if len(kept) > most:
            return None
        counts, rows = np.zeros((len(kept), len(material.fewest)), order="F"), kept
        for part, parents, taken in reversed(steps):
            counts[:, part], rows = taken[rows], parents[rows]
        return cls(counts, [np.flatnonzero(fits[kept]) for fits in fitting])

    def columns(self) -> list[Column]:
        return [Column(k, self._row(row)) for k, rows in enumerate(self._by_stock) for row in rows]

    def best(
        self,
        prices: Sequence[float],
        stocks: Sequence[int],
        box: Box,
        many: int,
        bonuses: Mapping[Tally, float] | None = None,
    ) -> dict[int, list[Counts]]:
        """For each stock, up to `many` patterns in the box, the best first."""
        values, found = self._counts @ np.array(prices, dtype=float), {}
        for k in stocks:
            rows = self._rows_in(box)[k]
            own = values[rows]
            for tally, bonus in (bonuses or {}).items():
                if tally.stock == k:
                    own += bonus * self._holding(tally.at_least)[rows]
            top = np.argpartition(-own, many)[:many] if len(own) > many else np.arange(len(own))
            found[k] = [self._row(rows[j]) for j in top[np.argsort(-own[top], kind="stable")]]
        return found

    def _rows_in(self, box: Box) -> list[Array]:
        if box != self._box:  # column generation asks about one box many times
            inside = self._holding(box.lows)
            for i, high in enumerate(box.highs):
                if high is not None and high < _SAFE:
                    inside &= self._counts[:, i] <= high
            self._box, self._in_box = box, [rows[inside[rows]] for rows in self._by_stock]
        return self._in_box

    def _holding(self, at_least: Counts) -> Array:
        holds = np.ones(len(self._counts), dtype=bool)
        for i, count in at_least:
            holds &= self._counts[:, i] >= count
        return holds

    def _row(self, row: int) -> Counts:
        return tuple((i, int(count)) for i, count in enumerate(self._counts[row].tolist()) if count)


def _grow(
    material: Material, most: int, tick: Callable[[], None]
) -> tuple[Array, Array, list[tuple[int, Array, Array]]] | None:
    """The spans of all counts that may fit, and for each part each one's parent and count."""
    reach = material.reach(material.most)
    if max(reach) > most:
        return None
    bottom = min(bottom for bottom, _ in material.windows)
    top = max(top for _, top in material.windows)
    knives = min(sum(reach), material.max_pieces or sum(reach))
    kind = np.int64 if max(top, *material.largest) * (knives + 1) < _SAFE else object
    shortest, longest, pieces = np.zeros(1, kind), np.zeros(1, kind), np.zeros(1, kind)
    parts = sorted(
        (i for i, count in enumerate(reach) if count), key=lambda i: -material.largest[i]
    )
    steps = []
    for i in parts:
        tick()
        # The parts that follow are no longer than this one, so these can never be filled.
        alive = longest + (knives - pieces) * material.largest[i] >= bottom
        room = np.minimum(
            np.minimum((top - shortest) // material.smallest[i], knives - pieces), reach[i]
        )
        choices = (room.astype(np.int64) + 1) * alive
        if choices.sum() > most:
            return None
        parents = np.repeat(np.arange(len(choices)), choices)
        taken = np.arange(len(parents)) - (np.cumsum(choices) - choices)[parents]
        more = taken.astype(kind)
        shortest = shortest[parents] + more * material.smallest[i]
        longest, pieces = longest[parents] + more * material.largest[i], pieces[parents] + more
        steps.append((i, parents, taken))
    return shortest, longest, steps
