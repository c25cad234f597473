"""Every feasible configuration in order, at about the cost of what is listed.

It counts through the items as an odometer does. Once that has gone on for a while with nothing to
show, it asks the search for the next count that leads anywhere, and so skips the dead ends.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count as count_up
from typing import NamedTuple

from ..errors import Stopped
from ..limits import Limits
from ..problem import Counts
from .model import Model
from .portfolio import search

_PATIENCE = 3000  # dead ends, which cost about what one search does


def feasible(model: Model, limits: Limits) -> Iterator[Counts]:
    """In lexicographic order; or, if they never end, by their number of units first."""
    fewest, most = model.units or (0, None)
    if model.has_top or most is not None or None not in model.stock:
        yield from _Odometer(model, limits).run()
        return
    for units in count_up(max(0, fewest, model.bottom // max(model.b))):
        yield from _Odometer(replace(model, units=(units, units)), limits).run()


class _Left(NamedTuple):
    """What the items that are still open have to meet."""

    bottom: int
    top: int
    fewest: int
    most: int | None


class _Odometer:
    def __init__(self, model: Model, limits: Limits) -> None:
        self.model, self.limits = model, limits
        self._dead_ends = 0
        self._way_on: dict[int, int] | None = None  # counts that the last search found feasible
        # The most that the items from each one on can weigh, and their units; None has no end.
        self._beyond: list[tuple[int, int] | None] = [(0, 0)]
        for high, stock in zip(reversed(model.b), reversed(model.stock), strict=True):
            later = self._beyond[-1]
            if later is None or stock is None:
                self._beyond.append(None)
            else:
                weight, units = later
                self._beyond.append((weight + stock * high, units + stock))
        self._beyond.reverse()

    def run(self) -> Iterator[Counts]:
        model, last = self.model, len(self.model.v) - 1
        lefts = [_Left(model.bottom, model.top, *(model.units or (0, None)))]
        counts = [-1]  # of the items so far; the newest is about to be raised
        while counts:
            self.limits.tick()
            j = len(counts) - 1
            if (count := self._next_count(j, lefts[j], counts[j] + 1)) is None:
                self._dead_ends += 1
                del counts[j], lefts[j]
                continue
            counts[j] = count
            if j == last:
                self._dead_ends, self._way_on = 0, None
                yield model.counts(dict(enumerate(counts)))
            else:
                counts.append(-1)
                lefts.append(self._after(j, lefts[j], count))

    def _after(self, j: int, left: _Left, count: int) -> _Left:
        bottom, top = left.bottom - count * self.model.b[j], left.top - count * self.model.a[j]
        most = None if left.most is None else left.most - count
        return _Left(bottom, top, left.fewest - count, most)

    def _next_count(self, j: int, left: _Left, least: int) -> int | None:
        """The least count from `least` on that is not known to be a dead end."""
        model = self.model
        if (beyond := self._beyond[j + 1]) is not None:
            weight, units = beyond
            least = max(least, -((weight - left.bottom) // model.b[j]), left.fewest - units)
        caps = model.stock[j], left.most, left.top // model.a[j] if model.has_top else None
        if any(cap is not None and least > cap for cap in caps):
            return None
        if self._dead_ends < _PATIENCE + len(model.v) or j == len(model.v) - 1:
            return least
        if self._way_on is not None and self._way_on.get(j, 0) == least:
            return least
        return self._search(j, left, least)

    def _search(self, j: int, left: _Left, least: int) -> int | None:
        """Minimise the count of item j, with the items after it free."""
        rest = self.model.only(list(range(j, len(self.model.v))))
        units = None if rest.units is None else (left.fewest, left.most)
        fewer = [-1] + [0] * (len(rest.v) - 1)
        rest = replace(rest, v=fewer, bottom=left.bottom, top=left.top, units=units)
        found = search(rest.boxed({0: least}, {}), self.limits)
        if found.stopped:
            raise Stopped(found.stopped)
        if found.used is None:
            return None
        self._way_on = {j + k: count for k, count in found.used.items()}
        return least + found.used.get(0, 0)
