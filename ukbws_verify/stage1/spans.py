"""The union of all weight spans: the totals that can be reached."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from heapq import heappop, heappush

from ..certificate.checker import moves_within as binary_split
from ..exact.ranges import ends
from ..exact.rationals import coprime
from ..limits import Limits
from ..problem import Problem, constrains_counts
from .configuration import size_ranges

_BYTES_PER_SPAN = 300  # here, and as fractions in the caller's list

Span = tuple[int, int]


class Spans:
    """A problem's spans in whole numbers, each unit with one space. Its total plays no part."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self.problem, self.limits, n = problem, limits, len(problem.items)
        lows, highs = size_ranges(problem)
        if problem.step is None:
            sizes, self._grain = coprime(lows + highs)
        else:
            sizes, self._grain = [size // problem.step for size in lows + highs], problem.step
        a, b = sizes[: len(lows)], sizes[len(lows) :]
        narrowest, widest = sum(a[n:]), sum(b[n:])
        self._a, self._b = [low + narrowest for low in a[:n]], [high + widest for high in b[:n]]
        # What no units weigh, if each unit is to bring its space: one space, or one space less.
        self._origin = (narrowest, widest) if problem.end_spacing else (-narrowest, -widest)
        self._touching = 0 if problem.step is None else 1  # on a grid, neighbours leave no gap
        fewest, most = ends(problem.units)
        self._fewest, self._most = int(fewest), None if most is None else int(most)
        unlimited = [j for j, item in enumerate(problem.items) if item.max_count is None]
        self._endless = unlimited if most is None else []

    def merged(self, up_to: Fraction | None) -> Iterator[tuple[Fraction, Fraction | None]]:
        """Disjoint closed intervals in order, at least all that start by `up_to`.

        An end of None means that there are no more gaps. An interval may be cut off past `up_to`.
        """
        problem, grain = self.problem, self._grain
        if constrains_counts(problem) or problem.spacing is not None or problem.step is not None:
            spans = self._by_doubling(None if up_to is None else up_to // grain + 1)
        else:
            spans = _paper_spans(self._a, self._b, self.limits)
        return ((low * grain, None if high is None else high * grain) for low, high in spans)

    def gaps_end(self) -> bool:
        """Whether every total from some point on can be made."""
        if not self._endless:
            return False
        if any(self._a[j] < self._b[j] for j in self._endless):
            return True
        if self._a == self._b and not self._touching:
            return False
        # The endless items make every large multiple of `period`. The others must fill in the rest.
        period = math.gcd(*(self._a[j] for j in self._endless))
        residues = [(0, 0)]
        for j, item in enumerate(self.problem.items):
            room = 0 if item.max_count is None else item.max_count - item.min_count
            for bundle in binary_split(room):
                residues += _folded(self._plus(residues, j, bundle), period)
                residues = self._union(residues)
            residues = self._union(_folded(self._plus(residues, j, item.min_count), period))
        (low, high), *_ = residues
        return low == 0 and high + self._touching >= period

    def _by_doubling(self, enough: int | None) -> Iterator[tuple[int, int | None]]:
        """Work out all spans up to an end, and double that end. A span near it may still grow."""
        lightest = min((self._a[j] for j in self._endless), default=None)
        heaviest = None if self._endless else self._heaviest()
        end, given = 4 * min(self._a), 0
        while True:
            spans = self._up_to(end := end if enough is None else min(end, enough))
            is_last = end == enough or (heaviest is not None and end >= heaviest)
            for low, high in spans[given:]:
                # An interval as long as an endless unit repeats without gaps.
                if lightest is not None and high + self._touching - max(low, 1) >= lightest:
                    yield low, None
                    return
                if high + self._touching > end and not is_last:
                    break
                given += 1
                yield low, high
            if is_last:
                return
            end *= 2

    def _heaviest(self) -> int:
        counts = (
            min(each for each in (item.max_count, self._most) if each is not None)
            for item in self.problem.items
        )
        return sum(x * high for x, high in zip(counts, self._b, strict=True)) + abs(self._origin[1])

    def _up_to(self, end: int) -> list[Span]:
        """The union of the spans that start by `end`. An item adds 1, 2, 4, ... units at a time."""
        most = self._most
        if most is not None and most * min(self._a) > end - self._origin[0]:
            most = None  # so many units are too heavy anyway
        # Numbers of units are told apart only as far as a limit, or the rule for no units, needs.
        many = max(self._fewest, 1) if most is None else most + 1
        by_units: dict[int, list[Span]] = {0: [self._origin]}
        with self.limits.holding() as hold:
            for j, item in enumerate(self.problem.items):
                fitting = max(0, (end - self._origin[0]) // self._a[j])
                top = min(each for each in (fitting, item.max_count, most) if each is not None)
                bundles = reversed(binary_split(max(0, top - item.min_count)))
                for number, bundle in enumerate([item.min_count, *bundles]):
                    # The first bundle, the minimum count, is no choice.
                    after = defaultdict(list, by_units if number else {})
                    for units, spans in by_units.items():
                        if most is None or units + bundle <= most:
                            key = min(units + bundle, many)
                            moved = [s for s in self._plus(spans, j, bundle) if s[0] <= end]
                            after[key] = self._union(after[key] + moved)
                    by_units = {units: spans for units, spans in after.items() if spans}
                    hold(_BYTES_PER_SPAN * sum(map(len, by_units.values())))
        if 0 in by_units and not self.problem.end_spacing:
            by_units[0] = [(0, 0)]
        enough = (spans for units, spans in by_units.items() if units >= self._fewest)
        return self._union([span for spans in enough for span in spans if span[0] <= end])

    def _plus(self, spans: list[Span], j: int, units: int) -> list[Span]:
        lighter, heavier = units * self._a[j], units * self._b[j]
        return [(low + lighter, high + heavier) for low, high in spans]

    def _union(self, spans: list[Span]) -> list[Span]:
        self.limits.tick()
        union: list[Span] = []
        for low, high in sorted(spans):
            if union and low <= union[-1][1] + self._touching:
                union[-1] = union[-1][0], max(union[-1][1], high)
            else:
                union.append((low, high))
        return union


def _folded(spans: Iterable[Span], period: int) -> list[Span]:
    """Spans modulo `period`, as parts of the interval from 0 to `period`."""
    parts = []
    for low, high in spans:
        start, stop = low % period, low % period + high - low
        parts.append((start, min(stop, period)))
        if stop >= period:
            parts.append((0, min(stop - period, period)))
    return parts


def _paper_spans(a: list[int], b: list[int], limits: Limits) -> Iterator[tuple[int, int | None]]:
    """With no limits, spacing or step, each interval is found in its turn.

    Every span is an earlier span plus one unit, so each item walks along the intervals found.
    """
    lightest = min(a)
    found: list[tuple[int, int]] = []
    heap: list[tuple[int, int, int]] = []  # (start, item, interval) for interval + item
    waiting = list(range(len(a)))  # items that have used every interval found
    start = end = 0
    while end - start < lightest:  # an interval as long as a unit repeats without gaps
        yield start, end
        for j in waiting:
            heappush(heap, (start + a[j], j, len(found)))
        found.append((start, end))
        limits.memory += _BYTES_PER_SPAN
        limits.tick()
        waiting = []
        start = end = heap[0][0]
        while heap and heap[0][0] <= end < start + lightest:
            _, j, k = heappop(heap)
            end = max(end, found[k][1] + b[j])
            if k + 1 < len(found):
                heappush(heap, (found[k + 1][0] + a[j], j, k + 1))
            else:
                waiting.append(j)
    yield start, None
