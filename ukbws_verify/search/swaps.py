"""A heuristic for many items that tie: swap units among them until the weight is exact.

Idea: where many items have no reduced cost, any counts of them that weigh what the relaxation does
reach its bound. Swap one unit for another while that comes closer. Then look for two swaps that
together close the rest: a table of n swaps holds n^2 such pairs. If there is none, shake and try
again.

Invariant: the counts stay within the stock and keep their number of units. To let that number
change, an item of no weight stands in for "no unit". It proves nothing, and may never end.

A case: one each of 3, 5, 8 and 9, and 3 + 9 is to become 13. No single swap adds 1, but 3 -> 5 and
9 -> 8 together do.
"""

import math
import random
from bisect import bisect_left
from typing import TypeAlias

from .incumbent import Incumbent
from .model import LIGHT, AggregatedRow, Used
from .relaxation import binding_row
from .work import Work

_FIRST_TABLE, _LARGEST_TABLE = 250, 4000  # swaps; the pairs of 4,000 cover seven-digit weights
_SHAKES = 3  # random swaps between two tries, enough that the next table is a new one
_NO_UNIT = -1

_Swap: TypeAlias = tuple[int, int]  # the item that gives up a unit, and the one that gains it


def swap_fill(
    incumbent: Incumbent, aggregate: AggregatedRow, vertex: Used, units: int | None
) -> Work[None]:
    """Offer counts that make the total exactly, in exactly `units` units if that is given."""
    model = incumbent.model
    binding = binding_row(model, aggregate)
    weights, total = model.weights(binding), model.top if binding == LIGHT else model.bottom
    tied = _Tied(
        {j: weights[j] for j, cost in enumerate(aggregate.reduced_cost) if not cost}, model.reach
    )
    tied.counts |= vertex
    tied.missing = total - sum(weights[j] * count for j, count in vertex.items())
    if units is None:
        tied.add_no_unit()
    else:
        tied.add_units(units - sum(vertex.values()))
    yield 5 * len(weights)
    if not tied.mend_residue(aggregate, weights):
        return
    chance, size = random.Random(0), _FIRST_TABLE
    while True:
        while tied.come_closer():
            yield 12 * len(tied.weights)
        table = tied.swaps_near(0, size)
        pairs = [
            (table[gain], table[rest]) for gain in table if (rest := tied.missing - gain) in table
        ]
        for swaps in [(), *pairs] if not tied.missing else pairs:
            # All exact fills are worth the same, so the first that is allowed will do.
            if model.allows(counts := tied.after(*swaps)):
                incumbent.offer(counts)
                return
        yield 4 * size + 15 * len(tied.weights)
        if not table:
            return
        for swap in chance.choices(list(table.values()), k=_SHAKES):
            tied.swap(swap, 1)
        size = min(2 * size, _LARGEST_TABLE)


class _Tied:
    """All counts, of which those that tie can change, and the weight that is missing."""

    def __init__(self, weights: dict[int, int], reach: list[int]) -> None:
        self.weights = dict(sorted(weights.items(), key=lambda each: each[1]))
        self.counts, self._reach = dict.fromkeys(weights, 0), reach
        self._most = {j: reach[j] for j in weights}
        self.missing = 0

    def add_no_unit(self) -> None:
        plenty = sum(self._most.values()) + 1
        self.weights = {_NO_UNIT: 0} | self.weights
        self.counts[_NO_UNIT], self._most[_NO_UNIT] = plenty, 2 * plenty

    def add_units(self, short: int) -> None:
        for j, weight in self.weights.items():
            more = max(0, min(short, self._most[j] - self.counts[j]))
            self.counts[j] += more
            self.missing -= more * weight
            short -= more

    def mend_residue(self, aggregate: AggregatedRow, weights: list[int]) -> bool:
        """Swaps change the weight by multiples of some period. If need be, one other item helps."""
        lightest = next(iter(self.weights.values()))
        period = math.gcd(*(weight - lightest for weight in self.weights.values()))
        if not period or not self.missing % period:
            return bool(period)
        for j in sorted(range(len(weights)), key=lambda j: abs(aggregate.reduced_cost[j])):
            change = 1 if aggregate.reduced_cost[j] > 0 else -1  # away from its cheapest end
            mends = not (self.missing - change * (weights[j] - lightest)) % period
            if mends and aggregate.reduced_cost[j] and self._reach[j]:
                ends = (k for k in self.weights if 0 <= self.counts[k] - change <= self._most[k])
                if (partner := next(ends, None)) is not None:
                    self.counts[j] = self.counts.get(j, 0) + change
                    self.counts[partner] -= change
                    self.missing -= change * (weights[j] - self.weights[partner])
                    return True
        return False

    def swap(self, swap: _Swap, times: int) -> None:
        out, into = swap
        times = min(times, self.counts[out], self._most[into] - self.counts[into])
        self.counts[out] -= times
        self.counts[into] += times
        self.missing -= times * (self.weights[into] - self.weights[out])

    def after(self, *swaps: _Swap) -> Used:
        counts = dict(self.counts)
        for out, into in swaps:
            counts[out] -= 1
            counts[into] += 1
        return {j: count for j, count in counts.items() if count and j != _NO_UNIT}

    def come_closer(self) -> bool:
        """Make the swap that comes closest, as often as it fits. False if none helps."""
        missing, swaps = self.missing, self.swaps_near(self.missing, 0)
        gain = min(swaps, key=lambda each: abs(missing - each), default=0)
        if abs(missing - gain) >= abs(missing):
            return False
        self.swap(swaps[gain], max(1, missing // gain))
        return True

    def swaps_near(self, gain: int, size: int) -> dict[int, _Swap]:
        """About `size` swaps by their gains: for each item in use, those nearest to this gain."""
        counts, weights = self.counts, self.weights
        used = [j for j in weights if counts[j] > 0]
        spare = [j for j in weights if counts[j] < self._most[j]]
        sizes, width = [weights[j] for j in spare], max(1, size // (2 * len(used) + 1))
        swaps = {}
        for out in used:
            at = bisect_left(sizes, (weight := weights[out]) + gain)
            for into in spare[at - width if at > width else 0 : at + width]:
                swaps[weights[into] - weight] = out, into
        return swaps
